#include "sim/engine/fast/narrow_store.hpp"

#include "sim/engine/fast/access_loop.hpp"

namespace dicecache {
namespace {

class NarrowStore final : public LineStore {
 public:
  NarrowStore(const ControllerConfig& config, std::uint64_t seed)
      : cache_{ClocklessCache(config, seed), {}} {}

  Placement access(std::uint64_t line, bool is_write, std::uint64_t program_counter,
                   Departures& evicted) override {
    const Policy& policy = cache_.policy();
    const std::uint32_t set = config().set_of(line);
    const std::uint64_t tag = config().tag_of(line);
    if (const WayMask found = match_(cache_.lines().tags(), {tag, set, is_write}); found != 0) {
      cache_.lines().count_hits(1);
      cache_.hit(policy, {set, tag, program_counter}, lowest_one(found), is_write);
      return {.way = lowest_one(found), .hit = true};
    }
    cache_.lines().count_miss(set, tag, is_write);
    if (!cache_.allocates(is_write)) {
      return {};
    }
    const unsigned way = cache_.choose_way(policy, set, tag, program_counter);
    list_departures(cache_.lines(), set, cache_.leaving(set, way), evicted);
    cache_.fill(set, tag, is_write, way);
    return {.way = way};
  }

  void access_all(const CacheConfig& cache, LineAccesses accesses, MissLog& log) override {
    if (cache.write_through) {
      LineStore::access_all(cache, accesses, log);
    } else {
      cache_.log = &log;
      serve_(cache_, accesses);
    }
  }

  void write_back(std::optional<std::uint64_t> line, Departures& cleaned) override {
    const TagArray& tags = cache_.lines().tags();
    if (line) {
      const std::uint32_t set = config().set_of(*line);
      list_departures(cache_.lines(), set,
                      tags.match(set, config().tag_of(*line)) & tags.dirty(set), cleaned);
    } else {
      for (std::uint32_t set = 0; set < config().sets; ++set) {
        list_departures(cache_.lines(), set, tags.dirty(set), cleaned);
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
    const Departure departure = departure_from(cache_.lines(), set, lowest_one(found));
    cache_.maintain(true, false, line);
    return departure;
  }

  void remove_all() override { cache_.maintain(true, true, 0); }

  std::uint64_t random_bits() const override { return cache_.random_bits(); }
  void restart_counts() override { cache_.restart_counts(); }
  Counts counts() const override { return cache_.counts(); }

 private:
  const CacheConfig& config() const { return cache_.lines().config(); }

  FastCache cache_;
  AccessLoop serve_ = access_loop_for(cache_);
  TagMatcher match_ = best_tag_matcher();
};

}  // namespace

std::unique_ptr<LineStore> make_narrow_store(const ControllerConfig& config, std::uint64_t seed) {
  return std::make_unique<NarrowStore>(config, seed);
}

}  // namespace dicecache
