#include "sim/engine/opt/next_uses.hpp"

#include <limits>

#include "hw/base/error.hpp"
#include "sim/engine/model/line_key.hpp"

namespace dicecache {

static_assert(sizeof(NextUses::Step) == 12);

void NextUses::append(Batch batch) {
  for (const Reference& reference : batch) {
    if (!reference.is_access()) {
      append_maintenance(reference);
      continue;
    }
    for_each_part(reference, 1U << offset_bits_, [&](const Reference& part) {
      append_access(part.address >> offset_bits_, reference.kind);
    });
  }
}

void NextUses::rebuild(std::size_t first, std::span<Reference> references) const {
  auto step = steps_.begin() + static_cast<std::ptrdiff_t>(first);
  for (Reference& reference : references) {
    reference = {line_address(*step), step->is_for_all ? 0U : 1U, step->kind};
    ++step;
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

void NextUses::append_access(std::uint64_t line_number, RefKind kind) {
  const std::uint32_t index = index_of(line_number);
  std::uint64_t& last_use = lines_[index].last_use;
  if (last_use != kNever && last_use >= epoch_) {
    steps_[last_use].next_use = steps_.size() & kNever;
  }
  last_use = steps_.size();
  steps_.push_back({kNever, false, kind, index});
}

void NextUses::append_maintenance(const Reference& reference) {
  const std::uint32_t index = index_of(reference.address >> offset_bits_);
  if (reference.kind == RefKind::kInvalidate && reference.size == 0) {
    epoch_ = steps_.size();
  } else if (reference.kind == RefKind::kInvalidate) {
    lines_[index].last_use = kNever;
  }
  steps_.push_back({kNever, reference.size == 0, reference.kind, index});
}

}  // namespace dicecache
