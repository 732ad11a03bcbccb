#include "sim/engine/engine.hpp"

#include <fmt/format.h>

#include "hw/policy/registry.hpp"

namespace dicecache {

std::string_view engine_name(Engine engine) {
  switch (engine) {
    case Engine::kSystemC:
      return "systemc";
    case Engine::kFast:
      return "fast";
    case Engine::kRtl:
      return "rtl";
    case Engine::kLockstep:
      return "lockstep";
    case Engine::kOffline:
      break;
  }
  return "offline";
}

bool is_opt(std::string_view policy) { return Spec::name_of(policy) == "opt"; }

PolicyProfile profile_of(std::string_view policy, const CacheConfig& cache, const RngConfig& rng) {
  if (cache.is_wide()) {
    const std::uint64_t bits = make_wide_policy(policy, cache, rng)->state_bits_per_set();
    return {.traits = make_policy(policy, {})->traits(),
            .state_bits_per_set = bits,
            .state_bytes = 8 * cache.lines()};
  }
  const std::unique_ptr<Policy> built = make_policy(policy, cache, rng);
  return {.traits = built->traits(),
          .state_bits_per_set = built->state_bits_per_set(),
          .state_bits_shared = built->state_bits_shared(),
          .state_bytes =
              (cache.sets * built->layout().bytes()) + built->trained_state().layout().bytes(),
          .caveat = built->caveat()};
}

bool reads_program_counters(const ControllerConfig& config) {
  return !is_opt(config.policy) &&
         profile_of(config.policy, config.cache, config.rng).traits.reads_program_counters;
}

void check_policy(std::string_view policy, const CacheConfig& cache, const RngConfig& rng) {
  if (is_opt(policy)) {
    const Spec without_options(policy, {});
    return;
  }
  constexpr std::uint64_t kMostStateGiB = 8;
  const std::uint64_t bytes = profile_of(policy, cache, rng).state_bytes;
  if (bytes > kMostStateGiB << 30U) {
    Spec(policy).reject(fmt::format(
        "its state for this cache takes {} GiB, and the limit is {} GiB; use fewer sets or ways",
        (bytes >> 30U) + 1, kMostStateGiB));
  }
}

}  // namespace dicecache
