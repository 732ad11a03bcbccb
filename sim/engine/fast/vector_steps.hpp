#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/core/reference.hpp"

// The loops that prepare references for the fast engine. Each call goes to the code for the widest
// vectors that the processor has, so each does a whole run of work.
namespace dicecache {

/// An access as its line's address, plus one for a write. Lines must be of two bytes or more.
using AccessKey = std::uint64_t;

/// What a set has served last once it serves `key`: that line, as a write if it has been written
/// since it came to be the last. The access is a repeat if this leaves `before` as it was.
constexpr AccessKey latest_after(AccessKey before, AccessKey key) {
  return key | (before & static_cast<AccessKey>((before ^ key) <= 1));
}

/// The widest vector, in keys, and so how far these functions may reach past either end of an array
/// of keys.
constexpr std::size_t kKeyMargin = 8;

/// How many are reads, writes and fetches.
std::size_t count_accesses(Batch batch);

/// Makes keys of the references at the start of `batch`, and returns how many. Stops at or shortly
/// before one that is not an access to a single line.
std::size_t make_keys(Batch batch, std::uint64_t line_bytes, AccessKey* keys);

/// Copies the keys to `kept` and returns how many, leaving out those that repeat one of the last
/// few with no other of their set between. `set_mask` has an address's set bits.
std::size_t drop_near_repeats(const AccessKey* keys, std::size_t count, std::uint64_t set_mask,
                              AccessKey* kept);

}  // namespace dicecache
