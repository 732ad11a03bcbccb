#include "sim/engine/levels/sieve.hpp"

#include <algorithm>
#include <numeric>

#include "sim/engine/fast/key_queue.hpp"
#include "sim/engine/levels/dealing.hpp"

namespace dicecache {

Sieve::Sieve(const Level& instructions, const Level& data, bool drops_repeats)
    : shortest_line_(std::min(instructions.cache().line_bytes, data.cache().line_bytes)) {
  halves_[0].level = &data;
  halves_[1].level = &instructions == &data ? nullptr : &instructions;
  for (Half& half : std::span(halves_).first(is_split() ? 2 : 1)) {
    if (drops_repeats && half.level->ignores_repeats()) {
      half.latest.assign(KeyQueue::sets_for_repeats(half.level->cache()), kNoLine);
    }
    half.candidates.resize(DealtPlaces::kMost + DealtPlaces::kSlack);
    std::iota(half.candidates.begin(), half.candidates.end(), 0);
    half.accesses.resize(2 * DealtPlaces::kMost);
    half.origins.resize(2 * DealtPlaces::kMost);
  }
}

std::size_t Sieve::sift(Batch batch) {
  batch = batch.first(std::min(batch.size(), DealtPlaces::kMost));
  return is_split() || !halves_[0].latest.empty() ? deal(batch)
                                                  : cut(batch, batch.size(), halves_[0]);
}

// Most references are fetches from the line of the one before. Those go first, as that takes no
// table.
std::size_t Sieve::deal(Batch batch) {
  Half& data = halves_[0];
  Half& fetching = halves_[is_split() ? 1 : 0];
  DealtPlaces places{.data = data.candidates.data(),
                     .fetches = is_split() ? fetching.candidates.data() : nullptr};
  std::size_t dealt =
      deal_in_vectors(batch, shortest_line_,
                      fetching.latest.empty() ? 0 : fetching.level->cache().line_bytes, places);
  for (; dealt < batch.size() && is_plain(batch[dealt]); ++dealt) {
    (is_split() && batch[dealt].kind == RefKind::kFetch ? places.fetches[places.fetch_count++]
                                                        : places.data[places.data_count++]) =
        static_cast<std::uint16_t>(dealt);
  }
  cut(batch, places.data_count, data);
  if (is_split()) {
    cut(batch, places.fetch_count, fetching);
  }
  fetching.sifted.repeats += dealt - places.data_count - places.fetch_count;
  return dealt;
}

[[gnu::flatten]] std::size_t Sieve::cut(Batch batch, std::size_t candidates, Half& half) const {
  return half.latest.empty() ? cut<false>(batch, candidates, half)
                             : cut<true>(batch, candidates, half);
}

static_assert(RefKind::kRead == RefKind{0} && RefKind::kWrite == RefKind{1} &&
              RefKind::kFetch == RefKind{2});

// There is no branch on the kind or on a repeat, as both come irregularly.
template <bool kDropsRepeats>
std::size_t Sieve::cut(Batch batch, std::size_t candidates, Half& half) const {
  const CacheConfig& cache = half.level->cache();
  const unsigned offset_bits = cache.offset_bits();
  const unsigned set_bits = lowest_one(cache.sets);
  const std::uint64_t set_mask = low_bits(set_bits);
  const std::uint64_t keeps_writes = cache.write_through ? 1 : 0;
  const std::uint16_t* const places = half.candidates.data();
  AccessKey* const latest = half.latest.data();
  LineAccess* const accesses = half.accesses.data();
  std::uint16_t* const origins = half.origins.data();
  std::size_t taken = 0;
  std::size_t kept = 0;
  std::uint64_t second_lines = 0;
  std::uint64_t writes = 0;
  std::uint64_t in_background = 0;
  for (; taken < candidates && (kDropsRepeats || is_plain(batch[places[taken]])); ++taken) {
    const std::uint16_t origin = places[taken];
    const Reference& reference = batch[origin];
    const std::uint64_t is_write = static_cast<std::uint64_t>(reference.kind) & 1U;
    const std::uint64_t first = reference.address >> offset_bits;
    const std::uint64_t last = reference.last_byte() >> offset_bits;
    const auto take = [&](std::uint64_t line) {
      writes += is_write;
      in_background += !kDropsRepeats && reference.in_background ? 1 : 0;
      accesses[kept] = {line >> set_bits, static_cast<std::uint32_t>(line & set_mask),
                        is_write != 0};
      origins[kept] = origin;
      if constexpr (kDropsRepeats) {
        const AccessKey before = latest[line & set_mask];
        const AccessKey after = latest_after(before, (2 * line) + is_write);
        latest[line & set_mask] = after;
        kept += static_cast<std::uint64_t>(after != before) | (is_write & keeps_writes);
      } else {
        ++kept;
      }
    };
    take(first);
    if (last != first) [[unlikely]] {
      take(last);
      ++second_lines;
    }
  }
  spread_over_sets({accesses, kept}, cache.sets);
  half.sifted = {{accesses, kept}, origins, taken + second_lines - kept, writes, in_background};
  return taken;
}

void Sieve::forget_sets_of(const Reference& reference) {
  for (Half& half : halves_) {
    if (reference.size == 0 || half.latest.empty()) {
      std::ranges::fill(half.latest, kNoLine);
    } else {
      for_each_line({reference.address, reference.is_access() ? reference.size : 1},
                    half.level->cache().offset_bits(), [&](std::uint64_t line) {
                      half.latest[line & (half.latest.size() - 1)] = kNoLine;
                    });
    }
  }
}

}  // namespace dicecache
