#include "sim/engine/opt/belady.hpp"

#include <algorithm>
#include <deque>
#include <utility>
#include <vector>

#include "sim/engine/line_access.hpp"
#include "sim/engine/opt/cheapest_plan.hpp"
#include "sim/engine/opt/next_uses.hpp"

namespace dicecache {
namespace {

class Belady final : public Simulation {
 public:
  Belady(const CacheConfig& cache, EventSink on_event)
      : uses_(cache), cache_(cache), next_uses_(cache.lines()), on_event_(std::move(on_event)) {}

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
    const std::vector<bool> stays = plan_cheapest(uses_, cache_.config());
    std::uint64_t index = 0;
    for (const NextUses::Step& step : uses_.steps()) {
      if (index == first_counted_) {
        cache_.restart_counts();
      }
      if (step.is_access()) {
        access(step, stays[index], index < program_counters_.size() ? program_counters_[index] : 0);
      } else {
        cache_.maintain(step.action == kInvalidate || step.action == kInvalidateAll,
                        step.action >= kWriteBackAll, uses_.line_address(step));
      }
      ++index;
    }
    // Only repeats, which it may not be given, came after the warm-up.
    if (index == first_counted_) {
      cache_.restart_counts();
    }
    return {cache_.counts(), std::nullopt};
  }

 private:
  void access(const NextUses::Step& step, bool stays, std::uint64_t program_counter) {
    const CacheConfig& config = cache_.config();
    const std::uint64_t address = uses_.line_address(step);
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
    if (on_event_) {
      AccessEvent event = describe_access(cache_, set, tag, is_write, way);
      event.program_counter = program_counter;
      on_event_(event);
    }
    if (match != 0) {
      cache_.count_hits(1);
      cache_.touch(set, way, is_write);
    } else {
      cache_.count_miss(set, tag, is_write);
      cache_.fill(set, tag, is_write, way, false);
    }
  }

  NextUses uses_;
  FunctionalCache cache_;
  std::vector<std::uint64_t> next_uses_;
  EventSink on_event_;
  /// One for each step, if the events are to show them.
  std::deque<std::uint64_t> program_counters_;
  std::uint64_t first_counted_ = 0;
};

}  // namespace

std::unique_ptr<Simulation> make_opt_simulation(const CacheConfig& cache, EventSink on_event) {
  return std::make_unique<Belady>(cache, std::move(on_event));
}

}  // namespace dicecache
