#pragma once

#include <string>

#include "hw/controller_config.hpp"

namespace dicecache {

/// A caveat if the policy's draws do not come out even, since their words are too short, or from
/// some seed the generator repeats too soon. Otherwise nothing. The policy is an online one.
std::string draw_caveat(const ControllerConfig& config);

}  // namespace dicecache
