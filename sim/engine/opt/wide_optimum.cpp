#include <numeric>
#include <vector>

#include "sim/engine/opt/offline_cache.hpp"
#include "sim/engine/wide/wide_lines.hpp"

namespace dicecache {
namespace {

/// Each step has a place: those of one set lie together, the latest first. A line is entered at the
/// place of its next use, so the first entry in a set is its victim, and no search grows with ways.
class WideOptimum final : public OfflineCache {
 public:
  WideOptimum(const CacheConfig& cache, const NextUses& uses)
      : uses_(&uses),
        lines_(cache),
        starts_(cache.sets),
        ways_(uses.steps().size()),
        awaited_(uses.steps().size()),
        dead_(cache.lines()) {
    for (const NextUses::Step& step : uses.steps()) {
      ++starts_[cache.set_of(uses.line_address(step))];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    places_.reserve(uses.steps().size());
    for (const NextUses::Step& step : uses.steps()) {
      places_.push_back(--starts_[cache.set_of(uses.line_address(step))]);
    }
  }

  void access(std::uint64_t index, const NextUses::Step& step, bool stays,
              AccessEvent* event) override {
    const std::uint64_t line = uses_->line_address(step);
    const std::uint32_t set = lines_.config().set_of(line);
    const bool is_write = step.action == NextUses::Action::kWrite;
    const std::optional<std::uint32_t> held = lines_.way_of(line);
    const std::uint32_t way = held ? *held : choose_way(set);
    departures_.clear();
    if (held) {
      awaited_.erase(places_[index]);
      lines_.hit(set, way, is_write);
    } else {
      lines_.count_miss(line, is_write);
      lines_.evict(set, way, departures_);
      lines_.fill(line, way, is_write);
      dead_.erase(first_slot(set) + way);
    }
    if (step.next_use == NextUses::kNever) {
      dead_.insert(first_slot(set) + way);
    } else if (!stays) {
      awaited_.insert(places_[step.next_use]);
      ways_[places_[step.next_use]] = way;
    }
    if (event != nullptr) {
      *event =
          describe_placement(lines_.config(), line, is_write, {way, held.has_value()}, departures_);
    }
  }

  // A line that is invalidated has no next use, so it is among the dead until its way is filled.
  void maintain(bool invalidates, bool whole_cache, std::uint64_t address) override {
    departures_.clear();
    if (!invalidates) {
      lines_.write_back(whole_cache ? std::nullopt : std::optional(address), departures_);
    } else if (whole_cache) {
      lines_.remove_all();
    } else {
      lines_.remove(address);
    }
  }

  void restart_counts() override { lines_.restart_counts(); }
  Counts counts() const override { return lines_.counts(); }

 private:
  std::size_t first_slot(std::uint32_t set) const {
    return std::size_t{set} * lines_.config().ways;
  }

  std::uint32_t choose_way(std::uint32_t set) {
    if (const std::optional<std::uint32_t> empty = lines_.lowest_empty_way(set)) {
      return *empty;
    }
    if (const std::size_t dead = dead_.first_from(first_slot(set)) - first_slot(set);
        dead < lines_.config().ways) {
      return static_cast<std::uint32_t>(dead);
    }
    const std::size_t place = awaited_.first_from(starts_[set]);
    awaited_.erase(place);
    return ways_[place];
  }

  const NextUses* uses_;
  WideLines lines_;
  /// By set, its first place.
  std::vector<std::uint64_t> starts_;
  /// By step.
  std::vector<std::uint64_t> places_;
  /// By place, the way of the line that is entered there.
  std::vector<std::uint32_t> ways_;
  BitTree awaited_;
  /// The slots whose lines are never used again.
  BitTree dead_;
  Departures departures_;
};

}  // namespace

std::unique_ptr<OfflineCache> make_wide_optimum(const CacheConfig& cache, const NextUses& uses) {
  return std::make_unique<WideOptimum>(cache, uses);
}

}  // namespace dicecache
