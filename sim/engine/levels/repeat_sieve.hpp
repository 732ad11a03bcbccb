#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/engine/fast/vector_steps.hpp"
#include "sim/engine/levels/level.hpp"

namespace dicecache {

/// Picks out the accesses that a level's one or two caches must serve, and counts the repeats (see
/// AccessQueue) for them.
class RepeatSieve {
 public:
  /// They must outlive it, and may be the same.
  RepeatSieve(Level& instructions, Level& data);

  /// Goes through the start of the batch, and returns how far. It stops before anything but an
  /// access to one or two lines.
  std::size_t sift(Batch batch);

  /// Indices into that batch.
  std::span<const std::uint16_t> kept() const { return {kept_.data(), size_}; }

  /// Call for each reference that is served without having been sifted.
  void forget_sets_of(const Reference& reference);

 private:
  static constexpr std::size_t kCapacity = 1024;
  static constexpr AccessKey kNoLine = ~AccessKey{0};

  /// What one kind of access needs.
  struct Lane {
    AccessKey* latest = nullptr;
    std::uint64_t set_mask = 0;
    std::uint32_t offset_bits = 0;
    std::uint16_t write_flag = 0;
    /// 1 if even its repeats must be served.
    std::uint16_t keeps_all = 0;
    /// Its place in a word that counts all three kinds.
    std::uint64_t tally = 0;
  };

  static Lane lane_for(RefKind kind, const Level& level, std::vector<AccessKey>& latest);

  Level* instructions_;
  Level* data_;
  /// By set, twice the number of the line served last, plus one once it has been written.
  std::vector<AccessKey> latest_data_;
  std::vector<AccessKey> latest_instructions_;
  /// By RefKind.
  std::array<Lane, 3> lanes_;
  std::array<std::uint16_t, kCapacity> kept_{};
  std::size_t size_ = 0;
};

}  // namespace dicecache
