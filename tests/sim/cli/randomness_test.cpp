#include <cmath>
#include <string>

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

class Randomness : public ProgramTest {
 protected:
  std::string notes(const std::string& options) const {
    const Outcome outcome =
        run("run --engine fast --workload cycle:lines=99 --length 99 --sets 1 " + options);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.err;
  }
};

TEST_F(Randomness, CountsACoinAsItsEntropyOnBothEngines) {
  const std::string traffic = " --workload traffic --length 8000 --sets 2 --ways 4 --warmup 99";
  for (const char* engine : {"fast", "systemc", "systemc --mshrs 2"}) {
    const Json results =
        json("run --policy bip,brrip,bip:thrifty=1,brrip:throttle=2 --engine " + (engine + traffic))
            .at("results");
    const auto per_miss = [&](std::size_t run, const char* key) {
      return results.at(run).at(key).get<double>() / results.at(run).at("misses").get<double>();
    };
    for (const std::size_t run : {0U, 1U, 2U}) {
      EXPECT_NEAR(per_miss(run, "entropy_bits"), 0.200622, 1e-6) << engine;
    }
    EXPECT_EQ(per_miss(3, "entropy_bits"), 1);
    EXPECT_EQ(per_miss(0, "random_bits"), 5);
    EXPECT_NEAR(per_miss(2, "random_bits"), 31.0 / 16, 0.1);
  }
}

// Mark's draws among 2 and 3 ways look just like the coin on the pins.
TEST_F(Randomness, TellsAGuardsDrawsFromItsGuidesCoin) {
  for (const char* policy : {"guarded-bip:throttle=3:width=1", "guarded-brrip:throttle=2:width=1",
                             "guarded-bip:throttle=3:thrifty=1:width=1"}) {
    const std::string line = "run --workload traffic --length 9000 --sets 2 --ways 4 --policy ";
    const Json fast = first_result(line + policy + " --engine fast");
    EXPECT_GT(fast.at("guard_fallback_misses"), 0) << policy;
    for (const char* clocked : {"", " --mshrs 2"}) {
      EXPECT_EQ(first_result(line + policy + clocked).at("entropy_bits"), fast.at("entropy_bits"))
          << policy << clocked;
    }
  }
}

// The figures are from a separate model of the generator, over all its seeds.
TEST_F(Randomness, SaysWhenTheGeneratorRepeatsTooSoon) {
  const std::string never = "among 32 values: up to 7 never come up";
  EXPECT_THAT(notes("--rng lfsr:bits=8 --ways 32 --policy random"), HasSubstr(never));
  EXPECT_THAT(notes("--rng lfsr:bits=8 --ways 32 --policy guarded-lru"), HasSubstr(never));
  EXPECT_THAT(notes("--rng lfsr:bits=8 --ways 64 --policy ai:i=1"), HasSubstr(never));
  EXPECT_THAT(notes("--rng lfsr:bits=8 --ways 8 --policy mark"), HasSubstr("up to 51% off"));
  EXPECT_THAT(notes("--rng lfsr:bits=16 --ways 100 --policy random"), HasSubstr("up to 26% off"));
  EXPECT_THAT(notes("--rng lfsr:bits=8 --policy bip"), HasSubstr("a coin of 1 in 32"));
  // The second sweep finds its results stored.
  for (int turn = 0; turn < 2; ++turn) {
    EXPECT_THAT(run("sweep -o out --workload cycle:lines=40 --length 99 --sets 1 --ways 32 "
                    "--rng lfsr:bits=8 --policy random")
                    .err,
                HasSubstr(never));
  }
}

TEST_F(Randomness, SaysNothingOfAGeneratorThatIsLongEnough) {
  for (const char* options :
       {"--rng lfsr:bits=8 --ways 16 --policy random",
        "--rng lfsr:bits=8 --ways 32 --policy lru,opt",
        "--rng lfsr:bits=16 --ways 64 --policy random", "--rng lfsr --ways 4096 --policy random",
        "--rng lfsr-overlap:bits=8 --ways 32 --policy random", "--ways 32 --policy random"}) {
    EXPECT_EQ(notes(options), "") << options;
  }
}

}  // namespace
}  // namespace dicecache::test
