#include "sim/engine/opt/next_uses.hpp"

#include <limits>

#include "hw/base/error.hpp"
#include "sim/engine/line_access.hpp"

namespace dicecache {

static_assert(sizeof(NextUses::Step) == 12);

void NextUses::append(Batch batch) {
  for (const Reference& reference : batch) {
    if (!reference.is_access()) {
      append_maintenance(reference);
      continue;
    }
    const Action action = reference.kind == RefKind::kWrite ? Action::kWrite : Action::kRead;
    for_each_line(reference, offset_bits_,
                  [&](std::uint64_t line) { append_access(line, action); });
  }
}

std::uint32_t NextUses::index_of(std::uint64_t line_number) {
  const auto [found, is_new] =
      line_indices_.try_emplace(line_number, static_cast<std::uint32_t>(lines_.size()));
  if (is_new) {
    if (lines_.size() == std::numeric_limits<std::uint32_t>::max()) {
      throw InputError("the trace touches 2^32 distinct lines, the limit for opt; leave opt out");
    }
    lines_.push_back({line_number, kNever});
  }
  return found->second;
}

void NextUses::append_access(std::uint64_t line_number, Action action) {
  const std::uint32_t index = index_of(line_number);
  std::uint64_t& last_use = lines_[index].last_use;
  if (last_use != kNever && last_use >= epoch_) {
    steps_[last_use].next_use = steps_.size() & kNever;
  }
  last_use = steps_.size();
  steps_.push_back({kNever, action, index});
}

void NextUses::append_maintenance(const Reference& reference) {
  const std::uint32_t index = index_of(reference.address >> offset_bits_);
  const bool whole_cache = reference.size == 0;
  if (reference.kind == RefKind::kWriteBack) {
    steps_.push_back({kNever, whole_cache ? Action::kWriteBackAll : Action::kWriteBack, index});
  } else if (whole_cache) {
    epoch_ = steps_.size();
    steps_.push_back({kNever, Action::kInvalidateAll, index});
  } else {
    lines_[index].last_use = kNever;
    steps_.push_back({kNever, Action::kInvalidate, index});
  }
}

}  // namespace dicecache
