#include "sim/engine/wide/wide_store.hpp"

#include "hw/policy/registry.hpp"
#include "hw/policy/victim_check.hpp"
#include "hw/rng/sampler.hpp"

namespace dicecache {
namespace {

class WideStore final : public StoreOfWideLines {
 public:
  WideStore(const ControllerConfig& config, std::uint64_t seed)
      : StoreOfWideLines(config.cache),
        spelling_(config.policy),
        policy_(make_wide_policy(config.policy, config.cache, config.rng)),
        sampler_(config.rng, seed_word(seed)) {
    policy_->clear();
  }

  Placement access(std::uint64_t line, bool is_write, std::uint64_t /*program_counter*/,
                   Departures& evicted) override {
    const std::uint32_t set = lines().config().set_of(line);
    if (const std::optional<std::uint32_t> way = lines().way_of(line)) {
      lines().hit(set, *way, is_write);
      policy_->on_use(set, *way);
      return {.way = *way, .hit = true};
    }
    lines().count_miss(line, is_write);
    if (is_write && !lines().config().write_allocate) {
      return {};
    }
    const std::optional<std::uint32_t> empty = lines().lowest_empty_way(set);
    const std::uint32_t way = empty
                                  ? *empty
                                  : checked_victim(spelling_, policy_->choose_victim(set, sampler_),
                                                   lines().config().ways);
    lines().evict(set, way, evicted);
    lines().fill(line, way, is_write);
    policy_->on_use(set, way);
    return {.way = way};
  }

  void remove_all() override {
    StoreOfWideLines::remove_all();
    policy_->clear();
  }

  std::uint64_t random_bits() const override { return sampler_.random_bits(); }

  void restart_counts() override {
    StoreOfWideLines::restart_counts();
    sampler_.clear_counts();
  }

  Counts counts() const override {
    Counts counts = StoreOfWideLines::counts();
    counts.random_bits = sampler_.random_bits();
    counts.entropy_bits = sampler_.entropy_bits();
    return counts;
  }

 private:
  std::string spelling_;
  std::unique_ptr<WidePolicy> policy_;
  Sampler sampler_;
};

}  // namespace

std::unique_ptr<LineStore> make_wide_store(const ControllerConfig& config, std::uint64_t seed) {
  return std::make_unique<WideStore>(config, seed);
}

}  // namespace dicecache
