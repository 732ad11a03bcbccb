#pragma once

#include <cstddef>
#include <cstdint>

#include "hw/tag_array.hpp"
#include "tb/reference.hpp"

// The fast engine's inner loops. Each call goes to the code for the widest vectors that the
// processor has, so each does a whole run of work.
namespace dicecache {

/// An access to one line.
struct LineAccess {
  std::uint64_t tag;
  std::uint32_t set;
  bool is_write;
};

/// An access as its line's address, plus one for a write. Lines must be of two bytes or more.
using AccessKey = std::uint64_t;

/// The widest vector, in keys, and so how far these functions may read before the first.
constexpr std::size_t kKeyMargin = 8;

/// Makes keys of the references at the start of `batch`, and returns how many. Stops at or shortly
/// before one that is not an access to a single line.
std::size_t make_keys(Batch batch, std::uint64_t line_bytes, AccessKey* keys);

/// A bit for each of 64 keys, set for a read of a line that its set served within the last few
/// accesses with no other between. `set_mask` has an address's set bits.
std::uint64_t find_near_repeats(const AccessKey* keys, std::uint64_t set_mask);

/// Finds the way of each access in turn, and stops before the first miss. Returns how many hit.
/// Hits change no tag, so the run needs nothing of the policy.
std::size_t scan_hits(const TagArray& tags, const LineAccess* accesses, std::size_t count,
                      std::uint8_t* ways);

}  // namespace dicecache
