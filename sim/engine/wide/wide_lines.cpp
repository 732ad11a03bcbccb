#include "sim/engine/wide/wide_lines.hpp"

#include <algorithm>
#include <bit>

namespace dicecache {

WideLines::WideLines(const CacheConfig& config)
    : config_(config),
      lines_(config.lines()),
      buckets_(std::bit_ceil(config.lines()) * 2),
      chains_(config.lines()),
      empty_(config.lines()),
      dirty_(config.lines()) {
  remove_all();
}

std::uint32_t WideLines::slot_of(std::uint64_t line) const {
  std::uint32_t slot = buckets_[bucket_of(line)];
  while (slot != kNoSlot && lines_[slot] != line) {
    slot = chains_[slot];
  }
  return slot;
}

std::optional<std::uint32_t> WideLines::way_of(std::uint64_t line) const {
  const std::uint32_t slot = slot_of(line);
  return slot == kNoSlot ? std::nullopt : std::optional(slot % config_.ways);
}

std::optional<std::uint32_t> WideLines::lowest_empty_way(std::uint32_t set) const {
  const std::size_t way = empty_.first_from(slot_at(set, 0)) - slot_at(set, 0);
  return way < config_.ways ? std::optional(static_cast<std::uint32_t>(way)) : std::nullopt;
}

void WideLines::touch(std::uint32_t slot, bool is_write) {
  if (is_write && !config_.write_through) {
    dirty_.insert(slot);
  }
}

void WideLines::hit(std::uint32_t set, std::uint32_t way, bool is_write) {
  ++counts_.hits;
  touch(slot_at(set, way), is_write);
}

void WideLines::count_miss(std::uint64_t line, bool is_write) {
  ++(is_write ? counts_.write_misses : counts_.read_misses);
  counts_.miss_cost += config_.miss_costs.of(line);
}

Departure WideLines::describe(std::uint32_t slot) const {
  return {.line = lines_[slot], .way = slot % config_.ways, .dirty = dirty_.contains(slot)};
}

Departure WideLines::vacate(std::uint32_t slot) {
  const Departure departure = describe(slot);
  std::uint32_t* link = &buckets_[bucket_of(departure.line)];
  while (*link != slot) {
    link = &chains_[*link];
  }
  *link = chains_[slot];
  empty_.insert(slot);
  dirty_.erase(slot);
  return departure;
}

void WideLines::evict(std::uint32_t set, std::uint32_t way, Departures& evicted) {
  if (const std::uint32_t slot = slot_at(set, way); !empty_.contains(slot)) {
    ++counts_.evictions;
    counts_.writebacks += evicted.emplace_back(vacate(slot)).dirty ? 1U : 0U;
  }
}

void WideLines::fill(std::uint64_t line, std::uint32_t way, bool is_write) {
  const std::uint32_t slot = slot_at(config_.set_of(line), way);
  lines_[slot] = line;
  chains_[slot] = buckets_[bucket_of(line)];
  buckets_[bucket_of(line)] = slot;
  empty_.erase(slot);
  touch(slot, is_write);
}

void WideLines::clean(std::uint32_t slot, Departures& cleaned) {
  if (slot != kNoSlot && dirty_.contains(slot)) {
    ++counts_.writebacks;
    cleaned.push_back(describe(slot));
    dirty_.erase(slot);
  }
}

void WideLines::write_back(std::optional<std::uint64_t> line, Departures& cleaned) {
  if (line) {
    clean(slot_of(*line), cleaned);
    return;
  }
  for (auto slot = dirty_.first_from(0); slot != BitTree::kNone; slot = dirty_.first_from(slot)) {
    clean(static_cast<std::uint32_t>(slot), cleaned);
  }
}

std::optional<Departure> WideLines::remove(std::uint64_t line) {
  const std::uint32_t slot = slot_of(line);
  return slot == kNoSlot ? std::nullopt : std::optional(vacate(slot));
}

void WideLines::remove_all() {
  std::ranges::fill(buckets_, kNoSlot);
  dirty_.clear();
  for (std::size_t slot = 0; slot < lines_.size(); ++slot) {
    empty_.insert(slot);
  }
}

Counts WideLines::counts() const {
  Counts counts = counts_;
  for (auto slot = dirty_.first_from(0); slot != BitTree::kNone;
       slot = dirty_.first_from(slot + 1)) {
    ++counts.dirty_at_end;
  }
  return counts;
}

}  // namespace dicecache
