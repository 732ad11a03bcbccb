#include "sim/engine/fast/repeat_filter.hpp"

#include <algorithm>

#include "sim/engine/fast/vector_steps.hpp"

namespace dicecache {

std::size_t RepeatFilter::copy_all_but_repeats(Batch batch, Reference* kept) {
  const unsigned offset_bits = offset_bits_;
  const std::uint64_t set_mask = latest_.size() - 1;
  std::uint64_t* const latest = latest_.data();
  std::size_t count = 0;
  for (const Reference& reference : batch) {
    kept[count] = reference;
    const std::uint64_t line = reference.address >> offset_bits;
    if (!reference.is_access() || reference.last_byte() >> offset_bits != line) [[unlikely]] {
      forget_sets_of(reference);
      ++count;
      continue;
    }
    // With no branch, since repeats come irregularly.
    const std::uint64_t key = (2 * line) + (reference.kind == RefKind::kWrite ? 1 : 0);
    const std::uint64_t before = latest[line & set_mask];
    const std::uint64_t after = latest_after(before, key);
    latest[line & set_mask] = after;
    count += static_cast<std::size_t>(after != before);
  }
  return count;
}

void RepeatFilter::forget_sets_of(const Reference& reference) {
  const std::uint64_t first = reference.address >> offset_bits_;
  const std::uint64_t lines =
      reference.is_access() ? (reference.last_byte() >> offset_bits_) - first + 1 : 1;
  if (reference.size == 0 || lines >= latest_.size()) {
    std::ranges::fill(latest_, kNoLine);
    return;
  }
  for (std::uint64_t line = first; line < first + lines; ++line) {
    latest_[line & (latest_.size() - 1)] = kNoLine;
  }
}

}  // namespace dicecache
