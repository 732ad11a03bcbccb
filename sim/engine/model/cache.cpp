#include "sim/engine/model/cache.hpp"

#include <algorithm>
#include <utility>

namespace dicecache {
namespace {

bool must_follow_misses(const CacheSetup& setup) {
  const bool flags_tell_all =
      is_conventional(setup.config) && setup.config.line_bytes >= kShortestFlaggedLine;
  return !setup.shortcuts.batches || setup.role.has_next_level ||
         (setup.role.is_reported && !flags_tell_all);
}

}  // namespace

LineSplitter::Rules CacheSetup::splitting() const {
  using enum LineSplitter::Detail;
  const bool needs_origins =
      must_follow_misses(*this) || role.reads_program_counters || role.refs != RefFilter::kAll;
  const LineSplitter::Detail without_origins = role.is_reported ? kTraffic : kWrites;
  return {.line_bytes = config.line_bytes,
          .detail = needs_origins ? kOrigins : without_origins,
          .sets = shortcuts.drops_repeats ? LineSplitter::sets_for_repeats(config) : 0,
          .keeps_writes = config.write_through && role.has_next_level,
          .has_all_flags = role.is_reported && !must_follow_misses(*this),
          .refs = role.refs};
}

Cache::Cache(CacheSetup setup)
    : setup_(std::move(setup)),
      splitter_(setup_.splitting()),
      follows_misses_(must_follow_misses(setup_)) {}

[[gnu::flatten]] void Cache::access(const Reference& reference, std::uint64_t program_counter) {
  for_each_part(reference, config().line_bytes, [&](const Reference& part) {
    const auto access = LineAccess::to(config().index_map(), part.address,
                                       part.kind == RefKind::kWrite, program_counter);
    const std::uint64_t bits_before = setup_.on_event ? random_bits() : 0;
    splitter_.demand().add(part);
    leaving_.clear();
    const Placement placed = place(access);
    for (Eviction& victim : leaving_) {
      if (recall && recall(victim.address) && !std::exchange(victim.dirty, true)) {
        ++tallies_.writebacks_moved;
      }
    }
    if (setup_.on_event) {
      tell(access, placed, random_bits() - bits_before);
    }
    if (!placed.hit || config().write_through) {
      follow_up(part, placed, program_counter);
    }
  });
}

[[gnu::noinline]] void Cache::tell(const LineAccess& access, Placement placed,
                                   std::uint64_t bits_drawn) const {
  const auto victim = std::ranges::find(leaving_, placed.way, &Eviction::way);
  const bool evicts = victim != leaving_.end();
  setup_.on_event({.line_address = config().line_address(access.tag, access.set),
                   .is_write = access.is_write,
                   .hit = placed.hit,
                   .set = access.set,
                   .way = placed.way != kNoWay ? std::optional(placed.way) : std::nullopt,
                   .victim = evicts ? std::optional(victim->address) : std::nullopt,
                   .bits_drawn = bits_drawn,
                   .program_counter = access.program_counter,
                   .victim_dirty = evicts && victim->dirty});
}

std::size_t Cache::serve(Batch batch, std::size_t start) {
  const std::size_t stop = splitter_.split(batch, start);
  batch_ = batch;
  program_counters_ = setup_.role.reads_program_counters ? batch.program_counters() : nullptr;
  followed_ = 0;
  place_all(splitter_.keys());
  pass_writes_before(splitter_.keys().size());
  return stop;
}

[[gnu::noinline, gnu::flatten]] void Cache::follow_miss(std::size_t place, std::uint32_t way) {
  pass_writes_before(place);
  follow_key(place, {.way = way});
  leaving_.clear();
}

/// The loop tells only of misses, so the hits that write through are caught up with here.
void Cache::pass_writes_before(std::size_t place) {
  if (config().write_through && send) {
    for (std::size_t hit = followed_; hit < place; ++hit) {
      if ((splitter_.keys()[hit] & kWriteFlag) != 0) {
        follow_key(hit, {.way = 0, .hit = true});
      }
    }
  }
  followed_ = place + 1;
}

void Cache::follow_key(std::size_t place, Placement placed) {
  origin_ = splitter_.origins()[place];
  follow_up(part_in(splitter_.keys()[place], config().line_bytes, batch_[origin_]), placed,
            batch_.program_counter(origin_));
}

[[gnu::noinline, gnu::flatten]] void Cache::follow_up(const Reference& part, Placement placed,
                                                      std::uint64_t program_counter) {
  const bool is_write = part.kind == RefKind::kWrite;
  if (!placed.hit && placed.way != kNoWay) {
    const LineKey flags =
        flags_of(part, config().line_bytes) & ~(setup_.role.is_included ? kWholeLineFlag : 0);
    ++tallies_.fills[flags];
    if (setup_.role.miss_order == MissOrder::kWritebackFirst) {
      send_dirty_lines();
    }
    if (send && (flags & kWholeLineFlag) == 0) {
      send({config().line_address(part.address), config().line_bytes,
            is_write ? RefKind::kRead : part.kind, part.in_background},
           program_counter);
    }
    send_dirty_lines();
  }
  if (is_write && (config().write_through || placed.way == kNoWay)) {
    tallies_.bytes_passed += config().write_through ? 0 : part.size;
    if (send) {
      send({part.address, part.size, RefKind::kWrite, true}, program_counter);
    }
  }
}

void Cache::send_dirty_lines() {
  for (Eviction& line : leaving_) {
    if (std::exchange(line.dirty, false) && send) {
      send({line.address, config().line_bytes, RefKind::kWrite, true}, 0);
    }
  }
}

void Cache::maintain(const Reference& request) {
  const auto line = LineAccess::to(config().index_map(), request.address);
  splitter_.forget(request);
  leaving_.clear();
  if (request.kind == RefKind::kWriteBack) {
    write_back(request.size == 0 ? nullptr : &line);
  } else if (request.size == 0) {
    remove_all();
  } else {
    remove(line);
  }
  send_dirty_lines();
  leaving_.clear();
}

bool Cache::surrender(std::uint64_t first, std::uint32_t bytes) {
  bool was_dirty = false;
  for (std::uint64_t offset = 0; offset < bytes; offset += config().line_bytes) {
    if (const std::optional<bool> dirty =
            remove(LineAccess::to(config().index_map(), first + offset))) {
      ++tallies_.back_invalidations;
      was_dirty = was_dirty || *dirty;
    }
  }
  for (Eviction& line : leaving_) {
    if (line.address - first < bytes && std::exchange(line.dirty, false)) {
      --tallies_.writebacks_moved;
      was_dirty = true;
    }
  }
  return was_dirty;
}

void Cache::restart_counts() {
  restart_placing_counts();
  splitter_.demand() = {};
  tallies_ = {};
}

LevelCounts Cache::counts() const {
  Counts counts = placing_counts();
  counts.writebacks += static_cast<std::uint64_t>(tallies_.writebacks_moved);
  LevelCounts level = splitter_.demand().traffic_of(config(), counts, tallies_.fills);
  level.bytes_sent += tallies_.bytes_passed;
  level.back_invalidations = tallies_.back_invalidations;
  return level;
}

Shortcuts Cache::shortcuts_taken() const {
  return {.batches = batch_.data() != nullptr, .drops_repeats = splitter_.has_dropped_any()};
}

}  // namespace dicecache
