#pragma once

#include <string>
#include <vector>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// The policy with its default options, or with typical ones where it has no default.
std::string usual_spelling(const PolicyInfo& info, unsigned ways);

/// Every registered policy and guarded form, with each of the options that are worth a try. Some
/// may not exist at so many ways.
std::vector<std::string> every_candidate(unsigned ways);

}  // namespace dicecache
