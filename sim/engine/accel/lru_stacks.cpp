#include "sim/engine/accel/lru_stacks.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "hw/policy/lru.hpp"
#include "sim/engine/accel/stack_store.hpp"

namespace dicecache {
namespace {

/// Evictions and write-backs are not counted as they happen. Each line that came in, or became
/// dirty, is either still so or has left in one of these ways, so they follow from the balance.
class LruStacks final : public MultiCacheKernel {
 public:
  LruStacks(const CacheConfig& cache, std::span<const unsigned> ways) : caches_(ways.size()) {
    constexpr unsigned kStep = StackStore::kDepthStep;
    store_.offset_bits = cache.offset_bits();
    store_.set_mask = cache.sets - 1;
    store_.depth = (ways.back() + kStep - 1) / kStep * kStep;
    store_.entries.assign((std::size_t{cache.sets} * store_.depth) + 1, empty_entry());
    store_.has_gap.resize(cache.sets);
    for (unsigned depth = 0; depth <= store_.depth; ++depth) {
      store_.caches_lacking[depth] =
          static_cast<std::uint8_t>(std::ranges::upper_bound(ways, depth) - ways.begin());
    }
  }

  void serve(std::span<const LineKey> keys) override { serve_stacks(store_, keys); }

  void maintain(const Reference& request) override {
    const auto apply = [&](std::size_t set, std::size_t depth) {
      std::uint64_t& entry = store_.stack_of(set)[depth];
      if (request.kind == RefKind::kWriteBack) {
        entry = (entry & ~StackStore::kCleanBits) | caches_;
        return;
      }
      add(entry, depth, invalidated_);
      entry = empty_entry();
      store_.has_gap[set] = request.size == 0 ? 0 : 1;
    };
    if (request.size == 0) {
      for_each_entry(apply);
      return;
    }
    const std::size_t set = store_.set_of(request.address);
    const std::size_t depth =
        StackStore::find(store_.stack_of(set), request.address & ~low_bits(store_.offset_bits));
    if (depth < store_.depth) {
      apply(set, depth);
    }
  }

  void restart_counts() override {
    store_.accesses = {};
    store_.found_clean = {};
    invalidated_ = {};
    at_start_ = held();
  }

  std::vector<KernelCounts> counts() override {
    const Lines at_end = held();
    std::vector<KernelCounts> all(caches_);
    for (std::size_t cache = 0; cache < caches_; ++cache) {
      const auto lacking = [&](const StackStore::ByCaches& counts) {
        return std::reduce(counts.begin() + cache + 1, counts.end());
      };
      const auto having = [&](const StackStore::ByCaches& counts) {
        return std::reduce(counts.begin(), counts.begin() + cache + 1);
      };
      KernelCounts& counts = all[cache];
      std::ranges::transform(store_.accesses, counts.misses.begin(), lacking);
      counts.evictions = std::reduce(counts.misses.begin(), counts.misses.end()) +
                         having(at_start_.valid) - having(at_end.valid) -
                         having(invalidated_.valid);
      counts.dirty_at_end = having(at_end.dirty);
      counts.writebacks = lacking(store_.found_clean[kWriteFlag]) + having(at_start_.dirty) -
                          counts.dirty_at_end - having(invalidated_.dirty);
    }
    return all;
  }

 private:
  /// Some lines, by the caches in which they are not so.
  struct Lines {
    StackStore::ByCaches valid{};
    StackStore::ByCaches dirty{};
  };

  std::uint64_t empty_entry() const { return StackStore::kEmpty | caches_; }

  void add(std::uint64_t entry, std::size_t depth, Lines& lines) const {
    if (entry != empty_entry()) {
      ++lines.valid[store_.caches_lacking[depth]];
      ++lines.dirty[store_.caches_clean(entry, depth)];
    }
  }

  /// Leaves out the empty end of a stack.
  template <class Visit>
  void for_each_entry(const Visit& visit) {
    for (std::size_t set = 0; set <= store_.set_mask; ++set) {
      const bool has_gap = store_.has_gap[set] != 0;
      for (std::size_t depth = 0;
           depth < store_.depth && (has_gap || store_.stack_of(set)[depth] != empty_entry());
           ++depth) {
        visit(set, depth);
      }
    }
  }

  Lines held() {
    Lines lines;
    for_each_entry([&](std::size_t set, std::size_t depth) {
      add(store_.stack_of(set)[depth], depth, lines);
    });
    return lines;
  }

  std::size_t caches_;
  StackStore store_;
  Lines at_start_;
  Lines invalidated_;
};

}  // namespace

bool lru_stacks_support(const CacheSetup& cache, const PolicyProfile& policy) {
  return MultiCacheKernel::knows(cache) && *policy.type == typeid(Lru) &&
         is_power_of_two(cache.config.sets) && cache.config.ways <= kMostStackedWays;
}

std::unique_ptr<MultiCacheKernel> make_lru_stacks(const CacheConfig& cache,
                                                  std::span<const unsigned> ways) {
  return std::make_unique<LruStacks>(cache, ways);
}

}  // namespace dicecache
