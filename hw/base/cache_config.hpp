#pragma once

#include <cstdint>

#include "hw/base/bits.hpp"
#include "hw/base/miss_costs.hpp"

namespace dicecache {

/// The shape and write behaviour of a cache. An address is {tag, set, offset}.
struct CacheConfig {
  static constexpr unsigned kMaxWays = 64;
  static constexpr std::uint64_t kMaxLines = std::uint64_t{1} << 24U;
  static constexpr std::uint32_t kMaxLineBytes = std::uint32_t{1} << 30U;

  std::uint32_t sets = 64;
  unsigned ways = 8;
  std::uint32_t line_bytes = 64;
  unsigned address_bits = 64;
  bool write_through = false;
  bool write_allocate = true;
  MissCosts miss_costs{};

  /// Throws InputError, naming the limit, for a cache that cannot be built.
  void validate() const;

  std::uint64_t lines() const { return std::uint64_t{sets} * ways; }
  std::uint64_t size_bytes() const { return lines() * line_bytes; }
  WayMask all_ways() const { return low_bits(ways); }

  unsigned offset_bits() const { return lowest_one(line_bytes); }
  unsigned set_bits() const { return lowest_one(sets); }
  unsigned tag_bits() const { return address_bits - set_bits() - offset_bits(); }

  std::uint32_t set_of(std::uint64_t address) const {
    return static_cast<std::uint32_t>(address >> offset_bits()) & (sets - 1);
  }
  std::uint64_t tag_of(std::uint64_t address) const {
    return address >> (offset_bits() + set_bits());
  }
  std::uint64_t line_address(std::uint64_t address) const {
    return address & ~std::uint64_t{line_bytes - 1};
  }
  std::uint64_t line_address(std::uint64_t tag, std::uint32_t set) const {
    return ((tag << set_bits()) | set) << offset_bits();
  }
};

}  // namespace dicecache
