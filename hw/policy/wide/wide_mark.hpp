#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "hw/policy/wide/wide_policy.hpp"

namespace dicecache {

/// Each set lists its ways with the unmarked ones first, so a new phase only moves the boundary.
class WideMark final : public WidePolicy {
 public:
  explicit WideMark(const CacheConfig& cache) : WidePolicy(cache) {}

  void clear() override {
    listed_.resize(first_of(sets()));
    for (std::size_t slot = 0; slot < listed_.size(); ++slot) {
      listed_[slot] = static_cast<std::uint32_t>(slot % ways());
    }
    places_ = listed_;
    unmarked_.assign(sets(), ways());
  }

  void on_use(std::uint32_t set, std::uint32_t way) override {
    std::uint32_t* const listed = &listed_[first_of(set)];
    std::uint32_t* const places = &places_[first_of(set)];
    const std::uint32_t place = places[way];
    if (place < unmarked_[set]) {
      const std::uint32_t last = --unmarked_[set];
      listed[place] = listed[last];
      places[listed[place]] = place;
      listed[last] = way;
      places[way] = last;
    }
  }

  std::uint32_t choose_victim(std::uint32_t set, Dice& dice) override {
    if (unmarked_[set] == 0) {
      unmarked_[set] = ways();
    }
    return listed_[first_of(set) + dice.pick(unmarked_[set])];
  }

  std::uint64_t state_bits_per_set() const override { return ways(); }

 private:
  std::vector<std::uint32_t> listed_;
  /// By way, where it is listed.
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> unmarked_;
};

}  // namespace dicecache
