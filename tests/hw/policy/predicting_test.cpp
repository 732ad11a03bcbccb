#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <stdexcept>
#include <string>

#include "tests/hw/policy/driven_cache.hpp"
#include "tests/hw/policy/plain_mockingjay.hpp"

namespace dicecache::test {
namespace {

/// The victims, as letters. Each line's program counter is its letter's case.
std::string evicted_letters(DrivenCache& cache, std::string_view letters, std::uint32_t set = 0) {
  std::string evicted;
  for (const char letter : letters) {
    if (const auto victim = cache.request({set, tag_of(letter), letter < 'a' ? 1U : 2U}).victim) {
      evicted += static_cast<char>(*victim);
    }
  }
  return evicted;
}

std::uint64_t age_after_fill(DrivenCache& cache, const LineUse& use) {
  const unsigned way = cache.request(use).way;
  const OneSet& set = cache.set(use.set);
  return set.field("age")->read(set.state(), way);
}

TEST(Lip, KeepsANewLineOnlyIfItIsHit) {
  DrivenCache cache("lip", one_set_cache(3));
  EXPECT_EQ(evicted_letters(cache, "abcdef"), "cde");
  EXPECT_EQ(evicted_letters(cache, "fgh"), "bg");
}

TEST(Bimodal, TakesTheRareChoiceOnceInItsThrottleForLog2OfThatInBits) {
  for (const auto& [spelling, rare_age] : {std::pair{"bip", 0U}, {"brrip", 2U}}) {
    DrivenCache cache(spelling, one_set_cache(4));
    Sampler same_dice = seeded(1);
    for (std::uint64_t tag = 0; tag < 500; ++tag) {
      ASSERT_EQ(age_after_fill(cache, {0, tag}), same_dice.draw(32) == 0 ? rare_age : 3)
          << spelling;
    }
    EXPECT_EQ(cache.random_bits(), 5 * 500);
  }
}

TEST(Drrip, FollowsTheLeaderThatHasMissedLess) {
  DrivenCache cache("drrip:sample=4", {.sets = 4, .ways = 2});
  EXPECT_EQ(age_after_fill(cache, {1, 1}), 2);
  EXPECT_EQ(age_after_fill(cache, {0, 1}), 2);
  EXPECT_EQ(age_after_fill(cache, {3, 1}), 3);
  EXPECT_EQ(age_after_fill(cache, {2, 1}), 3);
  EXPECT_EQ(age_after_fill(cache, {3, 2}), 2);
  for (std::uint64_t turn = 3; turn < 70; ++turn) {
    EXPECT_EQ(age_after_fill(cache, {2, turn}), turn % 32 == 0 ? 2 : 3) << turn;
  }
}

TEST(Drrip, SaysWhenItHasNoBimodalLeader) {
  EXPECT_THAT(make_policy("drrip", {.sets = 8})->caveat(), testing::HasSubstr("needs 9 sets"));
  EXPECT_EQ(make_policy("drrip", {.sets = 9})->caveat(), "");
  EXPECT_NE(make_policy("guarded-drrip", {.sets = 1})->caveat(), "");
}

TEST(Ship, LetsAScanPassThroughOneWay) {
  DrivenCache cache("ship", one_set_cache(3));
  EXPECT_EQ(evicted_letters(cache, "ababCDEFGHIJKLab"), "CDEFGHIJK");
}

TEST(Ship, LearnsOnlyFromFirstHitsInSampledSets) {
  DrivenCache cache("ship:sample=2", {.sets = 2, .ways = 8});
  evicted_letters(cache, "abcdefabcdef", 1);
  evicted_letters(cache, "abcdeabcdeabcde");
  EXPECT_EQ(age_after_fill(cache, {0, 'f', 2}), 2);
  evicted_letters(cache, "f");
  EXPECT_EQ(age_after_fill(cache, {1, 'g', 2}), 0);
  const OneSet& unsampled = cache.set(1);
  EXPECT_EQ(unsampled.field("signature")->read(unsampled.state(), 6), 0);
}

TEST(Ship, LearnsNothingFromAnInvalidatedLine) {
  DrivenCache cache("ship", one_set_cache(2));
  evicted_letters(cache, "ab");
  cache.set(0).invalidate(0);
  evicted_letters(cache, "c");
  cache.set(0).invalidate(0);
  EXPECT_EQ(age_after_fill(cache, {0, 'd', 2}), 2);
}

// The optimum keeps both lines of the last pair.
TEST(Predictors, CanMissForEverOnTwoLines) {
  for (const char* spelling : {"ship", "lip"}) {
    DrivenCache cache(spelling, one_set_cache(4));
    evicted_letters(cache, "abcabc");
    for (int turn = 0; turn < 100; ++turn) {
      evicted_letters(cache, "XY");
    }
    EXPECT_EQ(cache.misses(), 3 + 200) << spelling;
  }
}

TEST(Predictors, CountTheirTablesAndSampledSetsAsShared) {
  const auto shared_bits = [](const char* spelling, std::uint32_t sets) {
    return make_policy(spelling, {.sets = sets, .ways = 16})->state_bits_shared();
  };
  EXPECT_EQ(shared_bits("drrip", 2048), 10 + 5);
  EXPECT_EQ(shared_bits("ship", 2048), (1024 * 3) + (64 * 16 * 11));
  EXPECT_EQ(shared_bits("ship", 1), (1024 * 3) + (16 * 11));
  EXPECT_EQ(shared_bits("ship:bits=4:sample=3", 10), (16 * 3) + (4 * 16 * 5));
  // Distances of 7 bits and a valid bit; in each of 32 sets a clock and 80 rows of history.
  EXPECT_EQ(shared_bits("mockingjay", 2048), (2048 * 8) + (32 * (8 + (80 * (1 + 10 + 11 + 8)))));
}

TEST(Mockingjay, KeepsPartOfALoopThatDoesNotFit) {
  DrivenCache cache("mockingjay", one_set_cache(16));
  for (unsigned turn = 0; turn < 24'000; ++turn) {
    cache.request({0, turn % 24, 4});
  }
  // LRU misses every time, and the optimum 8 times in 23.
  EXPECT_LT(cache.misses(), 12'000);
}

TEST(Mockingjay, EvictsAsAPlainModelOfItsRules) {
  std::uint64_t seed = 0;
  for (const PlainMockingjay::Shape shape : {PlainMockingjay::Shape{16, 11, 1},
                                             {16, 3, 2},
                                             {8, 11, 4},
                                             {6, 2, 3},
                                             {3, 16, 1},
                                             {1, 1, 1}}) {
    const CacheConfig config{.sets = 5, .ways = static_cast<unsigned>(shape.ways)};
    const std::string spelling = "mockingjay:bits=" + std::to_string(shape.signature_bits) +
                                 ":sample=" + std::to_string(shape.sample);
    for (int round = 0; round < 4; ++round) {
      DrivenCache cache(spelling, config);
      PlainMockingjay plain(shape);
      Sampler dice = seeded(++seed);
      for (LineUse use : changing_trace(config, 30'000, seed)) {
        // Strays make rows of the history grow old, and give new signatures all the time.
        if (dice.draw(8) == 0) {
          use = {use.set, dice.draw(1U << (4 * (round + 1))), dice.draw(4096)};
        }
        ASSERT_EQ(cache.request(use), plain.request(use)) << spelling << ", seed " << seed;
      }
    }
  }
}

TEST(Mockingjay, RefusesAHitWithoutItsRequest) {
  const auto policy = policy_for("guarded-mockingjay", 2);
  EXPECT_THROW(policy->on_hit(OneSet(*policy).state(), 0), std::logic_error);
}

}  // namespace
}  // namespace dicecache::test
