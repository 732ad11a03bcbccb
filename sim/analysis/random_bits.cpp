#include "sim/analysis/random_bits.hpp"

#include <algorithm>
#include <vector>

#include "hw/base/bits.hpp"
#include "hw/base/cache_config.hpp"

namespace dicecache {
namespace {

struct PhaseTally {
  double bits = 0;
  double misses = 0;

  PhaseTally with_miss(double chance, double its_bits) const {
    return {bits + (chance * its_bits), misses + chance};
  }
  double bits_over(double rate) const { return bits - (rate * misses); }
};

/// The phase of Mark whose bits most pass `rate` for each miss. Each step marks a way, by asking
/// for a new line, which misses, or for one of the last phase, which may have been evicted.
PhaseTally dearest_phase(unsigned ways, double rate) {
  // The rest of the phase, by the number of new lines so far.
  std::vector<PhaseTally> rest(ways + 1);
  for (unsigned unmarked = 1; unmarked <= ways; ++unmarked) {
    const double bits = mean_draw_bits(unmarked);
    for (unsigned fresh = 0; fresh + unmarked <= ways; ++fresh) {
      const PhaseTally by_new = rest[fresh + 1].with_miss(1, bits);
      const PhaseTally by_old =
          rest[fresh].with_miss(static_cast<double>(fresh) / (fresh + unmarked), bits);
      // A phase opens with a new line.
      rest[fresh] = fresh == 0 || by_new.bits_over(rate) > by_old.bits_over(rate) ? by_new : by_old;
    }
  }
  return rest[0];
}

}  // namespace

// After t bits, 2^t mod range of their 2^t patterns have decided nothing.
double mean_draw_bits(std::uint64_t range) {
  constexpr double kNegligible = 1e-24;
  double bits = 0;
  double chance = 1;
  for (std::uint64_t open = 1 % range; open != 0 && chance > kNegligible; open = 2 * open % range) {
    bits += chance * static_cast<double>(open);
    chance /= 2;
  }
  return bits;
}

// Each bit decides with a chance of a half, and the last digit of 1/range, if it has one, for sure.
double mean_thrifty_toss_bits(std::uint64_t range) {
  return is_power_of_two(range) ? 2 - (2 / static_cast<double>(range)) : 2;
}

double most_draw_bits(std::uint64_t least, std::uint64_t most) {
  constexpr std::uint64_t kMostTried = 256;
  if (most - least > kMostTried) {
    return bits_for(most) + 1;
  }
  double bits = 0;
  for (std::uint64_t range = least; range <= most; ++range) {
    bits = std::max(bits, mean_draw_bits(range));
  }
  return bits;
}

double most_mark_bits(unsigned ways) {
  if (ways > CacheConfig::kMaxWays) {
    return most_draw_bits(1, ways);
  }
  double rate = 0;
  while (true) {
    const PhaseTally phase = dearest_phase(ways, rate);
    if (phase.bits / phase.misses <= rate) {
      return rate;
    }
    rate = phase.bits / phase.misses;
  }
}

}  // namespace dicecache
