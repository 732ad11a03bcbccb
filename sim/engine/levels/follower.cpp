#include "sim/engine/levels/follower.hpp"

#include <deque>
#include <utility>

#include "hw/base/error.hpp"
#include "sim/core/batch_buffer.hpp"
#include "sim/engine/engine.hpp"
#include "sim/engine/levels/stack.hpp"
#include "sim/engine/wide/wide_store.hpp"

namespace dicecache {
namespace {

[[noreturn]] void report_strayed() {
  throw CheckFailure("the accesses that the engine reported do not give what it counted");
}

/// Places each line where an engine said that it did.
class ReplayedStore final : public StoreOfWideLines {
 public:
  ReplayedStore(const ControllerConfig& config, std::deque<Placement>& placements)
      : StoreOfWideLines(config.cache),
        placements_(&placements),
        flushes_set_(!is_opt(config.policy) &&
                     profile_of(config.policy, config.cache, config.rng).traits.flushes_set) {}

  Placement access(std::uint64_t line, bool is_write, std::uint64_t /*program_counter*/,
                   Departures& evicted) override {
    const Placement placed = placements_->front();
    placements_->pop_front();
    const std::uint32_t set = lines().config().set_of(line);
    if (lines().way_of(line) != (placed.hit ? std::optional(placed.way) : std::nullopt)) {
      report_strayed();
    }
    if (placed.hit) {
      lines().hit(set, placed.way, is_write);
      return placed;
    }
    lines().count_miss(line, is_write);
    if (placed.way == Placement::kNowhere) {
      return placed;
    }
    if (flushes_set_ && !lines().lowest_empty_way(set)) {
      for (std::uint32_t way = 0; way < lines().config().ways; ++way) {
        lines().evict(set, way, evicted);
      }
    }
    lines().evict(set, placed.way, evicted);
    lines().fill(line, placed.way, is_write);
    return placed;
  }

 private:
  std::deque<Placement>* placements_;
  bool flushes_set_;
};

/// An engine may report an access long after it was fed, so each reference waits for its events.
class FollowedSimulation final : public Simulation {
 public:
  FollowedSimulation(const ControllerConfig& studied, const Hierarchy& hierarchy,
                     EventSink on_event,
                     const std::function<std::unique_ptr<Simulation>(const EventSink&)>& make)
      : offset_bits_(studied.cache.offset_bits()),
        stack_(make_stack(Level(studied.cache, hierarchy.miss_order,
                                std::make_unique<ReplayedStore>(studied, placements_)),
                          hierarchy)),
        on_event_(std::move(on_event)),
        engine_(make([this](const AccessEvent& event) { follow(event); })) {}

  void feed(Batch batch) override {
    waiting_.insert(waiting_.end(), batch.begin(), batch.end());
    if (const std::uint64_t* counters = batch.program_counters(); counters != nullptr) {
      waiting_counters_.insert(waiting_counters_.end(), counters, counters + batch.size());
    }
    engine_->feed(batch);
    catch_up();
  }

  void restart_counts() override {
    waiting_.push_back({.kind = RefKind::kEndOfWarmup});
    engine_->restart_counts();
  }

  Outcome finish() override {
    Outcome outcome = engine_->finish();
    catch_up();
    outcome.levels = stack_->finish().levels;
    Counts& followed = outcome.levels.front().counts;
    followed.random_bits = outcome.counts.random_bits;
    followed.entropy_bits = outcome.counts.entropy_bits;
    followed.guard = outcome.counts.guard;
    if (!waiting_.empty() || !placements_.empty() || followed != outcome.counts) {
      report_strayed();
    }
    return outcome;
  }

 private:
  static constexpr std::size_t kEventsInTurn = 1024;

  void follow(const AccessEvent& event) {
    placements_.push_back({.way = event.way.value_or(Placement::kNowhere), .hit = event.hit});
    if (placements_.size() % kEventsInTurn == 0) {
      catch_up();
    }
    if (on_event_) {
      on_event_(event);
    }
  }

  std::uint64_t events_of(const Reference& reference) const {
    return reference.is_access()
               ? (reference.last_byte() >> offset_bits_) - (reference.address >> offset_bits_) + 1
               : 0;
  }

  void catch_up() {
    std::uint64_t events = placements_.size();
    for (; !waiting_.empty() && events_of(waiting_.front()) <= events; waiting_.pop_front()) {
      const Reference& reference = waiting_.front();
      events -= events_of(reference);
      if (reference.kind == RefKind::kEndOfWarmup) {
        pass_on_ready();
        stack_->restart_counts();
      } else if (waiting_counters_.empty()) {
        ready_.append(reference, 0);
      } else {
        ready_.append(reference, waiting_counters_.front());
        waiting_counters_.pop_front();
      }
    }
    pass_on_ready();
  }

  void pass_on_ready() {
    stack_->feed(ready_.batch());
    ready_.clear();
  }

  unsigned offset_bits_;
  std::deque<Reference> waiting_;
  std::deque<std::uint64_t> waiting_counters_;
  std::deque<Placement> placements_;
  BatchBuffer ready_{true};
  std::unique_ptr<Simulation> stack_;
  EventSink on_event_;
  std::unique_ptr<Simulation> engine_;
};

}  // namespace

std::unique_ptr<Simulation> with_outer_levels(
    const ControllerConfig& studied, const Hierarchy& hierarchy, const EventSink& on_event,
    const std::function<std::unique_ptr<Simulation>(const EventSink&)>& make) {
  return std::make_unique<FollowedSimulation>(studied, hierarchy, on_event, make);
}

}  // namespace dicecache
