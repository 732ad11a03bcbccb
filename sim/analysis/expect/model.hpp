#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/analysis/fraction.hpp"

namespace dicecache {

/// One access, as its set sees it.
struct LineRequest {
  std::uint32_t set;
  std::uint64_t tag;
  /// False for a write under no-write-allocate.
  bool allocates;
  /// False during the warm-up.
  bool counts;
  std::uint64_t cost;
};

struct ExpectedTotals {
  Fraction misses;
  Fraction cost;

  void add(const Fraction& more_misses, std::uint64_t cost_each) {
    misses += more_misses;
    cost += more_misses * cost_each;
  }
};

/// Follows a randomized policy through a trace, over all outcomes of its draws at once.
/// Throws InputError for whatever it cannot follow exactly.
class ExpectationModel {
 public:
  virtual ~ExpectationModel() = default;

  virtual void request(const LineRequest& line) = 0;
  virtual void invalidate(std::uint32_t set, std::uint64_t tag) = 0;
  virtual void invalidate_all() = 0;
  virtual ExpectedTotals finish() = 0;
};

struct WordsHash {
  template <class Word>
  std::size_t operator()(const std::vector<Word>& words) const {
    std::uint64_t hash = 0;
    for (const Word word : words) {
      hash = (hash ^ (hash >> 29U) ^ word) * 0x9e3779b97f4a7c15U;
    }
    return hash ^ (hash >> 32U);
  }
};

/// What a state counts for against the limit. Large ones count as several, so it bounds memory.
inline std::uint64_t state_weight(std::size_t words, const Fraction& chance) {
  constexpr std::size_t kWordsInAState = 32;
  return 1 + ((words + (2 * mpz_size(chance.get_den_mpz_t()))) / kWordsInAState);
}

inline void check_state_count(std::uint64_t states, std::uint64_t most) {
  if (states > most) {
    throw InputError("the exact value needs more than " + std::to_string(most) +
                     " states; raise --max-states, use fewer ways or a shorter trace, or "
                     "estimate it with `run --seeds N`");
  }
}

}  // namespace dicecache
