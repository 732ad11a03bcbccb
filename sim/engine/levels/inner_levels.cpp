#include "sim/engine/levels/inner_levels.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "hw/base/error.hpp"
#include "sim/engine/fast/vector_steps.hpp"

namespace dicecache {
namespace {

constexpr Reference kWarmupMark{.kind = RefKind::kEndOfWarmup};

/// The length of the start of the batch that holds `accesses` reads, writes and fetches.
std::size_t length_holding(Batch batch, std::uint64_t accesses) {
  std::size_t length = 0;
  while (accesses > 0) {
    accesses -= batch[length++].is_access() ? 1U : 0U;
  }
  return length;
}

}  // namespace

InnerLevels::InnerLevels(ReferenceSource& trace, const Hierarchy& hierarchy, std::uint64_t warmup)
    : ForwardingSource(trace),
      warmup_(warmup),
      reads_counters_(any_reads_program_counters(hierarchy.shared_levels())) {
  for (const TierConfig tier : tiers_of(hierarchy.shared_levels())) {
    stages_.push_back({Tier(tier, hierarchy.miss_order)});
    stages_.back().tier.sift_batches(stages_.size() == 1);
  }
}

void InnerLevels::prepare(const ReadingNeeds& needs) {
  const bool keeps_counters = needs.program_counters || reads_counters_;
  ForwardingSource::prepare({.program_counters = keeps_counters, .warmup = warmup_});
  for (Stage& stage : stages_) {
    stage.sent = BatchBuffer(keeps_counters);
  }
}

Batch InnerLevels::next_from(std::size_t depth) {
  // A level that seldom misses must not keep the progress line waiting.
  constexpr unsigned kMostTurns = 64;
  if (depth == 0) {
    return next_of_trace();
  }
  auto& [tier, waiting, sent] = stages_[depth - 1];
  sent.clear();
  for (unsigned turn = 0; sent.empty() || (sent.size() < Tier::kEnoughSent && turn < kMostTurns);
       ++turn) {
    waiting = waiting.empty() ? next_from(depth - 1) : waiting;
    if (waiting.empty()) {
      break;
    }
    waiting = tier.serve(waiting, sent);
  }
  return sent.batch();
}

Batch InnerLevels::next_of_trace() {
  if (!held_.empty()) {
    const Batch batch = held_.back();
    held_.pop_back();
    return batch;
  }
  const Batch batch = has_ended_ ? Batch{} : ForwardingSource::next();
  const std::uint64_t before = references();
  const std::uint64_t after =
      before + (ForwardingSource::gave_only_accesses() ? batch.size() : count_accesses(batch));
  references_.store(after, std::memory_order_relaxed);
  if (!saw_counter_ && batch.program_counters() != nullptr) {
    saw_counter_ = std::ranges::any_of(std::span(batch.program_counters(), batch.size()),
                                       [](std::uint64_t counter) { return counter != 0; });
  }
  has_ended_ = batch.empty();
  if (has_ended_ && after <= warmup_) {
    throw InputError(
        warmup_ == 0
            ? "the input has no read, write or fetch, or --skip leaves none"
            : fmt::format("warmup is {}, but the input has only {} references, so none would be "
                          "counted; make it less",
                          warmup_, after));
  }
  if (before >= warmup_ || after < warmup_) {
    return batch;
  }
  const std::size_t warming = length_holding(batch, warmup_ - before);
  if (warming < batch.size()) {
    held_.push_back(batch.subspan(warming));
  }
  held_.emplace_back(std::span(&kWarmupMark, 1));
  return batch.first(warming);
}

std::vector<LevelCounts> InnerLevels::counts() const {
  std::vector<LevelCounts> counts;
  for (const Stage& stage : stages_) {
    stage.tier.append_counts(counts);
  }
  return counts;
}

}  // namespace dicecache
