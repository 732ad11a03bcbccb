#include "sim/engine/levels/repeat_sieve.hpp"

#include <algorithm>

#include "sim/engine/fast/access_queue.hpp"

namespace dicecache {
namespace {

constexpr unsigned kTallyBits = 16;

std::uint64_t tally_of(RefKind kind, std::uint64_t tallies) {
  return (tallies >> (kTallyBits * static_cast<unsigned>(kind))) & low_bits(kTallyBits);
}

}  // namespace

RepeatSieve::Lane RepeatSieve::lane_for(RefKind kind, const Level& level,
                                        std::vector<AccessKey>& latest) {
  const CacheConfig& cache = level.cache();
  const bool is_write = kind == RefKind::kWrite;
  const bool keeps_all = !level.ignores_repeats() || (is_write && cache.write_through);
  latest.resize(level.ignores_repeats() ? AccessQueue::sets_for_repeats(cache) : 1, kNoLine);
  return {.latest = latest.data(),
          .set_mask = latest.size() - 1,
          .offset_bits = cache.offset_bits(),
          .write_flag = static_cast<std::uint16_t>(is_write),
          .keeps_all = static_cast<std::uint16_t>(keeps_all),
          .tally = bit(kTallyBits * static_cast<unsigned>(kind))};
}

RepeatSieve::RepeatSieve(Level& instructions, Level& data)
    : instructions_(&instructions),
      data_(&data),
      lanes_{lane_for(RefKind::kRead, data, latest_data_),
             lane_for(RefKind::kWrite, data, latest_data_),
             lane_for(RefKind::kFetch, instructions,
                      &instructions == &data ? latest_data_ : latest_instructions_)} {}

// With no branch on the kind or on a repeat, since both come irregularly.
std::size_t RepeatSieve::sift(Batch batch) {
  const std::size_t most = std::min(batch.size(), kCapacity);
  std::uint64_t tallies = 0;
  std::size_t size = 0;
  std::size_t index = 0;
  for (; index < most && batch[index].is_access(); ++index) {
    const Reference& reference = batch[index];
    const Lane& lane = lanes_[static_cast<std::size_t>(reference.kind)];
    const auto changes_set = [&lane](std::uint64_t line) {
      AccessKey& latest = lane.latest[line & lane.set_mask];
      const AccessKey before = latest;
      latest = latest_after(before, (2 * line) + lane.write_flag);
      return static_cast<std::size_t>(latest != before);
    };
    const std::uint64_t line = reference.address >> lane.offset_bits;
    const std::uint64_t last = reference.last_byte() >> lane.offset_bits;
    kept_[size] = static_cast<std::uint16_t>(index);
    if (last == line) [[likely]] {
      size += changes_set(line) | lane.keeps_all;
    } else if (last == line + 1) {
      changes_set(line);
      changes_set(last);
      ++size;
    } else {
      break;
    }
    tallies += lane.tally;
  }
  size_ = size;
  for (const std::size_t place : kept()) {
    tallies -= lanes_[static_cast<std::size_t>(batch[place].kind)].tally;
  }
  data_->count_repeats(tally_of(RefKind::kRead, tallies), tally_of(RefKind::kWrite, tallies));
  instructions_->count_repeats(tally_of(RefKind::kFetch, tallies), 0);
  return index;
}

void RepeatSieve::forget_sets_of(const Reference& reference) {
  for (const Lane& lane : std::span(lanes_).subspan(1)) {
    if (reference.size == 0) {
      std::fill_n(lane.latest, lane.set_mask + 1, kNoLine);
    } else {
      for_each_line({reference.address, reference.is_access() ? reference.size : 1},
                    lane.offset_bits,
                    [&](std::uint64_t line) { lane.latest[line & lane.set_mask] = kNoLine; });
    }
  }
}

}  // namespace dicecache
