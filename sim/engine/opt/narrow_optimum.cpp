#include <algorithm>
#include <vector>

#include "sim/engine/line_access.hpp"
#include "sim/engine/opt/offline_cache.hpp"

namespace dicecache {
namespace {

class NarrowOptimum final : public OfflineCache {
 public:
  NarrowOptimum(const CacheConfig& cache, const NextUses& uses)
      : uses_(&uses), cache_(cache), next_uses_(cache.lines()) {}

  void access(std::uint64_t /*index*/, const NextUses::Step& step, bool stays,
              AccessEvent* event) override {
    const CacheConfig& config = cache_.config();
    const std::uint64_t address = uses_->line_address(step);
    const std::uint32_t set = config.set_of(address);
    const std::uint64_t tag = config.tag_of(address);
    const bool is_write = step.action == NextUses::Action::kWrite;
    std::uint64_t* next_use = &next_uses_[std::size_t{set} * config.ways];

    const WayMask match = cache_.tags().match(set, tag);
    const WayMask ready = match != 0 ? match : config.all_ways() & ~cache_.tags().valid(set);
    const unsigned way =
        ready != 0
            ? lowest_one(ready)
            : static_cast<unsigned>(std::max_element(next_use, next_use + config.ways) - next_use);
    // A line that must stay counts as needed at once, so it is never the one needed latest.
    next_use[way] = stays ? 0 : step.next_use;
    if (event != nullptr) {
      *event = describe_access(cache_, set, tag, is_write, way);
    }
    if (match != 0) {
      cache_.count_hits(1);
      cache_.touch(set, way, is_write);
    } else {
      cache_.count_miss(set, tag, is_write);
      cache_.fill(set, tag, is_write, way, false);
    }
  }

  void maintain(bool invalidates, bool whole_cache, std::uint64_t address) override {
    cache_.maintain(invalidates, whole_cache, address);
  }

  void restart_counts() override { cache_.restart_counts(); }
  Counts counts() const override { return cache_.counts(); }

 private:
  const NextUses* uses_;
  FunctionalCache cache_;
  std::vector<std::uint64_t> next_uses_;
};

}  // namespace

std::unique_ptr<OfflineCache> make_narrow_optimum(const CacheConfig& cache, const NextUses& uses) {
  return std::make_unique<NarrowOptimum>(cache, uses);
}

}  // namespace dicecache
