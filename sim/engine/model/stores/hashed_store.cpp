#include "sim/engine/model/stores/hashed_store.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace dicecache {

HashedStore::HashedStore(const CacheConfig& config)
    : config_(config),
      lines_(config.lines()),
      buckets_(std::bit_ceil(config.lines()) * 2),
      chains_(config.lines()),
      empty_(config.lines()),
      dirty_(config.lines()) {
  remove_all();
}

std::uint32_t HashedStore::find(const LineAccess& access) const {
  const std::uint64_t line = config_.line_address(access.tag, access.set);
  std::uint32_t slot = buckets_[bucket_of(line)];
  while (slot != kNoSlot && lines_[slot] != line) {
    slot = chains_[slot];
  }
  return slot == kNoSlot ? kNoWay : slot - slot_at(access.set, 0);
}

std::uint32_t HashedStore::lowest_empty_way(std::uint32_t set) const {
  const std::size_t way = empty_.first_from(slot_at(set, 0)) - slot_at(set, 0);
  return way < config_.ways ? static_cast<std::uint32_t>(way) : kNoWay;
}

void HashedStore::touch(const LineAccess& access, std::uint32_t way) {
  if (access.is_write && !config_.write_through) {
    dirty_.insert(slot_at(access.set, way));
  }
}

void HashedStore::fill(const LineAccess& access, std::uint32_t way, bool /*flushes_set*/,
                       Evictions* evicted) {
  const std::uint32_t slot = slot_at(access.set, way);
  if (!empty_.contains(slot)) {
    const bool was_dirty = remove(access.set, way);
    ++evictions_;
    writebacks_ += was_dirty ? 1 : 0;
    if (evicted != nullptr) {
      evicted->push_back({.address = lines_[slot], .way = way, .dirty = was_dirty});
    }
  }
  lines_[slot] = config_.line_address(access.tag, access.set);
  chains_[slot] = std::exchange(buckets_[bucket_of(lines_[slot])], slot);
  empty_.erase(slot);
  touch(access, way);
}

void HashedStore::write_back(std::uint32_t set, std::uint32_t way, Evictions* cleaned) {
  if (const std::uint32_t slot = slot_at(set, way); dirty_.contains(slot)) {
    ++writebacks_;
    dirty_.erase(slot);
    if (cleaned != nullptr) {
      cleaned->push_back({.address = lines_[slot], .way = way, .dirty = true});
    }
  }
}

void HashedStore::write_back_all(Evictions* cleaned) {
  for (auto slot = dirty_.first_from(0); slot != BitTree::kNone; slot = dirty_.first_from(slot)) {
    write_back(static_cast<std::uint32_t>(slot / config_.ways),
               static_cast<std::uint32_t>(slot % config_.ways), cleaned);
  }
}

bool HashedStore::remove(std::uint32_t set, std::uint32_t way) {
  const std::uint32_t slot = slot_at(set, way);
  const bool was_dirty = dirty_.contains(slot);
  std::uint32_t* link = &buckets_[bucket_of(lines_[slot])];
  while (*link != slot) {
    link = &chains_[*link];
  }
  *link = chains_[slot];
  empty_.insert(slot);
  dirty_.erase(slot);
  return was_dirty;
}

void HashedStore::remove_all() {
  std::ranges::fill(buckets_, kNoSlot);
  dirty_.clear();
  for (std::size_t slot = 0; slot < lines_.size(); ++slot) {
    empty_.insert(slot);
  }
}

void HashedStore::add_counts(Counts& counts) const {
  counts.evictions = evictions_;
  counts.writebacks = writebacks_;
  for (auto slot = dirty_.first_from(0); slot != BitTree::kNone;
       slot = dirty_.first_from(slot + 1)) {
    ++counts.dirty_at_end;
  }
}

}  // namespace dicecache
