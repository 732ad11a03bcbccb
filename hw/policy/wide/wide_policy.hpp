#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "hw/base/cache_config.hpp"
#include "hw/rng/dice.hpp"

namespace dicecache {

/// A policy's form for sets of over 64 ways, which no WayMask holds. Each step takes constant time.
/// It keeps the state of all sets itself and, like a Policy, is not told of invalidations.
class WidePolicy {
 public:
  virtual ~WidePolicy() = default;

  /// Puts every set in its state after reset. Until the first call there is no state, so that a
  /// policy is cheap to make just for its state bits.
  virtual void clear() {}

  /// A hit, or a fill of an empty way or of the victim's.
  virtual void on_use(std::uint32_t /*set*/, std::uint32_t /*way*/) {}

  /// Asked only of a full set.
  virtual std::uint32_t choose_victim(std::uint32_t set, Dice& dice) = 0;

  /// What hardware would need, counted as for the policy's narrow form.
  virtual std::uint64_t state_bits_per_set() const = 0;

 protected:
  explicit WidePolicy(const CacheConfig& cache) : sets_(cache.sets), ways_(cache.ways) {}

  std::uint32_t sets() const { return sets_; }
  std::uint32_t ways() const { return ways_; }
  std::size_t first_of(std::uint32_t set) const { return std::size_t{set} * ways_; }

 private:
  std::uint32_t sets_;
  std::uint32_t ways_;
};

/// For PolicyInfo::make_wide.
template <class Form>
std::unique_ptr<WidePolicy> wide_form(const CacheConfig& cache) {
  return std::make_unique<Form>(cache);
}

}  // namespace dicecache
