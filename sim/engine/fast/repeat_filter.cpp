#include "sim/engine/fast/repeat_filter.hpp"

#include <algorithm>
#include <cstring>

#include "sim/engine/fast/vector_steps.hpp"

namespace dicecache {

std::size_t RepeatFilter::copy_all_but_repeats(Batch batch, Reference* kept) {
  const unsigned offset_bits = offset_bits_;
  const std::uint64_t offsets = low_bits(offset_bits);
  const std::uint64_t set_mask = latest_.size() - 1;
  AccessKey* const latest = latest_.data();
  Reference* end = kept;
  for (const Reference& reference : batch) {
    const auto [address, size, kind, in_background] = reference;
    std::memcpy(end, &reference, sizeof reference);
    if (kind > RefKind::kFetch || (address & offsets) + size - 1 > offsets) [[unlikely]] {
      forget_sets_of(reference);
      ++end;
      continue;
    }
    const AccessKey key = (address & ~offsets) | (static_cast<AccessKey>(kind) & kWriteFlag);
    end += is_new_in_set(latest[(address >> offset_bits) & set_mask], key) ? 1 : 0;
  }
  return static_cast<std::size_t>(end - kept);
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
