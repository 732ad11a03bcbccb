#pragma once

#include <string>

#include "hw/controller_config.hpp"

namespace dicecache {

/// A caveat if the generator repeats too soon for the policy's draws to come out even, from some
/// seed. Otherwise nothing. The policy is an online one.
std::string short_period_caveat(const ControllerConfig& config);

}  // namespace dicecache
