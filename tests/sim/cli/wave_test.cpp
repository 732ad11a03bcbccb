#include <array>

#include "tests/support/program_fixture.hpp"
#include "tests/support/vcd.hpp"

namespace dicecache::test {
namespace {

class Wave : public ProgramTest {
 protected:
  Vcd wave_of(const std::string& options) const {
    output("run --wave w.vcd --memory-latency 2 " + options);
    return Vcd(dir_.read("w.vcd"));
  }
};

// The marks are worked out here from the pins alone.
TEST_F(Wave, ShowsTheRegistersOfTheSetOnThePinsInEveryCycle) {
  const Vcd wave =
      wave_of("--policy nru --sets 2 --ways 3 --workload uniform:lines=9 --length 200");
  std::array<std::uint64_t, 2> marks{};
  int changes = 0;
  for (const std::uint64_t time : wave.rising_edges("cache.clk")) {
    const auto pin = [&](const std::string& name) {
      return wave.value("cache.replacement." + name, time);
    };
    std::uint64_t& marked = marks.at(pin("set"));
    ASSERT_EQ(wave.value("cache.policy.set.marked", time), marked) << time;
    if (pin("hit") != 0) {
      marked |= 1U << pin("hit_way");
    } else if (pin("commit") != 0) {
      marked = (marked == 7 ? 0 : marked) | (1U << pin("victim_way"));
      ++changes;
    }
  }
  EXPECT_GT(changes, 20);
}

TEST_F(Wave, ShowsAGuardsAccountAndNoTable) {
  const Vcd wave =
      wave_of("--policy guarded-ship --sets 1 --ways 2 --workload cycle:lines=2 --length 9");
  std::vector<std::string> names;
  for (const auto& [name, bits] : wave.widths("cache.policy.")) {
    names.push_back(name);
  }
  EXPECT_THAT(names,
              testing::UnorderedElementsAre("set.age_0", "set.age_1", "set.signature_0",
                                            "set.signature_1", "set.marks", "set.gone",
                                            "shared.balance", "shared.dwell", "shared.level"));
  EXPECT_EQ(wave.widths("cache.policy.set.").at("age_1"), 2U);
  // In sixteenths: 8 misses for each line, less the two that fill the cache.
  const std::vector<std::uint64_t> edges = wave.rising_edges("cache.clk");
  EXPECT_EQ(wave.value("cache.policy.shared.balance", edges.front()), 16 * 16);
  EXPECT_EQ(wave.value("cache.policy.shared.balance", edges.back()), 16 * 14);
}

}  // namespace
}  // namespace dicecache::test
