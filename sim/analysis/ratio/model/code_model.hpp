#pragma once

#include <memory>
#include <string>

#include "hw/base/cache_config.hpp"
#include "sim/analysis/ratio/model/policy_model.hpp"

namespace dicecache {

/// A model made by running the policy's own code. A shape is a distribution over the set's contents
/// and state, and each line that it mentions is a group.
///
/// The adversary is shown the true state whenever the distribution has more than `hidden_contents`
/// different contents. With 0 it sees everything, which is the adaptive adversary. With more, the
/// ratio is an upper bound for the oblivious one, as in a knowledge-state algorithm.
std::unique_ptr<PolicyModel> make_code_model(const std::string& policy, const CacheConfig& cache,
                                             unsigned hidden_contents, unsigned draw_bits);

}  // namespace dicecache
