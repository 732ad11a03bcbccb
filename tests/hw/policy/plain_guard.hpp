#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include "tests/hw/policy/driven_cache.hpp"

namespace dicecache::test {

/// The XOR of a number's digits in base 2^bits.
inline std::uint64_t plain_fold(std::uint64_t value, unsigned bits) {
  std::uint64_t folded = 0;
  for (; bits != 0 && value != 0; value >>= bits) {
    folded ^= value % (std::uint64_t{1} << bits);
  }
  return folded;
}

/// 2 H_k - 1.
inline mpq_class marks_ratio(unsigned ways) {
  mpq_class ratio = -1;
  for (unsigned term = 1; term <= ways; ++term) {
    ratio += mpq_class(2) / term;
  }
  return ratio;
}

/// The manual's rules for guarded-lru, word for word and with no thought of speed.
class PlainGuardedLru {
 public:
  GuardCounts counts;
  unsigned levels_lowered = 0;

  PlainGuardedLru(const CacheConfig& cache, unsigned width_bits)
      : ways_(cache.ways),
        width_bits_(width_bits),
        lines_(static_cast<std::int64_t>(cache.lines())),
        price_(mpz_class(16 * marks_ratio(cache.ways)).get_si()),
        sets_(cache.sets) {}

  /// Returns the way that holds the line afterwards.
  unsigned request(const LineUse& use) {
    Set& set = sets_[use.set];
    auto way = static_cast<unsigned>(std::ranges::find(set.tags, use.tag) - set.tags.begin());
    if (way == set.tags.size()) {
      const bool evicts = way == ways_;
      way = evicts ? victim(set) : way;
      set.tags.resize(std::max<std::size_t>(set.tags.size(), way + 1));
      if (dwell_ > 0) {
        set.gone.clear();
        --dwell_;
        ++counts.fallback_misses;
      } else {
        note_guided_fill(set, way, evicts, use.tag);
        settle();
      }
      set.tags[way] = use.tag;
    }
    set.marks.insert(way);
    std::erase(set.by_last_use, way);
    set.by_last_use.push_back(way);
    return way;
  }

 private:
  struct Set {
    std::vector<std::uint64_t> tags;
    std::vector<unsigned> by_last_use;
    std::set<unsigned> marks;
    std::set<std::uint64_t> gone;
  };

  unsigned victim(Set& set) {
    if (dwell_ == 0) {
      return set.by_last_use.front();
    }
    if (set.marks.size() == ways_) {
      set.marks.clear();
    }
    std::vector<unsigned> unmarked;
    for (unsigned way = 0; way < ways_; ++way) {
      if (!set.marks.contains(way)) {
        unmarked.push_back(way);
      }
    }
    return unmarked[dice_.draw(static_cast<std::uint32_t>(unmarked.size()))];
  }

  void note_guided_fill(Set& set, unsigned way, bool evicts, std::uint64_t tag) {
    const std::uint64_t hash = plain_fold(tag, width_bits_);
    const std::int64_t excess = std::ssize(set.marks) + std::ssize(set.gone) - ways_;
    if (set.gone.contains(hash) && excess > 0 && 3 * excess >= std::ssize(set.gone)) {
      balance_ += price_ * excess;
      counts.proved_misses += static_cast<std::uint64_t>(excess);
      set.marks.clear();
      set.gone.clear();
    }
    set.gone.erase(hash);
    if (evicts && set.marks.contains(way)) {
      set.gone.insert(plain_fold(set.tags[way], width_bits_));
    }
    balance_ -= 16;
  }

  void settle() {
    if (balance_ >= lines_ * 40 * 16 && level_ == 0) {
      balance_ = lines_ * 40 * 16;
    } else if (balance_ >= lines_ * 40 * 16) {
      balance_ -= lines_ * 32 * 16;
      --level_;
      ++levels_lowered;
    }
    if (balance_ < 0) {
      dwell_ = 4 * lines_ * static_cast<std::int64_t>(bit(level_));
      level_ = std::min(level_ + 1, 20U);
      balance_ = lines_ * 8 * 16;
      ++counts.alarms;
    }
  }

  unsigned ways_;
  unsigned width_bits_;
  std::int64_t lines_;
  std::int64_t price_;
  std::int64_t balance_ = lines_ * 8 * 16;
  std::int64_t dwell_ = 0;
  unsigned level_ = 0;
  std::vector<Set> sets_;
  Sampler dice_ = seeded(1);
};

}  // namespace dicecache::test
