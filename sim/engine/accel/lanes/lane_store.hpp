#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/core/instruction_set.hpp"
#include "sim/core/line_aligned.hpp"
#include "sim/engine/accel/lanes/lane_dice.hpp"
#include "sim/engine/accel/lanes/lane_form.hpp"
#include "sim/engine/model/line_key.hpp"

namespace dicecache {

struct LaneStore;

struct LaneAccess {
  /// Any number that tells the line from the others of its set.
  std::uint64_t tag;
  std::uint32_t set;
  std::uint32_t flags;
};

/// The code for one width of vector.
struct LaneLoop {
  std::size_t width = 1;
  void (*serve)(LaneStore&, std::span<const LaneAccess>) = nullptr;
};

LaneLoop lane_loop_for(InstructionSet set);

/// The state of make_seed_lanes(). Each set has a block for each vector of seeds, and each row of a
/// block is a vector.
struct LaneStore {
  /// The lower halves of the entries' tags come next, and then the policy's state.
  enum Row : std::uint8_t { kValid, kDirty, kFirstTag };
  /// The first few count misses, by a key's flags. The last ones count draws, by their range.
  enum Tally : std::uint8_t { kEvictions = kKeyFlags + 1, kWritebacks, kFirstDraw };

  LaneDice dice;
  LaneForm form;
  /// A whole number of blocks.
  std::size_t lanes = 0;
  LineAlignedVector<std::uint32_t> rows{};
  /// The upper halves of the tags, in blocks of their own. Empty while all are zero.
  LineAlignedVector<std::uint32_t> upper_tags{};
  /// Each grows by at most one for a key.
  std::vector<LaneWords> tallies{};
};

}  // namespace dicecache
