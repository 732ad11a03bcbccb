#pragma once

#include <cstdint>
#include <string>

#include "hw/base/error.hpp"

namespace dicecache {

[[noreturn, gnu::cold, gnu::noinline]] inline void reject_victim(const std::string& policy,
                                                                 std::uint32_t victim,
                                                                 std::uint32_t ways) {
  // With its sign, as the mistake is often a -1.
  throw CheckFailure("the policy" + (policy.empty() ? "" : " '" + policy + "'") + " chose " +
                     std::to_string(static_cast<std::int32_t>(victim)) +
                     " as its victim; choose_victim() must return a way from 0 to " +
                     std::to_string(ways - 1));
}

[[noreturn, gnu::cold, gnu::noinline]] inline void reject_mask(const std::string& policy,
                                                               bool takes_masks,
                                                               std::uint32_t victim) {
  const std::string name = "the policy" + (policy.empty() ? "" : " '" + policy + "'");
  if (!takes_masks) {
    throw InputError(name + " knows nothing of masks, so every way must be allowed");
  }
  throw CheckFailure(name + " chose way " + std::to_string(victim) + ", which is not allowed");
}

/// Returns the victim. Throws CheckFailure, with the policy's spelling, if that is no way.
inline std::uint32_t checked_victim(const std::string& policy, std::uint32_t victim,
                                    std::uint32_t ways) {
  if (victim >= ways) {
    reject_victim(policy, victim, ways);
  }
  return victim;
}

}  // namespace dicecache
