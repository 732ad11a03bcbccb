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

TEST_F(Randomness, SaysWhenWordsAreTooShortOrRepeat) {
  EXPECT_THAT(notes("--draw-bits 2 --ways 7 --policy mark"), HasSubstr("7 values: up to 3 never"));
  // Of 8 words, a way has 1 or 2.
  EXPECT_THAT(notes("--draw-bits 3 --ways 6 --policy random"), HasSubstr("up to 50% off"));
  EXPECT_THAT(notes("--draw-bits 4 --policy bip"), HasSubstr("1 in 32: the odds are up to 100%"));
  EXPECT_THAT(notes("--draw-bits 8 --rng counter --policy random"), HasSubstr("32 times in a row"));
  // Its 15 bits make 5 words.
  EXPECT_THAT(notes("--draw-bits 3 --rng lfsr:bits=4 --policy random"), HasSubstr("too soon"));
  EXPECT_THAT(notes("--rng lfsr:bits=19 --ways 4096 --policy random"),
              HasSubstr("may be too soon"));
}

TEST_F(Randomness, ShowsTheSizeOfAWordOnlyIfThereIsOne) {
  const std::string line =
      "run --engine fast --workload cycle:lines=99 --length 99 --sets 1 --policy mark";
  dir_.write("c.yaml", "draw-bits: 9\n");
  const Json document = json(line + " c.yaml --rng lfsr:bits=11");
  EXPECT_EQ(document.at("options").at("draw_bits"), 9);
  EXPECT_EQ(document.at("results").at(0).at("random_bits"), 9 * (99 - 8));
  EXPECT_THAT(output(line + " c.yaml"), HasSubstr("xoshiro, 9 bits a draw"));
  EXPECT_THAT(output(line) + json(line).dump(), Not(HasSubstr("draw")));
  expect_refused(line + " --draw-bits 33", {"--draw-bits", "32"});
  expect_refused("run --workload cycle:lines=9 c.yaml --rng lfsr:bits=8", {"only 8 bits"});
}

TEST_F(Randomness, SaysNothingOfAGeneratorThatIsLongEnough) {
  for (const char* options :
       {"--rng lfsr:bits=8 --ways 16 --policy random",
        "--rng lfsr:bits=8 --ways 32 --policy lru,opt",
        "--rng lfsr:bits=16 --ways 64 --policy random", "--rng lfsr --ways 4096 --policy random",
        "--rng lfsr-overlap:bits=8 --ways 32 --policy random", "--ways 32 --policy random",
        "--rng lfsr:bits=64 --policy mark", "--rng counter --policy random",
        "--rng counter --draw-bits 3 --policy random",
        "--rng lfsr:bits=16 --draw-bits 8 --policy mark"}) {
    EXPECT_EQ(notes(options), "") << options;
  }
}

}  // namespace
}  // namespace dicecache::test
