#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <utility>

#include "sim/core/outcome.hpp"
#include "sim/core/reference.hpp"
#include "sim/engine/levels/hierarchy.hpp"
#include "sim/engine/line_access.hpp"
#include "sim/engine/line_store.hpp"

namespace dicecache {

/// A batch as one cache sees it.
struct SiftedAccesses {
  std::span<const LineAccess> accesses;
  /// For each, the place of its reference in the batch.
  const std::uint16_t* origins = nullptr;
  /// Accesses that were left out, as hits that change nothing.
  std::uint64_t repeats = 0;
  /// Among the two kinds together.
  std::uint64_t writes = 0;
  std::uint64_t in_background = 0;
};

/// One cache of a hierarchy at work: it serves references, and tells what it asks of the next level
/// by calling send(reference, program counter).
class Level {
 public:
  /// About what holds the requests that it has sent.
  static constexpr std::uint64_t kBufferBytes = std::uint64_t{1} << 18U;

  /// Under its own policy.
  Level(const LevelConfig& config, MissOrder order, EventSink on_event = {});
  /// With its lines placed by `store`.
  Level(const CacheConfig& cache, MissOrder order, std::unique_ptr<LineStore> store);

  static std::uint64_t memory_bytes(const ControllerConfig& config);

  const CacheConfig& cache() const { return cache_; }
  RefFilter refs() const { return refs_; }
  bool gives_events() const { return static_cast<bool>(on_event_); }

  /// Whether accesses to the line that their set served last may be left out.
  bool ignores_repeats() const { return ignores_repeats_; }

  /// Makes even a write of a whole line read it first, so that the levels outside come to hold it.
  void always_refill() { always_refills_ = true; }

  /// Serves a read, write or fetch.
  template <class Send>
  void access(const Reference& reference, std::uint64_t counter, const Send& send) {
    access(reference, counter, send, [](const Departure& /*victim*/) { return false; });
  }

  /// `recall` is shown each victim before anything is sent, and says whether that made it dirty.
  template <class Send, class Recall>
  void access(const Reference& reference, std::uint64_t counter, const Send& send,
              const Recall& recall) {
    for_each_line(reference, offset_bits_, [&](std::uint64_t number) {
      const std::uint64_t line = number << offset_bits_;
      const bool is_write = reference.kind == RefKind::kWrite;
      traffic_.writes += is_write ? 1 : 0;
      traffic_.background_accesses += reference.in_background ? 1 : 0;
      leaving_.clear();
      const Placement placed = store_->access(line, is_write, counter, leaving_);
      for (Departure& victim : leaving_) {
        if (recall(victim) && !std::exchange(victim.dirty, true)) {
          ++writebacks_taken_over_;
        }
      }
      if (on_event_) {
        tell(line, is_write, placed, counter);
      }
      if (!placed.hit || cache_.write_through) {
        follow_up(part_in(line, reference), placed, leaving_, counter, send);
      }
    });
  }

  /// The quicker way to serve many accesses, which gives no events: place_all(), and then
  /// follow_next() for as long as next_origin() has a value. The accesses must last until then.
  void place_all(const SiftedAccesses& sifted, Batch origins);

  static constexpr std::uint32_t kNoOrigin = ~std::uint32_t{0};
  std::uint32_t next_origin() const {
    return followed_ < log_.entries.size() ? sifted_.origins[log_.entries[followed_].place]
                                           : kNoOrigin;
  }

  template <class Send>
  void follow_next(Batch origins, const Send& send) {
    const std::uint32_t start = followed_ == 0 ? 0 : log_.entries[followed_ - 1].victims_end;
    const MissLog::Entry& entry = log_.entries[followed_++];
    const LineAccess& access = sifted_.accesses[entry.place];
    const std::size_t origin = sifted_.origins[entry.place];
    follow_up(part_in(cache_.line_address(access.tag, access.set), origins[origin]), entry.placed,
              std::span(log_.victims).subspan(start, entry.victims_end - start),
              origins.program_counter(origin), send);
  }

  /// Serves a request to write back or invalidate, but does not pass that on.
  template <class Send>
  void maintain(const Reference& request, const Send& send) {
    apply(request);
    send_dirty_lines(leaving_, send);
  }

  /// Drops the lines in so many bytes, which have left a level further out. Says whether any was
  /// dirty, or on its way out and not yet written.
  bool surrender(std::uint64_t first, std::uint32_t bytes);

  void restart_counts();
  LevelCounts counts() const;

 private:
  void tell(std::uint64_t line, bool is_write, Placement placed, std::uint64_t counter);
  void apply(const Reference& request);

  Reference part_in(std::uint64_t line, const Reference& reference) const {
    const std::uint64_t first = std::max(line, reference.address);
    const std::uint64_t last = std::min(line + (cache_.line_bytes - 1), reference.last_byte());
    return {first, static_cast<std::uint32_t>(last - first + 1), reference.kind,
            reference.in_background};
  }

  template <class Send>
  void follow_up(const Reference& part, Placement placed, std::span<Departure> victims,
                 std::uint64_t counter, const Send& send) {
    const bool is_write = part.kind == RefKind::kWrite;
    const bool is_held = placed.way != Placement::kNowhere;
    const bool replaces_line = is_write && part.size == cache_.line_bytes && !always_refills_;
    if (order_ == MissOrder::kWritebackFirst) {
      send_dirty_lines(victims, send);
    }
    if (!placed.hit && is_held && !replaces_line) {
      ++traffic_.refills;
      traffic_.background_refills += part.in_background ? 1 : 0;
      send(Reference{cache_.line_address(part.address), cache_.line_bytes,
                     is_write ? RefKind::kRead : part.kind, part.in_background},
           counter);
    }
    send_dirty_lines(victims, send);
    if (is_write && (cache_.write_through || !is_held)) {
      send_write(part, counter, send);
    }
  }

  template <class Send>
  void send_dirty_lines(std::span<Departure> departures, const Send& send) {
    for (Departure& departure : departures) {
      if (std::exchange(departure.dirty, false)) {
        send_write({departure.line, cache_.line_bytes, RefKind::kWrite}, 0, send);
      }
    }
  }

  template <class Send>
  void send_write(const Reference& write, std::uint64_t counter, const Send& send) {
    traffic_.bytes_sent += write.size;
    send(Reference{write.address, write.size, write.kind, true}, counter);
  }

  CacheConfig cache_;
  unsigned offset_bits_;
  RefFilter refs_ = RefFilter::kAll;
  MissOrder order_;
  bool ignores_repeats_ = false;
  bool reads_counters_ = false;
  bool always_refills_ = false;
  std::unique_ptr<LineStore> store_;
  EventSink on_event_;
  /// Those of the latest step. Each stays dirty until it is sent.
  Departures leaving_;
  SiftedAccesses sifted_;
  /// Theirs, if the policy reads them.
  std::vector<std::uint64_t> counters_;
  MissLog log_;
  std::size_t followed_ = 0;
  /// Without the store's counts.
  LevelCounts traffic_;
  std::uint64_t repeats_ = 0;
  /// With inclusion: those that it made for a level inside, and that one outside made for it.
  std::uint64_t writebacks_taken_over_ = 0;
  std::uint64_t writebacks_handed_over_ = 0;
  std::uint64_t bits_told_ = 0;
};

}  // namespace dicecache
