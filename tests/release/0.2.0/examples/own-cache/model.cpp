// What bench.sv compares the RTL with, through DPI: the C++ policy, around a table of tags.
#include <cstdint>
#include <memory>
#include <vector>

#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"

namespace {

using namespace dicecache;

class Model {
 public:
  Model(const char* policy, const CacheConfig& cache, std::uint64_t seed)
      : cache_(cache),
        policy_(make_policy(policy, cache)),
        states_(policy_->layout(), cache.sets),
        dice_(RngConfig{}, seed_word(seed)),
        valid_(cache.sets),
        tags_(cache.sets, std::vector<std::uint64_t>(cache.ways)) {
    policy_->start(dice_);
    for (std::uint32_t set = 0; set < cache.sets; ++set) {
      policy_->clear(states_[set]);
    }
  }

  bool hits(std::uint32_t address) {
    const std::uint32_t set = cache_.set_of(address);
    const std::uint64_t tag = cache_.tag_of(address);
    for (unsigned way = 0; way < cache_.ways; ++way) {
      if (has_bit(valid_[set], way) && tags_[set][way] == tag) {
        policy_->on_hit(states_[set], way);
        return true;
      }
    }
    const Miss miss{set, tag, valid_[set], tags_[set].data()};
    const unsigned way = place_line(*policy_, states_[set], miss, dice_);
    valid_[set] &= ~evicted_ways(policy_->traits().flushes_set, valid_[set], way);
    valid_[set] |= bit(way);
    tags_[set][way] = tag;
    return false;
  }

  std::uint64_t random_bits() const { return dice_.random_bits(); }

 private:
  CacheConfig cache_;
  std::unique_ptr<Policy> policy_;
  StateStore states_;
  Sampler dice_;
  std::vector<WayMask> valid_;
  std::vector<std::vector<std::uint64_t>> tags_;
};

std::unique_ptr<Model> model;

}  // namespace

extern "C" {

std::uint64_t seed_pins(std::uint64_t seed) { return seed_word(seed); }

void model_start(const char* policy, unsigned sets, unsigned ways, std::uint64_t seed) {
  CacheConfig cache;
  cache.sets = sets;
  cache.ways = ways;
  cache.line_bytes = 4;
  cache.address_bits = 32;
  model = std::make_unique<Model>(policy, cache, seed);
}

std::uint8_t model_hits(std::uint32_t address) { return model->hits(address) ? 1 : 0; }

std::uint32_t model_random_bits() { return static_cast<std::uint32_t>(model->random_bits()); }
}
