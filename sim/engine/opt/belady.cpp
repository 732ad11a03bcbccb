#include "sim/engine/opt/belady.hpp"

#include <deque>
#include <utility>
#include <vector>

#include "sim/engine/opt/cheapest_plan.hpp"
#include "sim/engine/opt/offline_cache.hpp"

namespace dicecache {
namespace {

class Belady final : public Simulation {
 public:
  Belady(const CacheConfig& cache, EventSink on_event, WorkProgress progress)
      : uses_(cache),
        config_(cache),
        on_event_(std::move(on_event)),
        progress_(std::move(progress)) {}

  void feed(Batch batch) override {
    if (!on_event_ || batch.program_counters() == nullptr) {
      uses_.append(batch);
      return;
    }
    for (std::size_t index = 0; index < batch.size(); ++index) {
      uses_.append(batch.subspan(index, 1));
      program_counters_.resize(uses_.steps().size(), batch.program_counter(index));
    }
  }

  void restart_counts() override { first_counted_ = uses_.steps().size(); }

  Outcome finish() override {
    using enum NextUses::Action;
    const std::vector<bool> stays = plan_cheapest(uses_, config_, progress_);
    const std::unique_ptr<OfflineCache> cache =
        (config_.is_wide() ? make_wide_optimum : make_narrow_optimum)(config_, uses_);
    std::uint64_t index = 0;
    for (const NextUses::Step& step : uses_.steps()) {
      if (index == first_counted_) {
        cache->restart_counts();
      }
      if (step.is_access() && on_event_) {
        AccessEvent event;
        cache->access(index, step, stays[index], &event);
        event.program_counter = index < program_counters_.size() ? program_counters_[index] : 0;
        on_event_(event);
      } else if (step.is_access()) {
        cache->access(index, step, stays[index], nullptr);
      } else {
        cache->maintain(step.action == kInvalidate || step.action == kInvalidateAll,
                        step.action >= kWriteBackAll, uses_.line_address(step));
      }
      ++index;
    }
    // Only repeats, which it may not be given, came after the warm-up.
    if (index == first_counted_) {
      cache->restart_counts();
    }
    return {cache->counts(), std::nullopt};
  }

 private:
  NextUses uses_;
  CacheConfig config_;
  EventSink on_event_;
  WorkProgress progress_;
  /// One for each step, if the events are to show them.
  std::deque<std::uint64_t> program_counters_;
  std::uint64_t first_counted_ = 0;
};

}  // namespace

std::unique_ptr<Simulation> make_opt_simulation(const CacheConfig& cache, EventSink on_event,
                                                WorkProgress progress) {
  return std::make_unique<Belady>(cache, std::move(on_event), std::move(progress));
}

}  // namespace dicecache
