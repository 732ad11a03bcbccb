#include "sim/engine/fast/key_queue.hpp"

#include <algorithm>

namespace dicecache {

KeyQueue::KeyQueue(const CacheConfig& cache, Mode mode)
    : offset_bits_(cache.offset_bits()),
      flags_all_(mode == Mode::kFlagAll),
      latest_(mode == Mode::kDropRepeats && can_drop_repeats(cache) ? sets_for_repeats(cache) : 0,
              kNoLine) {}

void KeyQueue::forget(const Reference& request) {
  if (request.size == 0 || latest_.empty()) {
    std::ranges::fill(latest_, kNoLine);
  } else {
    latest_[(request.address >> offset_bits_) & (latest_.size() - 1)] = kNoLine;
  }
}

Batch KeyQueue::refill(Batch batch) {
  size_ = repeats_ = 0;
  batch = gather(batch);
  if (!latest_.empty()) {
    const std::size_t kept = drop_repeats({keys_.data(), size_}, offset_bits_, latest_);
    repeats_ += size_ - kept;
    size_ = kept;
  }
  return batch;
}

AccessKey KeyQueue::flags_of(const Reference& reference, std::uint64_t line) const {
  const bool is_write = reference.kind == RefKind::kWrite;
  if (!flags_all_) {
    return is_write ? kWriteFlag : 0;
  }
  const bool is_whole =
      reference.address <= line && reference.last_byte() >= (line | low_bits(offset_bits_));
  return (is_write ? kWriteFlag : 0) | (reference.in_background ? kBackgroundFlag : 0) |
         (is_whole ? kWholeLineFlag : 0);
}

Batch KeyQueue::take_in_vectors(Batch batch) {
  const Batch some = batch.first(std::min(batch.size(), kCapacity - size_));
  KeysMade made;
  if (!latest_.empty()) {
    made = make_fresh_keys(some, bit(offset_bits_), (latest_.size() - 1) << offset_bits_,
                           &keys_[size_]);
  } else if (!flags_all_) {
    made.references = made.keys = make_keys(some, bit(offset_bits_), &keys_[size_]);
  }
  size_ += made.keys;
  repeats_ += made.references - made.keys;
  return batch.subspan(made.references);
}

Batch KeyQueue::gather(Batch batch) {
  const auto take = [&](std::uint64_t number) {
    const std::uint64_t line = number << offset_bits_;
    keys_[size_++] = line | flags_of(batch.front(), line);
    return size_ < kCapacity;
  };
  while (true) {
    batch = take_in_vectors(batch);
    // Whatever stopped the vectors is among the next few.
    for (std::size_t turn = 0; turn < kKeyMargin; ++turn) {
      if (size_ == kCapacity || batch.empty() || !batch.front().is_access()) {
        return batch;
      }
      batch = batch.subspan(cutter_.cut(batch.front(), offset_bits_, take) ? 1 : 0);
    }
  }
}

}  // namespace dicecache
