#pragma once

#include <memory>
#include <string>

#include "hw/base/cache_config.hpp"
#include "sim/analysis/expect/model.hpp"

namespace dicecache {

/// Null for a policy whose facts name no closed form.
std::unique_ptr<ExpectationModel> make_closed_form(const std::string& policy,
                                                   const CacheConfig& cache,
                                                   const ModelSetup& setup);

}  // namespace dicecache
