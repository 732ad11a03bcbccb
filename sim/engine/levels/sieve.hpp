#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/engine/fast/vector_steps.hpp"
#include "sim/engine/levels/level.hpp"

namespace dicecache {

/// Cuts a batch into the accesses for each of a level's one or two caches.
class Sieve {
 public:
  /// They must outlive it, and may be the same. Only the first level may leave out repeats (see
  /// KeyQueue).
  Sieve(const Level& instructions, const Level& data, bool drops_repeats);

  /// Goes through the start of the batch, and returns how far. It stops before anything but an
  /// access that is no longer than a line.
  std::size_t sift(Batch batch);

  const SiftedAccesses& sifted_for(const Level& level) const {
    return halves_[&level == halves_[0].level ? 0 : 1].sifted;
  }

  /// Call for each reference that is served without having been sifted.
  void forget_sets_of(const Reference& reference);

 private:
  static constexpr AccessKey kNoLine = ~AccessKey{0};

  struct Half {
    const Level* level = nullptr;
    /// By set, twice the number of the line served last, plus one once it has been written. Empty
    /// if repeats are kept.
    std::vector<AccessKey> latest{};
    /// The places in the batch of the references that it has to look at.
    std::vector<std::uint16_t> candidates{};
    std::vector<LineAccess> accesses{};
    std::vector<std::uint16_t> origins{};
    SiftedAccesses sifted{};
  };

  bool is_split() const { return halves_[1].level != nullptr; }
  bool is_plain(const Reference& reference) const {
    return reference.is_access() && reference.size <= shortest_line_;
  }

  std::size_t deal(Batch batch);
  /// Returns how many of the candidates it took.
  template <bool kDropsRepeats>
  std::size_t cut(Batch batch, std::size_t candidates, Half& half) const;
  std::size_t cut(Batch batch, std::size_t candidates, Half& half) const;

  /// That for data, or the only one, and then that for instructions.
  std::array<Half, 2> halves_;
  std::uint32_t shortest_line_;
};

}  // namespace dicecache
