#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "sim/core/reference.hpp"

// The loops that prepare references for the fast engine. Each call goes to the code for the widest
// vectors that the processor has, so each does a whole run of work.
namespace dicecache {

struct LineAccess;

/// An access as its line's address, with flags in place of the offset.
using AccessKey = std::uint64_t;
constexpr AccessKey kWriteFlag = 1;
/// These two are set only on request: see KeyQueue::Mode.
constexpr AccessKey kBackgroundFlag = 2;
constexpr AccessKey kWholeLineFlag = 4;
constexpr AccessKey kKeyFlags = kWriteFlag | kBackgroundFlag | kWholeLineFlag;

/// What a set has served last once it serves `key`: that line, as a write if it has been written
/// since it came to be the last. The access is a repeat if this leaves `before` as it was.
constexpr AccessKey latest_after(AccessKey before, AccessKey key) {
  return key | (before & static_cast<AccessKey>((before ^ key) <= 1));
}

/// As latest_after(), but a read makes the set forget a write, so that no step has to wait for the
/// one before. It makes `key` the latest, and is false for a repeat.
inline bool is_new_in_set(AccessKey& latest, AccessKey key) {
  const AccessKey before = std::exchange(latest, key);
  return (key | (before & kWriteFlag)) != before;
}

/// The widest vector, in keys, and so how far these functions may reach past the end of an array
/// of keys.
constexpr std::size_t kKeyMargin = 8;

/// How many are reads, writes and fetches.
std::size_t count_accesses(Batch batch);

/// Makes keys of the references at the start of `batch`, and returns how many. Stops at or shortly
/// before one that is not an access to a single line.
std::size_t make_keys(Batch batch, std::uint64_t line_bytes, AccessKey* keys);

struct KeysMade {
  std::size_t references = 0;
  std::size_t keys = 0;
};

/// As make_keys(), but it leaves out the keys that equal one of the last two with no other of their
/// set between. `set_mask` has an address's set bits.
KeysMade make_fresh_keys(Batch batch, std::uint64_t line_bytes, std::uint64_t set_mask,
                         AccessKey* keys);

/// Moves all keys but the repeats to the front, and returns how many. `latest` is as in
/// is_new_in_set(), for each of a power of two of sets.
std::size_t drop_repeats(std::span<AccessKey> keys, unsigned offset_bits,
                         std::span<AccessKey> latest);

/// For a power of two of sets.
void split_keys(std::span<const AccessKey> keys, unsigned offset_bits, unsigned set_bits,
                LineAccess* accesses);

}  // namespace dicecache
