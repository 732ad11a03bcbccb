#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <variant>

#include "hw/policy/parts/layered.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// The ways form rows, and those of a row are interchangeable.
struct AlikeWays {
  unsigned row_length;
};

/// Ways are interchangeable if each takes its mark along.
struct MarkedWays {
  Register<WayMask> marked;
};

/// Ways are interchangeable, and so are bookmarks, if each takes its entry's registers along.
struct LayeredEntries {
  LayeredPolicy<std::uint8_t>::Registers registers;
  /// Ways and bookmarks together.
  unsigned count;
  std::optional<RegisterArray<std::uint8_t>> uses{};
};

/// Which states of a policy behave alike. By default, no two do.
using Symmetry = std::variant<std::monostate, AlikeWays, MarkedWays, LayeredEntries>;

/// Equitable fills the lowest of several emptied ways, and each keeps its own layer.
inline bool invalidation_reveals_way_order(const Symmetry& symmetry) {
  return std::holds_alternative<LayeredEntries>(symmetry);
}

/// Rewrites a set's state as one chosen member of those that behave alike, so that they merge.
void canonicalize(const Symmetry& symmetry, std::span<std::uint64_t> tags, WayMask valid,
                  SetState state, bool reorders_ways);

}  // namespace dicecache
