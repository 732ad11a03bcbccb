#include "sim/engine/levels/stack.hpp"

#include <utility>
#include <vector>

#include "sim/engine/levels/tier.hpp"

namespace dicecache {
namespace {

class Stack final : public Simulation {
 public:
  Stack(Level studied, const Hierarchy& hierarchy) : is_reported_(hierarchy.is_reported()) {
    tiers_.emplace_back(std::move(studied)).sift_batches(hierarchy.inner.empty());
    for (const TierConfig tier : tiers_of(hierarchy.outer)) {
      tiers_.emplace_back(tier, hierarchy.miss_order).sift_batches(false);
    }
    sent_.assign(tiers_.size(), BatchBuffer(true));
  }

  void feed(Batch batch) override { pass_down(batch, 0); }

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
    outcome.counts = outcome.levels.front().counts;
    outcome.levels.resize(is_reported_ ? outcome.levels.size() : 0);
    return outcome;
  }

 private:
  void pass_down(Batch batch, std::size_t depth) {
    while (depth < tiers_.size() && !batch.empty()) {
      sent_[depth].clear();
      batch = tiers_[depth].serve(batch, sent_[depth]);
      pass_down(sent_[depth].batch(), depth + 1);
    }
  }

  std::vector<Tier> tiers_;
  std::vector<BatchBuffer> sent_;
  bool is_reported_;
};

}  // namespace

std::unique_ptr<Simulation> make_stack(Level studied, const Hierarchy& hierarchy) {
  return std::make_unique<Stack>(std::move(studied), hierarchy);
}

}  // namespace dicecache
