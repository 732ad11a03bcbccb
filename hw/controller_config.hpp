#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "hw/base/cache_config.hpp"
#include "hw/base/error.hpp"
#include "hw/rng/rng_config.hpp"

namespace dicecache {

/// The parameters of one controller.
struct ControllerConfig {
  static constexpr std::uint32_t kMinLineBytes = 4;
  static constexpr std::uint32_t kMaxLineBytes = 1024;

  /// If this could throw, GCC 12 would warn wrongly of the clean-up of `cache`.
  static std::string default_policy() noexcept { return "lru"; }

  CacheConfig cache{};
  std::string policy = default_policy();
  RngConfig rng{};

  /// The width of the data on both sides.
  unsigned word_bytes() const { return std::min(cache.line_bytes, 8U); }
  unsigned words_per_line() const { return cache.line_bytes / word_bytes(); }
  std::uint32_t all_strobes() const { return (1U << word_bytes()) - 1; }
  std::uint64_t word_address(std::uint64_t address) const {
    return address & ~std::uint64_t{word_bytes() - 1};
  }
  unsigned word_in_line(std::uint64_t address) const {
    return static_cast<unsigned>(address & (cache.line_bytes - 1)) >> lowest_one(word_bytes());
  }

  /// Throws InputError for a cache that the controller cannot be.
  void validate() const {
    cache.validate();
    if (cache.line_bytes < kMinLineBytes || cache.line_bytes > kMaxLineBytes) {
      throw InputError("line is " + std::to_string(cache.line_bytes) +
                       " bytes; the limit in the cycle-level engines is 4 to 1,024 bytes");
    }
  }
};

}  // namespace dicecache
