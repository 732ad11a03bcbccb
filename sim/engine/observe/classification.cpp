#include "sim/engine/observe/classification.hpp"

#include <deque>
#include <utility>

#include "hw/base/error.hpp"
#include "sim/engine/model/line_key.hpp"

namespace dicecache {
namespace {

/// An engine may report an access long after it was fed: the bench when the response comes, and
/// opt at the end. So each access is judged as it is fed, in order with the invalidations, and the
/// verdict waits for its event.
class ClassifiedSimulation final : public Simulation {
 public:
  ClassifiedSimulation(const CacheConfig& cache, Classifier::Order order, EventSink on_event,
                       const WatchedStart& make)
      : offset_bits_(cache.offset_bits()),
        classifier_(cache, order),
        on_event_(std::move(on_event)),
        inner_(make([this](const AccessEvent& event) { count(event); })) {}

  void feed(Batch batch) override {
    while (!batch.empty()) {
      const std::size_t judged = judge_some(batch);
      inner_->feed(batch.first(judged));
      batch = batch.subspan(judged);
    }
  }

  void restart_counts() override {
    inner_->restart_counts();
    classes_ = {};
    waiting_from_warmup_ = waiting_.size();
  }

  Outcome finish() override {
    Outcome outcome = inner_->finish();
    if (!waiting_.empty() || classes_.total() != outcome.counts.misses()) {
      throw CheckFailure("the accesses that the engine reported are not those that it counted");
    }
    outcome.classes = classes_;
    return outcome;
  }

 private:
  /// Stops early, because a batch of long references can hold billions of accesses.
  std::size_t judge_some(Batch batch) {
    const std::size_t enough = waiting_.size() + (std::size_t{1} << 16U);
    std::size_t judged = 0;
    for (; judged < batch.size() && waiting_.size() < enough; ++judged) {
      judge(batch[judged]);
    }
    return judged;
  }

  void judge(const Reference& reference) {
    if (reference.is_access()) {
      for_each_part(reference, 1U << offset_bits_, [&](const Reference& part) {
        waiting_.push_back(
            classifier_.access(part.address >> offset_bits_, reference.kind == RefKind::kWrite));
      });
    } else if (reference.kind == RefKind::kInvalidate && reference.size == 0) {
      classifier_.invalidate_all();
    } else if (reference.kind == RefKind::kInvalidate) {
      classifier_.invalidate(reference.address >> offset_bits_);
    }
  }

  void count(const AccessEvent& event) {
    if (waiting_.empty()) {
      throw CheckFailure("the engine reported more accesses than it was given");
    }
    const MissClass verdict = waiting_.front();
    waiting_.pop_front();
    if (waiting_from_warmup_ != 0) {
      --waiting_from_warmup_;
    } else if (!event.hit) {
      ++counter_of(verdict);
    }
    if (on_event_) {
      on_event_(event);
    }
  }

  std::uint64_t& counter_of(MissClass verdict) {
    if (verdict == MissClass::kCompulsory) {
      return classes_.compulsory;
    }
    return verdict == MissClass::kCapacity ? classes_.capacity : classes_.conflict;
  }

  unsigned offset_bits_;
  Classifier classifier_;
  std::deque<MissClass> waiting_;
  std::size_t waiting_from_warmup_ = 0;
  MissClasses classes_;
  EventSink on_event_;
  std::unique_ptr<Simulation> inner_;
};

}  // namespace

std::unique_ptr<Simulation> with_classification(const CacheConfig& cache, Classifier::Order order,
                                                const EventSink& on_event,
                                                const WatchedStart& make) {
  return std::make_unique<ClassifiedSimulation>(cache, order, on_event, make);
}

}  // namespace dicecache
