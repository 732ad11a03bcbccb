#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "hw/policy/registry.hpp"
#include "tests/sim/engine/jobs.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

/// Its victims depend on every request so far, so one that is wrong, lost or told twice shows.
class Digesting final : public Policy {
 public:
  /// Of the latest that was made.
  static inline const Digesting* latest = nullptr;

  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "digesting";
    return info;
  }

  Digesting(const Spec& /*spec*/, const CacheConfig& cache)
      : Policy(cache),
        digest_(trained_.add<std::uint64_t>("digest", 64)),
        fills_(trained_.add<std::uint64_t>("fills", 64)) {
    traits_.reads_program_counters = true;
    latest = this;
  }

  void on_hit_request(SetState /*state*/, unsigned way, const HitRequest& request) const override {
    for (const std::uint64_t part :
         {std::uint64_t{way}, std::uint64_t{request.set}, request.tag, request.program_counter}) {
      trained_.write(digest_, scramble(trained_[digest_] ^ part));
    }
  }

  unsigned choose_victim(SetState /*state*/, const Miss& /*miss*/, Dice& dice) const override {
    return static_cast<unsigned>((trained_[digest_] + dice.draw(2)) % ways());
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& dice) const override {
    trained_.write(fills_, trained_[fills_] + 1);
    on_hit_request(state, way + dice.draw(3), {miss.set, miss.tag, miss.program_counter});
  }

  std::uint64_t fills() const { return trained_[fills_]; }

 private:
  SharedRegister<std::uint64_t> digest_;
  SharedRegister<std::uint64_t> fills_;
};

Counts counts_on_traffic(Simulation& simulation, const CacheConfig& cache,
                         bool has_counters = true) {
  const std::vector<Reference> traffic = random_traffic(cache, 3000, 1);
  const std::vector<std::uint64_t> counters = program_counters_of(traffic);
  simulation.feed({traffic, has_counters ? counters.data() : nullptr});
  return simulation.finish().counts;
}

TEST(OwnPolicy, IsToldOfEachRequestOnceOnBothEnginesAndUnderAGuard) {
  for (const char* spelling : {"digesting", "guarded-digesting:width=1"}) {
    isolated([&] {
      register_policy(policy_entry<Digesting>());
      const ControllerConfig config{{.sets = 2, .ways = 3, .line_bytes = 16}, spelling};
      const Counts fast = counts_on_traffic(*start_clockless(config, 1), config.cache);
      EXPECT_EQ(fast, counts_on_traffic(*make_bench({.controller = config}), config.cache));
      EXPECT_NE(fast, counts_on_traffic(*start_clockless(config, 1), config.cache, false));
      EXPECT_EQ(fast.guard.alarms != 0, is_guarded(spelling));
    });
  }
}

TEST(OwnPolicy, IsNotTrainedByAMissThatMemoryFails) {
  isolated([] {
    register_policy(policy_entry<Digesting>());
    const CacheConfig cache{.sets = 2, .ways = 3, .line_bytes = 16};
    std::uint64_t fills = 0;
    const auto bench = make_bench({.controller = {cache, "digesting"},
                                   .disturbances = {.error_percent = 20},
                                   .on_event = [&](const AccessEvent& event) {
                                     fills += !event.hit && event.way ? 1U : 0U;
                                   }});
    std::vector<Reference> scan(500);
    for (std::size_t line = 0; line < scan.size(); ++line) {
      scan[line].address = line * cache.line_bytes;
    }
    bench->feed(scan);
    EXPECT_EQ(bench->finish().counts.misses(), scan.size());
    EXPECT_LT(fills, 450);
    EXPECT_EQ(Digesting::latest->fills(), fills);
  });
}

// Such a program was right when 0.1.0 had no policy of that name.
TEST(OwnPolicy, MayTakeANameThatWasFreeInTheFirstRelease) {
  isolated([] {
    const auto register_as = [](const char* name) {
      PolicyEntry entry = policy_entry<Digesting>();
      entry.info.name = name;
      register_policy(entry);
    };
    register_as("ship");
    register_as("guarded-lru");
    EXPECT_EQ(make_policy("ship", {})->state_bits_shared(), 128);
    EXPECT_EQ(make_policy("guarded-ship", {})->state_bits_per_set(), 3 * 8);
    EXPECT_FALSE(is_guarded("guarded-lru"));
    EXPECT_THROW(register_as("ship"), InputError);
    EXPECT_THROW(register_as("srrip"), InputError);
  });
}

}  // namespace
}  // namespace dicecache::test
