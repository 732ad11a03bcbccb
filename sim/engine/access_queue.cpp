#include "sim/engine/access_queue.hpp"

#include <algorithm>

namespace dicecache {

AccessQueue::AccessQueue(const CacheConfig& cache, bool drops_repeats)
    : offset_bits_(cache.offset_bits()),
      set_bits_(cache.set_bits()),
      drops_repeats_(drops_repeats && cache.line_bytes >= 4),
      write_allocate_(cache.write_allocate),
      latest_(cache.sets, kNoLine) {}

void AccessQueue::forget_all_sets() { std::ranges::fill(latest_, kNoLine); }

Batch AccessQueue::refill(Batch batch) {
  size_ = 0;
  repeats_ = 0;
  while (size_ < kCapacity) {
    if (drops_repeats_) {
      batch = take_simple_references(batch);
    }
    if (batch.empty() || size_ == kCapacity || !batch.front().is_access()) {
      break;
    }
    if (take_next_line(batch.front())) {
      batch = batch.subspan(1);
    }
  }
  return batch;
}

// The loop that sees nearly every reference. Whether one is a repeat is too irregular to branch on,
// so each is stored, and the end of the queue moves only past those that are kept.
Batch AccessQueue::take_simple_references(Batch batch) {
  const unsigned offset_bits = offset_bits_;
  const unsigned set_bits = set_bits_;
  const std::uint64_t set_mask = low_bits(set_bits);
  const std::uint64_t line_bytes = bit(offset_bits);
  // Without allocation a write may leave its line out of the cache, so it takes the slow way.
  const std::uint64_t slow_kinds =
      bit(static_cast<unsigned>(RefKind::kWriteBack)) |
      bit(static_cast<unsigned>(RefKind::kInvalidate)) |
      (write_allocate_ ? 0 : bit(static_cast<unsigned>(RefKind::kWrite)));
  std::uint64_t* const latest = latest_.data();
  LineAccess* const first = accesses_.data() + size_;
  LineAccess* end = first;
  const Reference* next = batch.data();
  for (const Reference* const last = next + std::min(batch.size(), kCapacity - size_); next != last;
       ++next) {
    const Reference reference = *next;
    if ((reference.address & (line_bytes - 1)) + reference.size > line_bytes ||
        has_bit(slow_kinds, static_cast<unsigned>(reference.kind))) [[unlikely]] {
      break;
    }
    const std::uint64_t line = reference.address >> offset_bits;
    const std::uint64_t set = line & set_mask;
    const std::uint64_t is_write = reference.kind == RefKind::kWrite ? 1 : 0;
    const std::uint64_t before = latest[set];
    const std::uint64_t is_same_line = before >> 1U == line ? 1 : 0;
    const std::uint64_t after = (line << 1U) | is_write | (before & is_same_line);
    latest[set] = after;
    *end = {line >> set_bits, static_cast<std::uint32_t>(set), is_write != 0};
    end += after != before ? 1 : 0;
  }
  const auto taken = static_cast<std::size_t>(next - batch.data());
  size_ += static_cast<std::size_t>(end - first);
  repeats_ += taken - static_cast<std::size_t>(end - first);
  return batch.subspan(taken);
}

/// Returns whether that was its last.
bool AccessQueue::take_next_line(const Reference& reference) {
  const std::uint64_t line = (reference.address >> offset_bits_) + lines_taken_;
  const auto set = static_cast<std::uint32_t>(line & low_bits(set_bits_));
  accesses_[size_++] = {line >> set_bits_, set, reference.kind == RefKind::kWrite};
  forget_set(set);
  const bool is_last = line == reference.last_byte() >> offset_bits_;
  lines_taken_ = is_last ? 0 : lines_taken_ + 1;
  return is_last;
}

}  // namespace dicecache
