#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "hw/controller_config.hpp"

namespace dicecache {

/// What the vector code needs to know of a policy that it can run with one seed to a lane.
struct LaneForm {
  /// A mask of ways has to fit in a lane.
  static constexpr unsigned kMostWays = 32;

  enum class Family : std::uint8_t { kRowsInTurn, kMarking, kLayered };

  /// A layered policy has a word for each way and bookmark: its layer, its uses, and its rank.
  static constexpr unsigned kLayerShift = 16;
  static constexpr unsigned kUsesShift = 8;

  Family family{};
  unsigned ways = 0;
  /// Of A^i. Random has one row.
  unsigned row_length = 0;
  unsigned bookmarks = 0;
  /// 0 unless uses guide the choice.
  unsigned most_uses = 0;
  /// The words of a set's state after reset.
  std::vector<std::uint32_t> cleared_state{0};

  /// Those that hold a tag. Also the widest range of a draw.
  unsigned entries() const { return ways + bookmarks; }
};

/// None for a policy, a generator or a number of ways that the vector code does not have.
std::optional<LaneForm> lane_form_of(const ControllerConfig& config);

}  // namespace dicecache
