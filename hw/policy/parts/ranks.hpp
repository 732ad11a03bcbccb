#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "hw/base/bits.hpp"
#include "hw/policy/parts/ages.hpp"

namespace dicecache {

// Ranks are a permutation, in a field of a StateLayout. As with ages, these work on whole words,
// and have no branch on what is drawn.

template <class Rank>
void swap_ranks(Rank* ranks, unsigned one, unsigned other) {
  const Rank of_one = ranks[one];
  const Rank of_other = ranks[other];
  set_in_word(ranks, one, of_other);
  set_in_word(ranks, other, of_one);
}

/// Ranks an entry just before its successor, or last if that is `count`. The others keep their
/// order.
template <class Rank>
void move_rank(Rank* ranks, unsigned count, unsigned entry, unsigned successor) {
  using Word [[gnu::vector_size(8)]] = Rank;
  const Rank vacated = ranks[entry];
  const unsigned before =
      std::max<unsigned>(ranks[std::min(successor, count - 1)],
                         count & (0U - static_cast<unsigned>(successor == count)));
  const auto place = static_cast<Rank>(before - static_cast<unsigned>(before > vacated));
  ages_detail::for_each_word<sizeof(Rank)>(count, [=](unsigned first, std::uint64_t present) {
    Word word{};
    std::memcpy(&word, ranks + first, sizeof word);
    // A comparison gives -1 where it holds.
    word += reinterpret_cast<Word>(word > vacated);
    word -= reinterpret_cast<Word>(word >= place);
    const auto moved = reinterpret_cast<std::uint64_t>(word) & present;
    std::memcpy(ranks + first, &moved, sizeof moved);
  });
  set_in_word(ranks, entry, place);
}

/// The candidate with the highest rank, and the last of those if several share it.
template <class Rank>
unsigned highest_ranked(const Rank* ranks, unsigned ways, WayMask candidates) {
  constexpr unsigned kWayBits = 6;
  // The rank over the way in one number, so that it is a maximum.
  unsigned highest = 0;
  if constexpr (sizeof(Rank) == 1) {
    using namespace ages_detail;
    using Bytes [[gnu::vector_size(8)]] = std::uint8_t;
    using Claims [[gnu::vector_size(16)]] = std::int16_t;
    using Halves [[gnu::vector_size(16)]] = std::uint64_t;
    for_each_word(ways, [&](unsigned first, std::uint64_t /*present*/) {
      const Claims ways_in_word{0, 1, 2, 3, 4, 5, 6, 7};
      const Claims bits{1, 2, 4, 8, 16, 32, 64, 128};
      Claims claims = __builtin_convertvector(reinterpret_cast<Bytes>(load(ranks + first)), Claims);
      claims = (claims << kWayBits) + ways_in_word + static_cast<std::int16_t>(first);
      const auto in_word = static_cast<std::int16_t>((candidates >> first) & 0xffU);
      claims &= (bits & in_word) == bits;
      const auto halves = [&] { return reinterpret_cast<Halves>(claims); };
      const auto fold_in = [&](Halves others) {
        claims =
            claims > reinterpret_cast<Claims>(others) ? claims : reinterpret_cast<Claims>(others);
      };
      fold_in(Halves{halves()[1], halves()[0]});
      fold_in(halves() >> 32U);
      fold_in(halves() >> 16U);
      highest = std::max(highest, static_cast<unsigned>(claims[0]));
    });
  } else {
    for (unsigned way = 0; way < ways; ++way) {
      const unsigned if_candidate = 0U - static_cast<unsigned>((candidates >> way) & 1U);
      highest = std::max(highest, ((unsigned{ranks[way]} << kWayBits) + way) & if_candidate);
    }
  }
  return highest % (1U << kWayBits);
}

/// Goes through entries, of which only some count, to the one that has so many of those before it.
class RankPicker {
 public:
  explicit RankPicker(unsigned to_pass) : to_pass_(static_cast<int>(to_pass)) {}

  void pass_ways(WayMask counted, unsigned ways) {
    ages_detail::for_each_word(ways, [&](unsigned first, std::uint64_t present) {
      pass(ages_detail::spread_bits(counted >> first), present);
    });
  }

  /// Those count whose age is at most `limit`.
  void pass_no_older(const std::uint8_t* ages, unsigned count, unsigned limit) {
    ages_detail::for_each_word(count, [&](unsigned first, std::uint64_t present) {
      pass(ages_detail::at_most(ages_detail::load(ages + first), limit), present);
    });
  }

  /// Its index, or the number of entries if there is none.
  unsigned passed() const { return passed_; }

 private:
  /// `counted` has a one in the byte of each entry that counts.
  void pass(std::uint64_t counted, std::uint64_t present) {
    using namespace ages_detail;
    const std::uint64_t running = (counted & present) * kOnes;
    const auto limit = static_cast<unsigned>(std::clamp(to_pass_ + 1, 0, 9));
    passed_ += sum_bytes(at_most(running + kOnes, limit) & present);
    to_pass_ -= static_cast<int>(running >> 56U);
  }

  int to_pass_;
  unsigned passed_ = 0;
};

}  // namespace dicecache
