#pragma once

#include <cstdint>

#include "hw/base/bits.hpp"
#include "hw/base/miss_costs.hpp"

namespace dicecache {

/// Which set holds a line: its number modulo the sets. The quotient is its tag. With a power of two
/// for the sets, an address is {tag, set, offset}.
struct IndexMap {
  std::uint32_t sets;
  unsigned offset_bits;

  std::uint32_t set_of(std::uint64_t address) const {
    const std::uint64_t line = address >> offset_bits;
    return static_cast<std::uint32_t>(is_power_of_two(sets) ? line & (sets - 1) : line % sets);
  }

  std::uint64_t tag_of(std::uint64_t address) const {
    const std::uint64_t line = address >> offset_bits;
    return is_power_of_two(sets) ? line >> lowest_one(sets) : line / sets;
  }

  std::uint64_t line_address(std::uint64_t tag, std::uint32_t set) const {
    return ((tag * sets) + set) << offset_bits;
  }
};

/// The shape and write behaviour of a cache.
struct CacheConfig {
  /// In hardware, and for a Policy.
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
  /// As validate(), but for a model with no clock, which takes any number of sets and ways.
  void validate_as_model() const;

  bool is_wide() const { return ways > kMaxWays; }
  bool has_hardware_shape() const { return !is_wide() && is_power_of_two(sets); }

  std::uint64_t lines() const { return std::uint64_t{sets} * ways; }
  std::uint64_t size_bytes() const { return lines() * line_bytes; }
  WayMask all_ways() const { return low_bits(ways); }

  unsigned offset_bits() const { return lowest_one(line_bytes); }
  /// Rounded down, so that every tag fits in tag_bits().
  unsigned set_bits() const { return bits_for(std::uint64_t{sets} + 1) - 1; }
  unsigned tag_bits() const { return address_bits - set_bits() - offset_bits(); }

  IndexMap index_map() const { return {sets, offset_bits()}; }
  std::uint32_t set_of(std::uint64_t address) const { return index_map().set_of(address); }
  std::uint64_t tag_of(std::uint64_t address) const { return index_map().tag_of(address); }

  std::uint64_t line_address(std::uint64_t address) const {
    return address & ~std::uint64_t{line_bytes - 1};
  }
  std::uint64_t line_address(std::uint64_t tag, std::uint32_t set) const {
    return index_map().line_address(tag, set);
  }

  /// Whether a miss brings its line in.
  bool allocates(bool is_write) const { return write_allocate || !is_write; }

#ifdef __cpp_impl_three_way_comparison
  /// By this the fast engine's shortcuts notice a member that they do not know.
  bool operator==(const CacheConfig&) const = default;
#endif
};

}  // namespace dicecache
