#pragma once

#include <cstddef>
#include <cstdint>

#include "hw/tag_array.hpp"

namespace dicecache {

/// An access to one line.
struct LineAccess {
  std::uint64_t tag;
  std::uint32_t set;
  bool is_write;
};

/// Finds the way of each access in turn, and stops before the first miss. Returns how many hit.
/// Hits change no tag, so a whole run of them takes one call, which goes to the code for the widest
/// vectors that the processor has.
std::size_t scan_hits(const TagArray& tags, const LineAccess* accesses, std::size_t count,
                      std::uint8_t* ways);

}  // namespace dicecache
