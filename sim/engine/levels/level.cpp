#include "sim/engine/levels/level.hpp"

#include <optional>

#include "sim/engine/engine.hpp"
#include "sim/engine/fast/key_queue.hpp"
#include "sim/engine/fast/narrow_store.hpp"
#include "sim/engine/wide/wide_store.hpp"

namespace dicecache {
namespace {

std::unique_ptr<LineStore> make_store(const ControllerConfig& config, std::uint64_t seed) {
  if (config.cache.is_wide()) {
    return make_wide_store(config, seed);
  }
  return make_narrow_store(config, seed);
}

}  // namespace

Level::Level(const LevelConfig& config, MissOrder order, EventSink on_event)
    : Level(config.controller.cache, order, make_store(config.controller, config.seed)) {
  const auto& [cache, policy, rng] = config.controller;
  refs_ = config.refs;
  const PolicyTraits traits = profile_of(policy, cache, rng).traits;
  ignores_repeats_ = !on_event && KeyQueue::can_drop_repeats(cache) && traits.may_skip_repeats();
  reads_counters_ = traits.reads_program_counters;
  on_event_ = std::move(on_event);
  bits_told_ = store_->random_bits();
}

Level::Level(const CacheConfig& cache, MissOrder order, std::unique_ptr<LineStore> store)
    : cache_(cache), offset_bits_(cache.offset_bits()), order_(order), store_(std::move(store)) {}

std::uint64_t Level::memory_bytes(const ControllerConfig& config) {
  const CacheConfig& cache = config.cache;
  return kBufferBytes + profile_of(config.policy, cache, config.rng).state_bytes +
         (cache.is_wide() ? WideLines::memory_bytes(cache)
                          : 8 * (cache.lines() + (std::uint64_t{3} * cache.sets)));
}

void Level::place_all(const SiftedAccesses& sifted, Batch origins) {
  repeats_ += sifted.repeats;
  traffic_.writes += sifted.writes;
  traffic_.background_accesses += sifted.in_background;
  sifted_ = sifted;
  followed_ = 0;
  log_.entries.clear();
  log_.victims.clear();
  counters_.resize(reads_counters_ ? sifted.accesses.size() : 0);
  for (std::size_t place = 0; place < counters_.size(); ++place) {
    counters_[place] = origins.program_counter(sifted.origins[place]);
  }
  store_->access_all(cache_, {sifted.accesses, reads_counters_ ? counters_.data() : nullptr}, log_);
}

void Level::tell(std::uint64_t line, bool is_write, Placement placed, std::uint64_t counter) {
  AccessEvent event = describe_placement(cache_, line, is_write, placed, leaving_);
  event.bits_drawn = store_->random_bits() - std::exchange(bits_told_, store_->random_bits());
  event.program_counter = counter;
  on_event_(event);
}

void Level::apply(const Reference& request) {
  leaving_.clear();
  const std::optional<std::uint64_t> line =
      request.size == 0 ? std::nullopt : std::optional(cache_.line_address(request.address));
  if (request.kind == RefKind::kWriteBack) {
    store_->write_back(line, leaving_);
  } else if (line) {
    store_->remove(*line);
  } else {
    store_->remove_all();
  }
}

bool Level::surrender(std::uint64_t first, std::uint32_t bytes) {
  bool was_dirty = false;
  for (std::uint64_t offset = 0; offset < bytes; offset += cache_.line_bytes) {
    if (const auto dropped = store_->remove(cache_.line_address(first + offset))) {
      ++traffic_.back_invalidations;
      was_dirty = was_dirty || dropped->dirty;
    }
  }
  for (Departure& departure : leaving_) {
    if (departure.line - first < bytes && std::exchange(departure.dirty, false)) {
      ++writebacks_handed_over_;
      was_dirty = true;
    }
  }
  return was_dirty;
}

void Level::restart_counts() {
  store_->restart_counts();
  traffic_ = {};
  repeats_ = writebacks_taken_over_ = writebacks_handed_over_ = bits_told_ = 0;
}

LevelCounts Level::counts() const {
  LevelCounts level = traffic_;
  level.counts = store_->counts();
  level.counts.hits += repeats_;
  level.counts.writebacks += writebacks_taken_over_;
  level.counts.writebacks -= writebacks_handed_over_;
  return level;
}

}  // namespace dicecache
