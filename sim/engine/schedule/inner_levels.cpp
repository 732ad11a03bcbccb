#include "sim/engine/schedule/inner_levels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"
#include "sim/engine/plan/assembly.hpp"

namespace dicecache {
namespace {

std::size_t count_accesses(Batch batch) {
  return static_cast<std::size_t>(
      std::ranges::count_if(batch, [](const Reference& one) { return one.is_access(); }));
}

/// The length of the start of the batch that holds `accesses` reads, writes and fetches.
std::size_t length_holding(Batch batch, std::uint64_t accesses) {
  std::size_t length = 0;
  while (accesses > 0) {
    accesses -= batch[length++].is_access() ? 1U : 0U;
  }
  return length;
}

}  // namespace

InnerLevels::InnerLevels(ReferenceSource& trace, const HierarchyConfig& hierarchy,
                         std::uint64_t warmup, bool takes_shortcuts)
    : ForwardingSource(trace), warmup_(warmup) {
  if (Caches caches = make_shared_caches(hierarchy, takes_shortcuts); !caches.empty()) {
    reads_counters_ = std::ranges::any_of(
        caches, [](const auto& cache) { return cache->setup().role.reads_program_counters; });
    levels_.emplace(std::move(caches));
  }
}

void InnerLevels::prepare(const ReadingNeeds& needs) {
  const bool keeps_counters = needs.program_counters || reads_counters_;
  ForwardingSource::prepare({.program_counters = keeps_counters, .warmup = warmup_});
  if (levels_) {
    levels_->passed() = BatchBuffer(keeps_counters);
  }
}

Batch InnerLevels::next() {
  // A level that seldom misses must not keep the progress line waiting.
  constexpr unsigned kMostTurns = 64;
  if (!levels_) {
    return next_of_trace();
  }
  Hierarchy& levels = *levels_;
  BatchBuffer& passed = levels.passed();
  passed.clear();
  for (unsigned turn = 0;
       passed.empty() || (passed.size() < Hierarchy::kEnoughSent && turn < kMostTurns); ++turn) {
    if (!levels.advance()) {
      const Batch batch = next_of_trace();
      if (batch.empty()) {
        break;
      }
      levels.offer(batch);
    }
  }
  return passed.batch();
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

}  // namespace dicecache
