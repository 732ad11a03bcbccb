#include "sim/engine/accel/multi_cache_kernel.hpp"

#include <utility>

namespace dicecache {
namespace {

class KernelPass final : public SharedPass {
 public:
  KernelPass(std::unique_ptr<MultiCacheKernel> kernel, const CacheSetup& cache)
      : kernel_(std::move(kernel)), cache_(cache), splitter_(cache.splitting()) {}

  void feed(Batch batch) override {
    for (std::size_t place = 0; place < batch.size();) {
      if (batch[place].is_access()) {
        place = splitter_.split(batch, place);
        kernel_->serve(splitter_.keys());
      } else {
        kernel_->maintain(batch[place]);
        splitter_.forget(batch[place++]);
      }
    }
  }

  void restart_counts() override {
    kernel_->restart_counts();
    splitter_.demand() = {};
  }

  std::vector<Outcome> finish() override {
    std::vector<Outcome> outcomes;
    for (const KernelCounts& cache : kernel_->counts()) {
      const LevelCounts level =
          splitter_.demand().traffic_of(cache_.config, counts_of(cache), cache.misses);
      Outcome& outcome = outcomes.emplace_back();
      outcome.counts = level.counts;
      outcome.levels.assign(cache_.role.is_reported ? 1 : 0, level);
      outcome.shortcuts = cache_.shortcuts;
      outcome.shortcuts.drops_repeats = splitter_.has_dropped_any();
    }
    return outcomes;
  }

 private:
  Counts counts_of(const KernelCounts& cache) const {
    Counts counts{.evictions = cache.evictions,
                  .writebacks = cache_.config.write_through ? 0 : cache.writebacks,
                  .dirty_at_end = cache_.config.write_through ? 0 : cache.dirty_at_end,
                  .random_bits = cache.random_bits,
                  .entropy_bits = cache.entropy_bits};
    for (LineKey flags = 0; flags <= kKeyFlags; ++flags) {
      ((flags & kWriteFlag) != 0 ? counts.write_misses : counts.read_misses) += cache.misses[flags];
    }
    counts.miss_cost = counts.misses();
    return counts;
  }

  std::unique_ptr<MultiCacheKernel> kernel_;
  CacheSetup cache_;
  LineSplitter splitter_;
};

}  // namespace

std::unique_ptr<SharedPass> pass_through(std::unique_ptr<MultiCacheKernel> kernel,
                                         const CacheSetup& cache) {
  return std::make_unique<KernelPass>(std::move(kernel), cache);
}

}  // namespace dicecache
