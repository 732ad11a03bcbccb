#include "sim/analysis/word_bias.hpp"

#include <string>
#include <vector>

#include "sim/analysis/ratio/ratio.hpp"
#include "tests/hw/policy/one_set.hpp"
#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

/// Replays a list of words, and zeros after them.
class ListedWords final : public Dice {
 public:
  ListedWords(std::vector<std::uint64_t> words, unsigned bits)
      : words_(std::move(words)), bits_(bits) {}

  std::uint32_t draw(std::uint32_t range) override {
    const std::size_t place = range > 1 ? taken_++ : words_.size();
    return place < words_.size() ? static_cast<std::uint32_t>(words_[place] * range >> bits_) : 0;
  }
  bool ran_out() const { return taken_ > words_.size(); }

 private:
  std::vector<std::uint64_t> words_;
  unsigned bits_;
  std::size_t taken_ = 0;
};

/// The mean over every sequence of words that starts so.
Fraction mean_over_all_words(Policy& policy, const std::string& letters, unsigned bits,
                             std::vector<std::uint64_t> words = {}) {
  ListedWords dice(words, bits);
  policy.start(dice);
  const unsigned misses = OneSet(policy).count_misses(letters, dice);
  if (!dice.ran_out()) {
    return misses;
  }
  Fraction sum = 0;
  for (words.push_back(0); words.back() < bit(bits); ++words.back()) {
    sum += mean_over_all_words(policy, letters, bits, words);
  }
  return sum / bit(bits);
}

Fraction factor_of(const std::string& policy, const CacheConfig& cache, unsigned bits) {
  return word_bias_of(policy, cache, bits).value_or(WordBias{.factor = 0}).factor;
}

class BiasedDraws : public ProgramTest {
 protected:
  /// Fair without `bits`.
  Fraction expected(const std::string& policy, unsigned ways, const std::string& letters,
                    unsigned bits = 0) const {
    std::string trace;
    for (const char letter : letters) {
      trace += "r 0x" + std::to_string(letter - 'a') + "00\n";
    }
    dir_.write("t.rw", trace);
    return Fraction(first_result("expect --trace t.rw --sets 1 --policy " + policy + " --ways " +
                                 std::to_string(ways) +
                                 (bits == 0 ? "" : " --draw-bits " + std::to_string(bits)))
                        .at("expected_misses")
                        .get<std::string>());
  }

  Fraction ratio_of(const std::string& options) const {
    return Fraction(json("ratio " + options).at("ratio").get<std::string>());
  }
};

TEST_F(BiasedDraws, ExpectGivesTheMeanOverAllWords) {
  for (const char* policy : {"random", "mark", "harmonic", "equitable:bookmarks=1"}) {
    const Fraction mean = mean_over_all_words(*policy_for(policy, 3), "abcdabca", 2);
    EXPECT_EQ(expected(policy, 3, "abcdabca", 2), mean) << policy;
    EXPECT_NE(expected(policy, 3, "abcdabca"), mean) << policy;
  }
  for (const char* policy : {"k2", "bip:throttle=3", "brrip:throttle=3:thrifty=1"}) {
    EXPECT_EQ(expected(policy, 2, "abcdcab", 2),
              mean_over_all_words(*policy_for(policy, 2), "abcdcab", 2))
        << policy;
  }
  // Way 2 is never drawn.
  EXPECT_EQ(expected("random", 3, "abcdefgc", 1), 7);
  expect_refused("expect --workload cycle:lines=5 --policy partition --draw-bits 8", {"fair"});
}

TEST_F(BiasedDraws, NoTraceRaisesTheMissesByMoreThanTheFactor) {
  struct Case {
    const char* policy;
    unsigned ways;
    unsigned bits;
  };
  Sampler chance = seeded(1);
  for (const auto& [policy, ways, bits] : {Case{"mark", 3, 1},
                                           {"mark", 3, 4},
                                           {"mark", 5, 5},
                                           {"equitable:bookmarks=1", 2, 6},
                                           {"equitable:bookmarks=2", 3, 9}}) {
    Fraction highest = 0;
    for (unsigned turn = 0; turn < 8; ++turn) {
      const unsigned lines = ways + 1 + (turn % 2);
      std::string letters;
      while (letters.size() < 16) {
        letters +=
            static_cast<char>('a' + (turn < 2 ? letters.size() % lines : chance.draw(lines)));
      }
      highest = std::max<Fraction>(
          highest, expected(policy, ways, letters, bits) / expected(policy, ways, letters));
    }
    EXPECT_GT(highest, 1) << policy;
    EXPECT_LE(highest, factor_of(policy, {.ways = ways}, bits)) << policy;
  }
}

// Whole traces hide the bias behind their sure misses. The proofs bound each request's chance.
TEST_F(BiasedDraws, OneRequestCanReachMarksFactor) {
  // d evicts a with the chance 2/4 in place of 1/3.
  const Fraction rise = (expected("mark", 3, "abcda", 2) - 4) / (expected("mark", 3, "abcda") - 4);
  EXPECT_EQ(rise, fraction(3, 2));
  EXPECT_NEAR(factor_of("mark", {.ways = 3}, 2).get_d(), 1.5, 1e-8);
}

TEST_F(BiasedDraws, OneShuffleKeepsToItsFactor) {
  const std::string policy = "equitable-once:bookmarks=2";
  Fraction highest = 0;
  for (const std::string letters : {"abca", "abcb", "abcda", "abcdb", "abcdc"}) {
    const std::size_t sure = letters.size() - 1;
    highest = std::max<Fraction>(highest,
                                 (mean_over_all_words(*policy_for(policy, 2), letters, 3) - sure) /
                                     (expected(policy, 2, letters) - sure));
  }
  EXPECT_GT(highest, 1);
  EXPECT_LE(highest, factor_of(policy, {.ways = 2}, 3));
}

TEST_F(BiasedDraws, MarksBoundHasTheValuesOfTheProduct) {
  const auto bound = [&](const std::string& options) { return ratio_of(options).get_d(); };
  EXPECT_NEAR(bound("--policy mark --ways 4 --draw-bits 6"), 19.0 / 6 * 66 / 64, 1e-4);
  EXPECT_NEAR(bound("--policy mark --ways 8 --draw-bits 8"), 4.63, 0.005);
  EXPECT_NEAR(bound("--policy mark --ways 8 --draw-bits 10"), 4.48, 0.005);
  EXPECT_NEAR(bound("--policy mark --ways 16 --draw-bits 12"), 5.86, 0.005);
  EXPECT_NEAR(bound("--policy guarded-lru --ways 8 --draw-bits 8"), 4.63, 0.005);
  EXPECT_EQ(bound("--policy mark --ways 8 --draw-bits 1"), 8);
  EXPECT_EQ(json("ratio --policy mark --ways 8 --draw-bits 32").at("exact"), false);
  EXPECT_EQ(json("ratio --policy mark --ways 2 --draw-bits 1").at("method"), "phases");
  expect_refused("ratio --policy mark --draw-bits 8 --certificate c", {"theorem"});
}

TEST_F(BiasedDraws, TheGameOfTheCodeKeepsToTheBoundForRetries) {
  // The rarest of 3 ways has 5 words of 16, and the rarest of 5 has 1 of 8.
  EXPECT_EQ(ratio_of("--policy random --ways 3 --draw-bits 4 --adversary adaptive"),
            fraction(16, 5));
  EXPECT_EQ(3 * factor_of("random", {.ways = 3}, 4), fraction(16, 5));
  EXPECT_EQ(ratio_of("--policy random --ways 5 --draw-bits 3 --adversary adaptive"), 8);
  EXPECT_EQ(ratio_of("--policy ai:i=1 --ways 6 --draw-bits 2 --adversary adaptive"),
            6 * factor_of("ai:i=1", {.ways = 6}, 2));
  CacheConfig costly{.ways = 2};
  costly.miss_costs.add({0, 0xfff, 2});
  const Fraction in_cost =
      ratio_of("--policy harmonic --ways 2 --miss-cost 0-0xfff=2 --draw-bits 4");
  EXPECT_GT(in_cost, 2);
  EXPECT_LE(in_cost, 2 * factor_of("harmonic", costly, 4));
  EXPECT_EQ(json("ratio --policy random --ways 5 --draw-bits 2").at("ratio"), "inf");
}

TEST_F(BiasedDraws, ACertificateNamesItsWords) {
  const Json solved = json("ratio --policy k2 --ways 2 --draw-bits 3 --certificate c");
  EXPECT_GT(solved.at("ratio_decimal"), 1.5);
  const Json checked = json("ratio --check c");
  EXPECT_EQ(checked.at("ratio"), solved.at("ratio"));
  EXPECT_EQ(checked.at("draw_bits"), 3);
  std::string text = dir_.read("c");
  dir_.write("c", text.replace(text.find("draw-bits 3"), 11, "draw-bits 4"));
  EXPECT_EQ(run("ratio --check c").status, 1);
}

}  // namespace
}  // namespace dicecache::test
