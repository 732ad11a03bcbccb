#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/core/reference.hpp"

namespace dicecache {

/// The places of a batch's references, sorted by the cache that has to look at them.
struct DealtPlaces {
  static constexpr std::size_t kMost = 768;
  /// How far past its last place a list may be written.
  static constexpr std::size_t kSlack = 8;

  std::uint16_t* data = nullptr;
  /// Null for a level that is not split. Its fetches go with the data.
  std::uint16_t* fetches = nullptr;
  std::size_t data_count = 0;
  std::size_t fetch_count = 0;
};

/// Deals the start of a batch in whole vectors, and returns how far. It stops at or shortly before
/// anything but an access of up to `longest` bytes. Fetches that repeat the line that their cache
/// served just before are left out, unless `line_bytes` is 0.
std::size_t deal_in_vectors(Batch batch, std::uint32_t longest, std::uint32_t line_bytes,
                            DealtPlaces& places);

}  // namespace dicecache
