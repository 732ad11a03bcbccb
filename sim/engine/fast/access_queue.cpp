#include "sim/engine/fast/access_queue.hpp"

#include <span>

namespace dicecache {
namespace {

std::optional<KeyQueue> key_queue_for(const CacheConfig& cache, AccessQueue::Mode mode) {
  using Mode = AccessQueue::Mode;
  if (mode == Mode::kKeepProgramCounters || cache.line_bytes < KeyQueue::kShortestLine) {
    return std::nullopt;
  }
  return std::make_optional<KeyQueue>(
      cache, mode == Mode::kDropRepeats ? KeyQueue::Mode::kDropRepeats : KeyQueue::Mode::kKeepAll);
}

}  // namespace

AccessQueue::AccessQueue(const CacheConfig& cache, Mode mode)
    : keys_(key_queue_for(cache, mode)),
      counters_(mode == Mode::kKeepProgramCounters ? KeyQueue::kCapacity : 0),
      offset_bits_(cache.offset_bits()),
      sets_(cache.sets),
      set_bits_(lowest_one(cache.sets)) {}

void AccessQueue::forget(const Reference& request) {
  if (keys_) {
    keys_->forget(request);
  }
}

Batch AccessQueue::refill(Batch batch) {
  batch = keys_ ? take_keys(*keys_, batch) : take_one_by_one(batch);
  spread_over_sets(std::span(accesses_).first(size_), sets_);
  return batch;
}

Batch AccessQueue::take_keys(KeyQueue& queue, Batch batch) {
  batch = queue.refill(batch);
  split_keys(queue.keys(), offset_bits_, set_bits_, accesses_.data());
  size_ = queue.keys().size();
  return batch;
}

Batch AccessQueue::take_one_by_one(Batch batch) {
  size_ = 0;
  const auto take = [&](std::uint64_t line) {
    if (!counters_.empty()) {
      counters_[size_] = batch.program_counter(0);
    }
    accesses_[size_++] = {line >> set_bits_, static_cast<std::uint32_t>(line & low_bits(set_bits_)),
                          batch.front().kind == RefKind::kWrite};
    return size_ < accesses_.size();
  };
  while (size_ < accesses_.size() && !batch.empty() && batch.front().is_access()) {
    batch = batch.subspan(cutter_.cut(batch.front(), offset_bits_, take) ? 1 : 0);
  }
  return batch;
}

}  // namespace dicecache
