#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/core/reference_source.hpp"
#include "sim/workload/traffic.hpp"

namespace dicecache::test {

inline std::vector<Reference> random_traffic(const CacheConfig& cache, std::size_t length,
                                             std::uint64_t seed) {
  Traffic traffic(cache, seed);
  std::vector<Reference> references(length);
  std::ranges::generate(references, [&] { return traffic.next(); });
  return references;
}

inline std::vector<std::uint64_t> program_counters_of(const std::vector<Reference>& references) {
  std::vector<std::uint64_t> counters(references.size());
  std::ranges::transform(references, counters.begin(), Traffic::program_counter_of);
  return counters;
}

/// Hands out given references in batches of a given size.
class VectorSource final : public ReferenceSource {
 public:
  explicit VectorSource(std::vector<Reference> references, std::size_t batch_size = 1000)
      : references_(std::move(references)), batch_size_(batch_size) {}

  void make_up_program_counters() { counters_ = program_counters_of(references_); }

  Batch next() override {
    const Batch batch = Batch(references_, counters_.empty() ? nullptr : counters_.data())
                            .subspan(done_, std::min(batch_size_, references_.size() - done_));
    done_ += batch.size();
    return batch;
  }

  std::optional<double> fraction_read() const override { return std::nullopt; }

 private:
  std::vector<Reference> references_;
  std::vector<std::uint64_t> counters_;
  std::size_t batch_size_;
  std::size_t done_ = 0;
};

}  // namespace dicecache::test
