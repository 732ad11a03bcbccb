#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>

#include "hw/base/cache_config.hpp"
#include "sim/core/chance.hpp"
#include "sim/core/reference.hpp"

namespace dicecache {

/// Seeded references of every kind and alignment, over a few more lines than the cache holds, with
/// tags that differ in their top bit as well as their low ones.
class Traffic {
 public:
  Traffic(const CacheConfig& cache, std::uint64_t seed)
      : cache_(cache),
        chance_(seed, 99),
        tags_(cache.ways + 1 + below(std::uint64_t{2} * cache.ways)) {}

  Reference next() {
    if (!chance_.one_in(4)) {
      const std::uint64_t pick = below(tags_);
      const std::uint64_t tag = (pick >> 1U) | ((pick & 1U) << (cache_.tag_bits() - 1));
      line_ = cache_.line_address(within_addresses(tag),
                                  static_cast<std::uint32_t>(below(cache_.sets)));
    }
    const std::uint64_t address = line_ + below(cache_.line_bytes);
    const std::uint64_t further_bytes = below(chance_.one_in(8) ? 20 : 4);
    const std::uint64_t room = low_bits(cache_.address_bits) - address;
    Reference reference{address, 1 + static_cast<std::uint32_t>(std::min(further_bytes, room)),
                        static_cast<RefKind>(below(3))};
    if (chance_.percent(4)) {
      reference.kind = chance_.one_in(2) ? RefKind::kInvalidate : RefKind::kWriteBack;
      // The whole cache, seldom enough that it fills in between.
      reference.size = below(10 + cache_.ways + (cache_.lines() / 8)) == 0 ? 0 : 1;
    }
    return reference;
  }

  /// One of a few, so that a predictor sees each often. All their bits vary.
  static std::uint64_t program_counter_of(const Reference& reference) {
    return scramble(reference.address % 13);
  }

 private:
  std::uint64_t within_addresses(std::uint64_t tag) const {
    assert(cache_.sets != 0);
    // With other numbers of sets, the highest tag has a line in only some of them.
    return is_power_of_two(cache_.sets) ? tag & low_bits(cache_.tag_bits())
                                        : tag % cache_.tag_of(low_bits(cache_.address_bits));
  }

  std::uint64_t below(std::uint64_t range) { return chance_.next() % range; }

  CacheConfig cache_;
  Chance chance_;
  std::uint64_t tags_;
  std::uint64_t line_ = 0;
};

}  // namespace dicecache
