#include "sim/engine/fast/access_queue.hpp"

#include <algorithm>
#include <utility>

namespace dicecache {

AccessQueue::AccessQueue(const CacheConfig& cache, Mode mode)
    : counters_(mode == Mode::kKeepProgramCounters ? kCapacity : 0),
      offset_bits_(cache.offset_bits()),
      sets_(cache.sets),
      set_bits_(lowest_one(cache.sets)),
      drops_repeats_(mode == Mode::kDropRepeats && can_drop_repeats(cache)),
      latest_(sets_for_repeats(cache), kNoLine) {
  keys_.fill(kNoLine);
}

void AccessQueue::forget_all_sets() { std::ranges::fill(latest_, kNoLine); }

/// Calls take(line number, is_write) for the reference's lines while it returns that there is room.
/// Returns whether all were taken.
template <class Take>
bool AccessQueue::take_lines(const Reference& reference, const Take& take) {
  const std::uint64_t last = reference.last_byte() >> offset_bits_;
  for (bool has_room = true; has_room; ++lines_taken_) {
    const std::uint64_t line = (reference.address >> offset_bits_) + lines_taken_;
    has_room = take(line, reference.kind == RefKind::kWrite);
    if (line == last) {
      lines_taken_ = 0;
      return true;
    }
  }
  return false;
}

Batch AccessQueue::refill(Batch batch) {
  batch = take_accesses(batch);
  spread_over_sets(std::span(accesses_).first(size_), sets_);
  return batch;
}

Batch AccessQueue::take_accesses(Batch batch) {
  size_ = 0;
  if (drops_repeats_) {
    std::size_t count = 0;
    batch = gather_keys(batch, count);
    keep_all_but_repeats(count);
    repeats_ = count - size_;
    return batch;
  }
  const auto take = [&](std::uint64_t line, bool is_write) {
    if (!counters_.empty()) {
      counters_[size_] = batch.program_counter(0);
    }
    accesses_[size_++] = {line >> set_bits_, static_cast<std::uint32_t>(line & low_bits(set_bits_)),
                          is_write};
    return size_ < kCapacity;
  };
  while (size_ < kCapacity && !batch.empty() && batch.front().is_access()) {
    batch = batch.subspan(take_lines(batch.front(), take) ? 1 : 0);
  }
  return batch;
}

Batch AccessQueue::gather_keys(Batch batch, std::size_t& count) {
  AccessKey* const keys = keys_.data() + kKeyMargin;
  const auto take = [&](std::uint64_t line, bool is_write) {
    keys[count++] = (line << offset_bits_) | (is_write ? 1 : 0);
    return count < kCapacity;
  };
  while (true) {
    const std::size_t made = make_keys(batch.first(std::min(batch.size(), kCapacity - count)),
                                       bit(offset_bits_), keys + count);
    count += made;
    batch = batch.subspan(made);
    // Whatever stopped the vectors is among the next few.
    for (std::size_t turn = 0; turn < kKeyMargin; ++turn) {
      if (count == kCapacity || batch.empty() || !batch.front().is_access()) {
        return batch;
      }
      batch = batch.subspan(take_lines(batch.front(), take) ? 1 : 0);
    }
  }
}

// Whether an access is a repeat is too irregular to branch on, so each is stored, and the end of
// the queue moves only past those that are kept.
void AccessQueue::keep_all_but_repeats(std::size_t count) {
  const unsigned offset_bits = offset_bits_;
  const unsigned tag_shift = offset_bits + set_bits_;
  const std::uint64_t set_mask = low_bits(set_bits_) << offset_bits;
  AccessKey* const latest = latest_.data();
  AccessKey* const keys = candidates_.data();
  const std::size_t candidates = drop_near_repeats(&keys_[kKeyMargin], count, set_mask, keys);
  std::size_t kept = 0;
  for (const AccessKey key : std::span(keys, candidates)) {
    // A read makes the set forget a write, so that no store has to wait for the one before.
    const AccessKey before = std::exchange(latest[(key & set_mask) >> offset_bits], key);
    keys[kept] = key;
    kept += static_cast<std::size_t>((key | (before & 1U)) != before);
  }
  std::ranges::transform(std::span(keys, kept), accesses_.begin(), [=](AccessKey key) {
    return LineAccess{key >> tag_shift, static_cast<std::uint32_t>((key & set_mask) >> offset_bits),
                      static_cast<bool>(key & 1U)};
  });
  size_ = kept;
}

}  // namespace dicecache
