#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "hw/base/cache_config.hpp"
#include "hw/controller_config.hpp"
#include "hw/policy/policy.hpp"
#include "hw/rng/rng_config.hpp"

// The engines, and which policies they take.
namespace dicecache {

/// kOffline is never asked for: it is what computes `opt`. kLockstep is kSystemC with the RTL
/// checked against it.
enum class Engine : std::uint8_t { kSystemC, kFast, kOffline, kRtl, kLockstep };

constexpr bool uses_rtl(Engine engine) {
  return engine == Engine::kRtl || engine == Engine::kLockstep;
}

std::string_view engine_name(Engine engine);

/// Whether the spelling names Belady's offline optimum, which is not in the policy registry.
bool is_opt(std::string_view policy);

/// What is known of an online policy on a cache of any shape before it runs.
struct PolicyProfile {
  PolicyTraits traits;
  std::uint64_t state_bits_per_set = 0;
  std::uint64_t state_bits_shared = 0;
  /// The memory that its state takes here, for all sets.
  std::uint64_t state_bytes = 0;
  std::string caveat{};
};

/// Throws InputError if the policy does not fit the cache or the generator.
PolicyProfile profile_of(std::string_view policy, const CacheConfig& cache,
                         const RngConfig& rng = {});

/// False for opt.
bool reads_program_counters(const ControllerConfig& config);

/// Throws InputError unless the policy can be built for this cache and generator.
void check_policy(std::string_view policy, const CacheConfig& cache, const RngConfig& rng);

}  // namespace dicecache
