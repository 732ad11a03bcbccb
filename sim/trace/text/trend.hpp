#pragma once

#include <cstdint>
#include <utility>

#include "hw/base/bits.hpp"

namespace dicecache {

/// Follows a column of numbers, to tell a time or a row's number from anything else.
class Trend {
 public:
  void add(std::uint64_t value) {
    const std::uint64_t previous = std::exchange(last_, value);
    falls_ += value < previous ? 1 : 0;
    rises_ += value > previous && count_ != 0 ? 1 : 0;
    powers_of_two_ += is_power_of_two(value) ? 1 : 0;
    ++count_;
  }

  bool falls() const { return falls_ != 0; }
  bool is_all_powers_of_two() const { return count_ != 0 && powers_of_two_ == count_; }

  /// Whether it never falls, and rises too often for chance.
  bool counts_up() const {
    constexpr std::uint64_t kRisesByChance = 3;
    return !falls() && rises_ > kRisesByChance && !is_all_powers_of_two();
  }

 private:
  std::uint64_t last_ = 0;
  std::uint64_t count_ = 0;
  std::uint64_t rises_ = 0;
  std::uint64_t falls_ = 0;
  std::uint64_t powers_of_two_ = 0;
};

}  // namespace dicecache
