#include "sim/engine/accel/lanes/seed_lanes.hpp"

#include <algorithm>
#include <vector>

#include "hw/rng/entropy_meter.hpp"
#include "sim/engine/accel/lanes/lane_store.hpp"
#include "sim/engine/accel/lanes/short_tags.hpp"

namespace dicecache {
namespace {

std::size_t lanes_for(std::size_t seeds, const LaneLoop& loop) {
  return seeds + ((0 - seeds) % loop.width);
}

LaneLoop narrower_loop() {
  return lane_loop_for(std::min(instruction_set(), InstructionSet::kAvx2));
}

/// Wider vectors are quicker, but their spare lanes take memory.
LaneLoop loop_for(std::size_t seeds) {
  const LaneLoop widest = lane_loop_for(instruction_set());
  const LaneLoop narrower = narrower_loop();
  return 5 * lanes_for(seeds, widest) <= 6 * lanes_for(seeds, narrower) ? widest : narrower;
}

std::size_t rows_in_block(const LaneForm& form) {
  return LaneStore::kFirstTag + form.entries() + form.cleared_state.size();
}

std::size_t tallies_for(const LaneForm& form) { return LaneStore::kFirstDraw + form.entries() + 1; }

/// The spare lanes repeat a seed, so that they miss only where another lane does.
std::vector<std::uint64_t> seeds_of_lanes(std::span<const std::uint64_t> seeds) {
  std::vector<std::uint64_t> all(lanes_for(seeds.size(), loop_for(seeds.size())), seeds.back());
  std::ranges::copy(seeds, all.begin());
  return all;
}

class SeedLanes final : public MultiCacheKernel {
 public:
  SeedLanes(const ControllerConfig& config, const LaneForm& form,
            std::span<const std::uint64_t> seeds)
      : cache_(config.cache),
        loop_(loop_for(seeds.size())),
        store_{.dice = LaneDice(config.rng, seeds_of_lanes(seeds), form.entries()),
               .form = form,
               .lanes = lanes_for(seeds.size(), loop_)},
        rng_(config.rng),
        totals_(seeds.size(), std::vector<std::uint64_t>(tallies_for(form))),
        bits_before_(seeds.size()) {
    store_.rows.resize(config.cache.sets * store_.lanes * rows_in_block(form));
    store_.tallies.resize(tallies_for(form));
    clear_sets();
  }

  void serve(std::span<const LineKey> keys) override {
    std::uint64_t tag_bits = 0;
    accesses_.resize(keys.size());
    std::ranges::transform(keys, accesses_.begin(), [&](LineKey key) {
      const std::uint64_t tag = tags_.rename(cache_.tag_of(key));
      tag_bits |= tag;
      return LaneAccess{tag, cache_.set_of(key), static_cast<std::uint32_t>(key & kKeyFlags)};
    });
    if (tag_bits > UINT32_MAX) {
      store_.upper_tags.resize(cache_.sets * store_.lanes * store_.form.entries());
    }
    loop_.serve(store_, accesses_);
    untotalled_keys_ += keys.size();
    if (untotalled_keys_ >= kKeysBetweenTotals) {
      total_tallies();
    }
  }

  void maintain(const Reference& request) override {
    const bool invalidates = request.kind == RefKind::kInvalidate;
    if (request.size != 0) {
      const std::size_t set = cache_.set_of(request.address);
      const std::uint64_t tag = tags_.rename(cache_.tag_of(request.address));
      for (std::size_t lane = 0; lane < store_.lanes; ++lane) {
        clean(set, lane, ways_holding(set, lane, tag), invalidates);
      }
    } else if (invalidates) {
      clear_sets();
    } else {
      for_each_set_and_lane(
          [&](std::size_t set, std::size_t lane) { clean(set, lane, ~0U, false); });
    }
  }

  void restart_counts() override {
    total_tallies();
    for (std::size_t lane = 0; lane < totals_.size(); ++lane) {
      std::ranges::fill(totals_[lane], 0);
      bits_before_[lane] = store_.dice.bits_taken(lane);
    }
  }

  std::vector<KernelCounts> counts() override {
    total_tallies();
    std::vector<KernelCounts> all(store_.lanes);
    for_each_set_and_lane([&](std::size_t set, std::size_t lane) {
      all[lane].dirty_at_end += count_ones(word(set, lane, LaneStore::kDirty));
    });
    all.resize(totals_.size());
    for (std::size_t lane = 0; lane < all.size(); ++lane) {
      const std::vector<std::uint64_t>& totals = totals_[lane];
      KernelCounts& counts = all[lane];
      std::copy_n(totals.begin(), counts.misses.size(), counts.misses.begin());
      counts.evictions = totals[LaneStore::kEvictions];
      counts.writebacks = totals[LaneStore::kWritebacks];
      counts.random_bits = store_.dice.bits_taken(lane) - bits_before_[lane];
      EntropyMeter entropy(rng_);
      for (std::uint32_t range = 2; range <= store_.form.entries(); ++range) {
        entropy.add_draws(range, totals[LaneStore::kFirstDraw + range]);
      }
      counts.entropy_bits = entropy.bits();
    }
    return all;
  }

 private:
  /// Far fewer than would make a tally overflow.
  static constexpr std::size_t kKeysBetweenTotals = std::size_t{1} << 16U;

  /// Of a lane's word, in an array with so many rows to a block.
  std::size_t place(std::size_t set, std::size_t lane, std::size_t row, std::size_t rows) const {
    const std::size_t in_block = lane & (loop_.width - 1);
    return (((set * store_.lanes) + lane - in_block) * rows) + (row * loop_.width) + in_block;
  }

  std::uint32_t& word(std::size_t set, std::size_t lane, std::size_t row) {
    return store_.rows[place(set, lane, row, rows_in_block(store_.form))];
  }

  template <class Visit>
  void for_each_set_and_lane(const Visit& visit) const {
    for (std::size_t set = 0; set < cache_.sets; ++set) {
      for (std::size_t lane = 0; lane < store_.lanes; ++lane) {
        visit(set, lane);
      }
    }
  }

  void clear_sets() {
    const LaneForm& form = store_.form;
    for_each_set_and_lane([&](std::size_t set, std::size_t lane) {
      word(set, lane, LaneStore::kValid) = word(set, lane, LaneStore::kDirty) = 0;
      for (std::size_t index = 0; index < form.cleared_state.size(); ++index) {
        word(set, lane, LaneStore::kFirstTag + form.entries() + index) = form.cleared_state[index];
      }
    });
  }

  /// Valid or not.
  std::uint32_t ways_holding(std::size_t set, std::size_t lane, std::uint64_t tag) {
    std::uint32_t ways = 0;
    for (std::size_t way = 0; way < store_.form.ways; ++way) {
      const std::uint64_t upper =
          store_.upper_tags.empty()
              ? 0
              : store_.upper_tags[place(set, lane, way, store_.form.entries())];
      ways |= ((upper << 32U) | word(set, lane, LaneStore::kFirstTag + way)) == tag ? 1U << way : 0;
    }
    return ways;
  }

  void clean(std::size_t set, std::size_t lane, std::uint32_t ways, bool invalidates) {
    std::uint32_t& dirty = word(set, lane, LaneStore::kDirty);
    if (invalidates) {
      word(set, lane, LaneStore::kValid) &= ~ways;
    } else if (lane < totals_.size()) {
      totals_[lane][LaneStore::kWritebacks] += count_ones(dirty & ways);
    }
    dirty &= ~ways;
  }

  void total_tallies() {
    for (std::size_t tally = 0; tally < store_.tallies.size(); ++tally) {
      for (std::size_t lane = 0; lane < totals_.size(); ++lane) {
        totals_[lane][tally] += store_.tallies[tally][lane];
      }
      store_.tallies[tally] = {};
    }
    untotalled_keys_ = 0;
  }

  CacheConfig cache_;
  LaneLoop loop_;
  LaneStore store_;
  ShortTags tags_;
  std::vector<LaneAccess> accesses_;
  RngConfig rng_;
  /// By seed, and then as the store's tallies.
  std::vector<std::vector<std::uint64_t>> totals_;
  std::vector<std::uint64_t> bits_before_;
  std::size_t untotalled_keys_ = 0;
};

}  // namespace

std::unique_ptr<MultiCacheKernel> make_seed_lanes(const ControllerConfig& config,
                                                  const LaneForm& form,
                                                  std::span<const std::uint64_t> seeds) {
  return std::make_unique<SeedLanes>(config, form, seeds);
}

std::size_t narrowest_lanes() {
  constexpr std::size_t kFewestLanes = 4;
  return narrower_loop().width < kFewestLanes ? 0 : narrower_loop().width;
}

std::uint64_t seed_lanes_bytes(const CacheConfig& cache, const LaneForm& form, std::size_t seeds) {
  const std::size_t upper_rows = cache.tag_bits() > 32 ? form.entries() : 0;
  return std::uint64_t{cache.sets} * lanes_for(seeds, loop_for(seeds)) * sizeof(std::uint32_t) *
         (rows_in_block(form) + upper_rows);
}

}  // namespace dicecache
