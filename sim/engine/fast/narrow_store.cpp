#include "sim/engine/fast/narrow_store.hpp"

#include <utility>

#include "hw/parts/clockless_cache.hpp"
#include "hw/policy/lru.hpp"
#include "sim/engine/fast/access_loop.hpp"

namespace dicecache {
namespace {

template <class ConcretePolicy>
class NarrowStore final : public LineStore {
 public:
  explicit NarrowStore(ClocklessCache cache) : cache_(std::move(cache)) {}

  Placement access(std::uint64_t line, bool is_write, Departures& evicted) override {
    const auto& policy = static_cast<const ConcretePolicy&>(cache_.policy());
    const std::uint32_t set = config().set_of(line);
    const std::uint64_t tag = config().tag_of(line);
    if (const WayMask found = match_(cache_.lines().tags(), {tag, set, is_write}); found != 0) {
      cache_.lines().count_hits(1);
      cache_.hit(policy, set, lowest_one(found), is_write);
      return {.way = lowest_one(found), .hit = true};
    }
    cache_.lines().count_miss(set, tag, is_write);
    if (!cache_.allocates(is_write)) {
      return {};
    }
    const unsigned way = cache_.choose_way(policy, cache_.states()[set], set, tag);
    list(set, cache_.leaving(set, way), evicted);
    cache_.fill(set, tag, is_write, way);
    return {.way = way};
  }

  void write_back(std::optional<std::uint64_t> line, Departures& cleaned) override {
    const TagArray& tags = cache_.lines().tags();
    if (line) {
      const std::uint32_t set = config().set_of(*line);
      list(set, tags.match(set, config().tag_of(*line)) & tags.dirty(set), cleaned);
    } else {
      for (std::uint32_t set = 0; set < config().sets; ++set) {
        list(set, tags.dirty(set), cleaned);
      }
    }
    cache_.maintain(false, !line, line.value_or(0));
  }

  std::optional<Departure> remove(std::uint64_t line) override {
    const std::uint32_t set = config().set_of(line);
    const WayMask found = match_(cache_.lines().tags(), {config().tag_of(line), set, false});
    if (found == 0) {
      return std::nullopt;
    }
    const Departure departure = describe(set, lowest_one(found));
    cache_.maintain(true, false, line);
    return departure;
  }

  void remove_all() override { cache_.maintain(true, true, 0); }

  std::uint64_t random_bits() const override { return cache_.random_bits(); }
  void restart_counts() override { cache_.restart_counts(); }
  Counts counts() const override { return cache_.counts(); }

 private:
  const CacheConfig& config() const { return cache_.lines().config(); }

  Departure describe(std::uint32_t set, unsigned way) const {
    const TagArray& tags = cache_.lines().tags();
    return {.line = config().line_address(tags.tags(set)[way], set),
            .way = way,
            .dirty = has_bit(tags.dirty(set), way)};
  }

  void list(std::uint32_t set, WayMask ways, Departures& departures) const {
    for (; ways != 0; ways &= ways - 1) {
      departures.push_back(describe(set, lowest_one(ways)));
    }
  }

  ClocklessCache cache_;
  TagMatcher match_ = best_tag_matcher();
};

}  // namespace

std::unique_ptr<LineStore> make_narrow_store(const ControllerConfig& config, std::uint64_t seed) {
  ClocklessCache cache(config, seed);
  // The usual policy of the first level, which sees most of the accesses.
  if (dynamic_cast<const Lru*>(&cache.policy()) != nullptr) {
    return std::make_unique<NarrowStore<Lru>>(std::move(cache));
  }
  return std::make_unique<NarrowStore<Policy>>(std::move(cache));
}

}  // namespace dicecache
