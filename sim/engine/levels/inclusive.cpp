#include "sim/engine/levels/inclusive.hpp"

#include <vector>

#include "sim/engine/levels/tier.hpp"

namespace dicecache {
namespace {

/// An outer level changes the inner ones, so each request is served to its end before the next.
class InclusiveHierarchy final : public Simulation {
 public:
  InclusiveHierarchy(const ControllerConfig& studied, std::uint64_t seed,
                     const Hierarchy& hierarchy, const EventSink& on_event)
      : studied_(hierarchy.inner.size()) {
    std::vector<LevelConfig> levels = hierarchy.all_levels(studied);
    levels[studied_].seed = seed;
    for (const TierConfig tier : tiers_of(levels)) {
      tiers_.push_back(tier.front().is_studied()
                           ? Tier(Level(tier.front(), hierarchy.miss_order, on_event))
                           : Tier(tier, hierarchy.miss_order));
    }
    for (Tier& tier : std::span(tiers_).first(tiers_.size() - 1)) {
      for (Level& level : tier.levels()) {
        level.always_refill();
      }
    }
  }

  [[gnu::flatten]] void feed(Batch batch) override {
    for (std::size_t index = 0; index < batch.size(); ++index) {
      serve(0, batch[index], batch.program_counter(index));
    }
  }

  void restart_counts() override {
    for (Tier& tier : tiers_) {
      tier.restart_counts();
    }
  }

  Outcome finish() override {
    Outcome outcome;
    for (const Tier& tier : tiers_) {
      tier.append_counts(outcome.levels);
    }
    outcome.counts = outcome.levels[studied_].counts;
    return outcome;
  }

 private:
  void serve(std::size_t depth, const Reference& reference, std::uint64_t counter) {
    if (depth == tiers_.size()) {
      return;
    }
    const auto send = [this, depth](const Reference& request, std::uint64_t its_counter) {
      serve(depth + 1, request, its_counter);
    };
    if (reference.is_access()) {
      Level& level = tiers_[depth].level_for(reference.kind);
      level.access(reference, counter, send,
                   [&](const Departure& victim) { return recall(depth, level, victim.line); });
      return;
    }
    for (Level& level : tiers_[depth].levels()) {
      level.maintain(reference, send);
      if (reference.kind == RefKind::kInvalidate && reference.size != 0) {
        recall(depth, level, level.cache().line_address(reference.address));
      }
    }
    send(reference, counter);
  }

  /// Takes a line of `owner` out of the levels inside it, and says whether it was dirty there.
  bool recall(std::size_t depth, const Level& owner, std::uint64_t line) {
    bool was_dirty = false;
    for (Tier& tier : std::span(tiers_).first(depth)) {
      for (Level& level : tier.levels()) {
        if (overlap(owner.refs(), level.refs()) &&
            level.surrender(line, owner.cache().line_bytes)) {
          was_dirty = true;
        }
      }
    }
    return was_dirty;
  }

  std::vector<Tier> tiers_;
  std::size_t studied_;
};

}  // namespace

std::unique_ptr<Simulation> make_inclusive_hierarchy(const ControllerConfig& studied,
                                                     std::uint64_t seed, const Hierarchy& hierarchy,
                                                     const EventSink& on_event) {
  return std::make_unique<InclusiveHierarchy>(studied, seed, hierarchy, on_event);
}

}  // namespace dicecache
