#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/core/line_aligned.hpp"
#include "sim/engine/accel/lru_stacks.hpp"

namespace dicecache {

/// The state of make_lru_stacks(), and how an access changes it.
///
/// The caches are numbered from the one with the fewest ways. Those that lack something are always
/// the first few, so their number says which they are. An entry of a stack is a line's address,
/// plus how many caches would lack its written data if it were on top.
struct StackStore {
  static constexpr std::uint64_t kCleanBits = kKeyFlags;
  /// In place of an address: an empty way. One that an invalidation leaves keeps its depth, since a
  /// line from below would move up into caches that do not have it.
  static constexpr std::uint64_t kEmpty = kKeyFlags + 1;
  static constexpr unsigned kDepthStep = 4;
  /// A count for each number of caches.
  using ByCaches = std::array<std::uint64_t, kCleanBits + 1>;

  unsigned offset_bits = 0;
  std::uint64_t set_mask = 0;
  /// The most ways, rounded up to kDepthStep.
  unsigned depth = 0;
  /// `depth` for each set, and then one to spare.
  LineAlignedVector<std::uint64_t> entries{};
  /// By set, whether a line may lie below an empty way.
  std::vector<std::uint8_t> has_gap{};
  /// By depth, how many caches lack the line there. All do at `depth`.
  std::array<std::uint8_t, kMostStackedWays + 1> caches_lacking{};

  /// By a key's flags, and then by the caches that missed.
  std::array<ByCaches, kKeyFlags + 1> accesses{};
  /// Reads and then writes, by the caches in which the line was absent or clean.
  std::array<ByCaches, 2> found_clean{};

  std::size_t set_of(std::uint64_t address) const { return (address >> offset_bits) & set_mask; }
  std::span<std::uint64_t> stack_of(std::size_t set) { return {&entries[set * depth], depth}; }

  /// How many caches hold no dirty copy of an entry at that depth.
  std::uint64_t caches_clean(std::uint64_t entry, std::size_t at) const {
    return std::max<std::uint64_t>(entry & kCleanBits, caches_lacking[at]);
  }

  /// Counts an access that finds its line so deep, and gives the new top of the stack.
  std::uint64_t count(LineKey key, const std::uint64_t* stack, std::size_t found) {
    const std::uint64_t clean = caches_clean(stack[found], found);
    ++accesses[key & kKeyFlags][caches_lacking[found]];
    ++found_clean[key & kWriteFlag][clean];
    return (key & ~kKeyFlags) | (clean & ((key & kWriteFlag) - 1));
  }

  /// `depth` if the line is not there.
  static std::size_t find(std::span<const std::uint64_t> stack, std::uint64_t line) {
    const auto entry = std::ranges::find_if(
        stack, [line](std::uint64_t other) { return (other & ~kCleanBits) == line; });
    return static_cast<std::size_t>(entry - stack.begin());
  }

  /// Serves an access to any set, slowly.
  void serve_around_gaps(LineKey key);
};

/// Serves accesses in this processor's vectors.
void serve_stacks(StackStore& store, std::span<const LineKey> keys);

}  // namespace dicecache
