#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "hw/rng/sampler.hpp"

namespace dicecache {
namespace {

constexpr std::array kExactGenerators{"xoshiro", "lfsr:bits=8", "lfsr:bits=16", "lfsr:bits=32"};

// Outputs of Blackman and Vigna's C code, as the tests of the rand_xoshiro crate record them.
TEST(Xoshiro, GivesTheReferenceOutputs) {
  Xoshiro generator({1, 2, 3, 4});
  for (const std::uint32_t word : {641U, 1573767U, 3222811527U, 3517856514U, 836907274U,
                                   4247214768U, 3867114732U, 1355841295U, 495546011U, 621204420U}) {
    EXPECT_EQ(generator.next_word(), word);
  }
}

TEST(SeedWord, GivesTheReferenceOutputsOfSplitMix64) {
  constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15U;
  constexpr std::uint64_t kStart = 1477776061723855037U;
  EXPECT_EQ(seed_word(kStart), 1985237415132408290U);
  EXPECT_EQ(seed_word(kStart + kStep), 2979275885539914483U);
  EXPECT_EQ(seed_word(kStart + (2 * kStep)), 13511426838097143398U);
}

TEST(Lfsr, VisitsEveryNonzeroStateAt8And16Bits) {
  for (const unsigned bits : {8U, 16U}) {
    Lfsr lfsr(bits, 1);
    std::uint32_t period = 0;
    do {
      lfsr.next_bit();
      ++period;
    } while (lfsr.state() != 1 && period < (1U << bits));
    EXPECT_EQ(period, (1U << bits) - 1);
  }
}

TEST(BitStream, IsBalancedFromSeedZero) {
  for (const char* generator : kExactGenerators) {
    BitStream stream(RngConfig::parse(generator), 0);
    unsigned ones = 0;
    for (unsigned word = 0; word < 10'000; ++word) {
      ones += count_ones(stream.take(32));
    }
    EXPECT_NEAR(ones / 320'000.0, 0.5, 0.01) << generator;
  }
}

TEST(BitStream, SpendsEachXoshiroWordFromItsTopBit) {
  BitStream stream({}, 7);
  Xoshiro words = Xoshiro::from_seed(7);
  for (unsigned count = 0; count < 10; ++count) {
    const std::uint32_t top = stream.take(5);
    EXPECT_EQ((top << 27U) | stream.take(27), words.next_word());
  }
}

/// For each length of bit string up to 60, how many strings of it decide on each value.
std::vector<std::vector<unsigned>> leaves_by_depth(std::uint32_t range) {
  std::vector<std::vector<unsigned>> leaves(61, std::vector<unsigned>(range));
  std::vector<UniformDraw> undecided{UniformDraw(range)};
  for (std::size_t depth = 1; depth < leaves.size() && undecided.size() < range; ++depth) {
    for (const UniformDraw& parent : std::exchange(undecided, {})) {
      for (const std::uint32_t next : {0U, 1U}) {
        UniformDraw child = parent;
        if (child.feed(next)) {
          ++leaves[depth].at(child.value());
        } else {
          undecided.push_back(child);
        }
      }
    }
  }
  return leaves;
}

// Knuth and Yao: a sampler is exact and optimal if and only if each value has one leaf at each
// depth where its probability has a binary digit 1, and no other.
TEST(UniformDraw, HasTheLeavesOfAnExactAndOptimalSampler) {
  for (std::uint32_t range = 2; range <= 200; ++range) {
    const auto leaves = leaves_by_depth(range);
    for (unsigned depth = 1; depth < leaves.size(); ++depth) {
      const auto digit = static_cast<unsigned>(bit(depth) / range % 2);
      ASSERT_EQ(leaves[depth], std::vector<unsigned>(range, digit)) << range << " at " << depth;
    }
  }
}

TEST(UniformDraw, TakesTheKnownAverageOfBits) {
  const std::map<std::uint32_t, double> averages{{2, 1},        {3, 8.0 / 3},  {5, 18.0 / 5},
                                                 {6, 11.0 / 3}, {7, 24.0 / 7}, {64, 6}};
  for (const auto& [range, average] : averages) {
    double bits = 0;
    int depth = 0;
    for (const std::vector<unsigned>& level : leaves_by_depth(range)) {
      for (const unsigned leaves : level) {
        bits += std::ldexp(leaves, -depth) * depth;
      }
      ++depth;
    }
    EXPECT_NEAR(bits, average, 1e-12) << range;

    Sampler sampler({}, seed_word(1));
    for (unsigned count = 0; count < 100'000; ++count) {
      sampler.draw(range);
    }
    EXPECT_NEAR(static_cast<double>(sampler.random_bits()) / 100'000, average, 0.02) << range;
  }
}

TEST(Sampler, AgreesWithHardwareThatTakesOneBitACycle) {
  for (const char* generator : kExactGenerators) {
    const RngConfig config = RngConfig::parse(generator);
    Sampler sampler(config, seed_word(3));
    BitStream stream(config, seed_word(3));
    std::uint64_t bits = 0;
    for (unsigned count = 0; count < 6000; ++count) {
      const std::uint64_t most = Dice::kMaxRange >> (count % 30);
      const auto range = static_cast<std::uint32_t>(most - (scramble(count) % (most / 2)));
      UniformDraw serial(range);
      for (++bits; !serial.feed(stream.take(1));) {
        ++bits;
      }
      ASSERT_EQ(sampler.draw(range), serial.value()) << generator << " " << range;
      ASSERT_LT(serial.value(), range);
      ASSERT_EQ(sampler.random_bits(), bits);
    }
  }
}

TEST(Sampler, MovesOnAfterARejectionFromAnySeed) {
  for (const char* generator : kExactGenerators) {
    for (const std::uint64_t seed : {std::uint64_t{0}, ~std::uint64_t{0}, seed_word(0)}) {
      for (const std::uint32_t range : {3U, 5U, 6U, 7U, 12U}) {
        Sampler sampler(RngConfig::parse(generator), seed);
        std::set<std::uint32_t> seen;
        for (unsigned count = 0; count < 500; ++count) {
          seen.insert(sampler.draw(range));
        }
        EXPECT_EQ(seen.size(), range) << generator << " " << seed;
        EXPECT_GT(sampler.random_bits(), 500 * bits_for(range)) << "nothing was rejected";
      }
    }
  }
}

TEST(Sampler, SpendsNothingOnARangeOfOne) {
  for (const char* generator : {"xoshiro", "lfsr", "lfsr-overlap"}) {
    Sampler sampler(RngConfig::parse(generator), seed_word(1));
    Sampler untouched = sampler;
    EXPECT_EQ(sampler.draw(1), 0U);
    EXPECT_EQ(sampler.random_bits(), 0U);
    EXPECT_EQ(sampler.entropy_bits(), 0);
    EXPECT_EQ(sampler.draw(Dice::kMaxRange), untouched.draw(Dice::kMaxRange));
  }
}

std::size_t successive_pairs(Sampler& sampler) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
  std::uint32_t last = sampler.draw(8);
  for (unsigned count = 1; count < 5000; ++count) {
    const std::uint32_t next = sampler.draw(8);
    pairs.emplace(std::exchange(last, next), next);
  }
  return pairs.size();
}

TEST(Sampler, WithOverlapGivesAQuarterOfThePairsForOneBitADraw) {
  for (const unsigned bits : {8U, 16U, 32U}) {
    Sampler overlapping({Generator::kLfsrOverlap, bits}, seed_word(1));
    EXPECT_EQ(successive_pairs(overlapping), 16U);
    EXPECT_EQ(overlapping.random_bits(), 5000U);
    EXPECT_EQ(overlapping.entropy_bits(), 5000);
  }
}

TEST(Sampler, WithoutOverlapGivesEveryPair) {
  for (const char* generator : {"xoshiro", "lfsr:bits=16", "lfsr:bits=32"}) {
    Sampler sampler(RngConfig::parse(generator), seed_word(1));
    EXPECT_EQ(successive_pairs(sampler), 64U) << generator;
  }
}

// Three bits a draw divide the period of 255, which is why this generator lacks some pairs too.
TEST(Sampler, OnAnEightBitLfsrRepeatsAfter85DrawsFromEight) {
  Sampler first(RngConfig::parse("lfsr:bits=8"), seed_word(1));
  Sampler later = first;
  for (unsigned count = 0; count < 85; ++count) {
    later.draw(8);
  }
  for (unsigned count = 0; count < 85; ++count) {
    ASSERT_EQ(first.draw(8), later.draw(8));
  }
}

TEST(Sampler, SumsTheEntropyOfItsDrawsUntilCleared) {
  Sampler sampler({}, seed_word(1));
  for (const std::uint32_t range : {2U, 3U, 3U, 199U, 200U, 1'000'000U}) {
    sampler.draw(range);
  }
  EXPECT_NEAR(sampler.entropy_bits(), std::log2(18.0 * 199 * 200 * 1e6), 1e-9);

  Sampler uncleared = sampler;
  sampler.clear_counts();
  EXPECT_EQ(sampler.draw(1024), uncleared.draw(1024));
  EXPECT_EQ(sampler.random_bits(), 10U);
  EXPECT_EQ(sampler.entropy_bits(), 10);
}

// Every string of 24 bits is tried, and what they leave undecided bounds the error.
TEST(ThriftyToss, IsExactAndTakesAtMostTwoBitsOnAverage) {
  for (std::uint32_t range = 2; range <= 1024; ++range) {
    std::vector<ThriftyToss> undecided{ThriftyToss(range)};
    double heads = 0;
    double bits = 0;
    for (int depth = 1; depth <= 24; ++depth) {
      for (const ThriftyToss& before : std::exchange(undecided, {})) {
        for (const std::uint32_t next : {0U, 1U}) {
          bits += std::ldexp(1, -depth);
          if (ThriftyToss after = before; !after.feed(next)) {
            undecided.push_back(after);
          } else if (next == 0) {
            heads += std::ldexp(1, -depth);
          }
        }
      }
    }
    EXPECT_NEAR(heads, 1.0 / range, std::ldexp(1, -24)) << range;
    EXPECT_NEAR(bits, is_power_of_two(range) ? 2 - (2.0 / range) : 2, 1e-6) << range;
  }
}

TEST(Sampler, TossesCoinsAtTheirOddsAndCountsTheirEntropy) {
  for (const bool is_thrifty : {false, true}) {
    Sampler sampler({}, seed_word(1));
    for (const std::uint32_t range : {4U, 3U}) {
      int heads = 0;
      for (int count = 0; count < 60'000; ++count) {
        heads += sampler.toss({range, is_thrifty}) ? 1 : 0;
      }
      EXPECT_NEAR(heads, 60'000.0 / range, 450);
    }
    EXPECT_NEAR(sampler.entropy_bits() / 60'000, 0.811278 + 0.918296, 1e-6);
  }
}

TEST(ScriptedDice, ReplayTheirValuesAndNoteTheFirstDrawBeyondThem) {
  const std::vector<std::uint32_t> values{4};
  ScriptedDice dice(values);
  EXPECT_EQ(dice.draw(1), 0U);
  EXPECT_EQ(dice.draw(5), 4U);
  EXPECT_EQ(dice.wanted_range(), 0U);
  dice.draw(7);
  dice.draw(9);
  EXPECT_EQ(dice.wanted_range(), 7U);
}

}  // namespace
}  // namespace dicecache
