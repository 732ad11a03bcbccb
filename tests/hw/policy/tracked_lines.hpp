#pragma once

#include <algorithm>
#include <cstdint>
#include <ostream>
#include <vector>

#include "tests/hw/policy/one_set.hpp"

namespace dicecache::test {

struct TrackedLine {
  std::uint64_t tag;
  /// From 1, as in the papers.
  std::uint64_t layer;
  bool cached;
  std::uint64_t uses = 0;
  std::uint64_t rank = 0;

  /// Only the order of ranks has a meaning, and a list of lines carries that.
  bool operator==(const TrackedLine& other) const {
    return tag == other.tag && layer == other.layer && cached == other.cached && uses == other.uses;
  }

  friend std::ostream& operator<<(std::ostream& out, const TrackedLine& line) {
    return out << (line.cached ? "line " : "bookmark ") << line.tag << " in layer " << line.layer;
  }
};

inline bool is_layered(const OneSet& set) { return set.field("way_layer") != nullptr; }

/// What the registers of a form of Equitable say, from the best rank to the worst.
inline std::vector<TrackedLine> tracked_lines(const OneSet& set) {
  const unsigned ways = set.policy().ways();
  const auto& way_layer = *set.field("way_layer");
  const auto& bookmark_layer = *set.field("bookmark_layer");
  const auto& bookmark_tag = *set.field("bookmark_tag");
  const auto& rank = *set.field("rank");
  const auto* uses = set.field("uses");
  const SetState state = set.state();

  std::vector<TrackedLine> lines;
  for (unsigned entry = 0; entry < rank.count; ++entry) {
    const bool cached = entry < ways;
    const std::uint64_t layer =
        1 + (cached ? way_layer.read(state, entry) : bookmark_layer.read(state, entry - ways));
    if (cached ? has_bit(set.valid(), entry) : layer <= ways) {
      lines.push_back({cached ? set.tag(entry) : bookmark_tag.read(state, entry - ways), layer,
                       cached, uses == nullptr ? 0 : uses->read(state, entry),
                       rank.read(state, entry)});
    }
  }
  std::ranges::sort(lines, {}, &TrackedLine::rank);
  return lines;
}

}  // namespace dicecache::test
