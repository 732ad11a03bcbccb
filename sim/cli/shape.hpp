#pragma once

#include <cstdint>
#include <optional>

#include "hw/base/cache_config.hpp"

namespace dicecache {

/// How large the user wants a cache to be, beside its ways and its line.
struct Capacity {
  std::optional<std::uint64_t> size_bytes{};
  std::optional<std::uint32_t> sets{};
  /// One set, with as many ways as the size holds.
  bool all_ways = false;
};

enum class Shapes : std::uint8_t { kHardware, kAny };

/// `cache` with its sets, and its ways if they follow from the size. Throws InputError.
CacheConfig fit_capacity(CacheConfig cache, const Capacity& capacity, Shapes allowed);

}  // namespace dicecache
