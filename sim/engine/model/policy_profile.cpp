#include "sim/engine/model/policy_profile.hpp"

#include <fmt/format.h>

#include "hw/policy/registry.hpp"

namespace dicecache {
namespace {

PolicyProfile online_profile(std::string_view policy, const CacheConfig& cache,
                             const RngConfig& rng) {
  if (cache.is_wide()) {
    const std::uint64_t bits = make_wide_policy(policy, cache, rng)->state_bits_per_set();
    return {.traits = make_policy(policy, {})->traits(),
            .state_bits_per_set = bits,
            .state_bytes = 8 * cache.lines()};
  }
  const std::unique_ptr<Policy> built = make_policy(policy, cache, rng);
  const Policy& made = *built;
  return {
      .traits = made.traits(),
      .state_bits_per_set = made.state_bits_per_set(),
      .state_bits_shared = made.state_bits_shared(),
      .state_bytes = (cache.sets * made.layout().bytes()) + made.trained_state().layout().bytes(),
      .caveat = made.caveat(),
      .type = &typeid(made)};
}

}  // namespace

bool is_opt(std::string_view policy) { return Spec::name_of(policy) == "opt"; }

PolicyProfile profile_of(std::string_view policy, const CacheConfig& cache, const RngConfig& rng) {
  if (is_opt(policy)) {
    const Spec without_options(policy, {});
    // Among plans of equal cost, it might choose another if repeats were left out.
    return {.traits = {.randomized = false, .ignores_repeats = cache.miss_costs.regions().empty()},
            .state_bytes = 8 * cache.lines()};
  }
  constexpr std::uint64_t kMostStateGiB = 8;
  PolicyProfile profile = online_profile(policy, cache, rng);
  if (profile.state_bytes > kMostStateGiB << 30U) {
    Spec(policy).reject(fmt::format(
        "its state for this cache takes {} GiB, and the limit is {} GiB; use fewer sets or ways",
        (profile.state_bytes >> 30U) + 1, kMostStateGiB));
  }
  return profile;
}

}  // namespace dicecache
