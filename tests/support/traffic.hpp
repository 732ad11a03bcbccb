#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/trace/reference_source.hpp"
#include "tb/disturbances.hpp"

namespace dicecache::test {

/// Seeded references of every kind and alignment, over a few more lines than the cache holds, with
/// tags that differ in their top bit as well as their low ones.
inline std::vector<Reference> random_traffic(const CacheConfig& cache, std::size_t length,
                                             std::uint64_t seed) {
  Chance chance(seed, 99);
  const std::uint64_t tags = cache.ways + 1 + (chance.next() % (std::uint64_t{2} * cache.ways));
  std::vector<Reference> traffic;
  std::uint64_t line = 0;
  while (traffic.size() < length) {
    if (!chance.one_in(4)) {
      const std::uint64_t pick = chance.next() % tags;
      const std::uint64_t tag = (pick >> 1U) | ((pick & 1U) << (cache.tag_bits() - 1));
      line = cache.line_address(tag, static_cast<std::uint32_t>(chance.next() % cache.sets));
    }
    Reference reference{line + (chance.next() % cache.line_bytes),
                        1 + static_cast<std::uint32_t>(chance.next() % (chance.one_in(8) ? 20 : 4)),
                        static_cast<RefKind>(chance.next() % 3)};
    if (chance.percent(4)) {
      reference.kind = chance.one_in(2) ? RefKind::kInvalidate : RefKind::kWriteBack;
      reference.size = chance.one_in(10 + cache.ways) ? 0 : 1;
    }
    traffic.push_back(reference);
  }
  return traffic;
}

/// Hands out given references in batches of a given size.
class VectorSource final : public ReferenceSource {
 public:
  explicit VectorSource(std::vector<Reference> references, std::size_t batch_size = 1000)
      : references_(std::move(references)), batch_size_(batch_size) {}

  Batch next() override {
    const Batch batch =
        Batch(references_).subspan(done_, std::min(batch_size_, references_.size() - done_));
    done_ += batch.size();
    return batch;
  }

  std::optional<double> fraction_read() const override { return std::nullopt; }

 private:
  std::vector<Reference> references_;
  std::size_t batch_size_;
  std::size_t done_ = 0;
};

}  // namespace dicecache::test
