#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "hw/policy/equitable/equitable_original.hpp"
#include "tests/hw/policy/list_equitable.hpp"
#include "tests/hw/policy/outcomes.hpp"

namespace dicecache::test {
namespace {

/// A failure is shrunk and shown. RC_PARAMS cannot move the seed, so every run is the same.
template <class Property>
void expect_property(const Property& property) {
  rc::detail::TestParams params;
  params.seed = 1;
  params.maxSuccess = 300;
  params.maxSize = 300;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

unsigned pick(unsigned least, unsigned most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

struct Scenario {
  unsigned ways;
  unsigned bookmarks;
  unsigned seed;
  std::vector<unsigned> tags;

  std::unique_ptr<Policy> policy(const std::string& name) const {
    return policy_for(name + ":bookmarks=" + std::to_string(bookmarks), ways);
  }
};

Scenario pick_scenario() {
  const unsigned ways = pick(1, 12);
  const unsigned bookmarks = pick(0, 2 * ways);
  const unsigned seed = pick(0, 1000);
  const unsigned lines = ways + pick(1, 4 * ways);
  return {ways, bookmarks, seed,
          *rc::gen::container<std::vector<unsigned>>(
              rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0U, lines)))};
}

std::ptrdiff_t place_of(std::uint64_t tag, const std::vector<TrackedLine>& lines) {
  return std::ranges::find(lines, tag, &TrackedLine::tag) - lines.begin();
}

void assert_follows_list(Policy& policy, ListEquitable list, const Scenario& scenario) {
  Sampler dice = seeded(scenario.seed);
  policy.start(dice);
  OneSet set(policy);
  for (const unsigned tag : scenario.tags) {
    const OneSet::Served served = set.request(tag, dice);
    const std::vector<TrackedLine> lines = tracked_lines(set);
    const ListEquitable::Served expected = list.request(tag, place_of(tag, lines));
    RC_ASSERT(served.missed == expected.missed);
    RC_ASSERT(served.victim == expected.victim);
    RC_ASSERT(std::ranges::is_permutation(lines, list.lines()));
    // With no bookmarks there are no ranks, and so no order to compare.
    if (policy.traits().randomized) {
      RC_ASSERT(lines == list.lines());
    }
  }
}

TEST(Equitable, EveryFormFollowsThePlainListVictimByVictim) {
  for (const std::string name : {"equitable", "equitable-once", "equitable-guided"}) {
    SCOPED_TRACE(name);
    expect_property([&] {
      const Scenario scenario = pick_scenario();
      // With no bookmarks no choice is ever free, and the guided form keeps no counts.
      const bool counts_uses = name == "equitable-guided" && scenario.bookmarks > 0;
      assert_follows_list(*scenario.policy(name), {scenario.ways, scenario.bookmarks, counts_uses},
                          scenario);
    });
  }
}

TEST(EquitableOriginal, FollowsThePlainListWithoutForgiving) {
  expect_property([] {
    const Scenario scenario = pick_scenario();
    assert_follows_list(*policy_for("equitable-original", scenario.ways),
                        {scenario.ways, scenario.tags.size(), false}, scenario);
  });
}

TEST(EquitableGuided, PaysAtMostOneMoreThanEquitableForEachGuidedChoice) {
  unsigned extra_misses = 0;
  expect_property([&] {
    const Scenario scenario = pick_scenario();
    const auto policy = scenario.policy("equitable-guided");
    Sampler dice = seeded(scenario.seed);
    OneSet guided(*policy);
    ListEquitable plain(scenario.ways, scenario.bookmarks, false);
    std::ptrdiff_t distance = 0;
    for (const unsigned tag : scenario.tags) {
      const bool is_new = place_of(tag, plain.lines()) == std::ssize(plain.lines());
      const OneSet::Served here = guided.request(tag, dice);
      const std::vector<TrackedLine> lines = tracked_lines(guided);
      const ListEquitable::Served there = plain.request(tag, place_of(tag, lines));
      const bool was_guided = is_new && here.victim && !there.forgave;
      const std::ptrdiff_t after = std::ranges::count_if(
          lines, [&](const TrackedLine& line) { return line.cached && !plain.holds(line.tag); });
      const std::ptrdiff_t paid = (here.missed ? 1 : 0) + after - distance;
      const std::ptrdiff_t allowed = (there.missed ? 1 : 0) + (was_guided ? 1 : 0);
      RC_ASSERT(paid <= allowed);
      distance = after;
      extra_misses += here.missed && !there.missed ? 1 : 0;
    }
  });
  EXPECT_GT(extra_misses, 0U) << "the two never parted, so the bound was not tried";
}

TEST(Equitable, WithNoBookmarksIsLruEvenWithInvalidations) {
  expect_property([] {
    const Scenario scenario = pick_scenario();
    const auto lru = policy_for("lru", scenario.ways);
    const auto equitable = policy_for("equitable:bookmarks=0", scenario.ways);
    OneSet lru_set(*lru);
    OneSet equitable_set(*equitable);
    Sampler dice = seeded(scenario.seed);
    Sampler upsets = seeded(scenario.seed + 1);
    for (const unsigned tag : scenario.tags) {
      const unsigned way = upsets.draw(8 * scenario.ways);
      if (way < scenario.ways) {
        lru_set.invalidate(way);
        equitable_set.invalidate(way);
      }
      RC_ASSERT(lru_set.request(tag, dice) == equitable_set.request(tag, dice));
    }
    RC_ASSERT(dice.random_bits() == 0U);
    RC_ASSERT(lru->state_bits_per_set() == equitable->state_bits_per_set());
  });
}

std::string layers_after(std::string_view letters, unsigned ways) {
  const auto policy = policy_for("equitable", ways);
  OneSet set(*policy);
  Sampler dice = seeded(1);
  set.count_misses(letters, dice);
  std::vector<std::string> layers(ways);
  for (const TrackedLine& line : tracked_lines(set)) {
    layers.at(line.layer - 1) += static_cast<char>(line.tag);
  }
  std::string text;
  for (std::string& layer : layers) {
    std::ranges::sort(layer);
    text += (text.empty() ? "" : "|") + layer;
  }
  return text;
}

TEST(Equitable, ReachesTheLayersOfThePublishedExample) {
  EXPECT_EQ(layers_after("cba", 3), "a|b|c");
  EXPECT_EQ(layers_after("cbadeb", 3), "b|e|acd");
}

TEST(Equitable, HasThePublishedDistributionOverContents) {
  ASSERT_EQ(layers_after("cbfedcba", 4), "a|bc|d|ef");
  const mpq_class other(3, 20);
  const std::map<std::string, mpq_class> published{{"abcd", mpq_class(1, 10)},
                                                   {"abce", other},
                                                   {"abcf", other},
                                                   {"abde", other},
                                                   {"abdf", other},
                                                   {"acde", other},
                                                   {"acdf", other}};
  for (const char* name : {"equitable", "equitable-original"}) {
    const auto policy = policy_for(name, 4);
    Outcomes outcomes{OneSet(*policy)};
    EXPECT_EQ(outcomes.request("cbfedcba").contents(), published) << name;
    const mpq_class before = outcomes.expected_misses();
    EXPECT_EQ(outcomes.request("c").expected_misses(), before + 1 - mpq_class(7, 10)) << name;
  }
}

TEST(Equitable, DrawsOnlyForLinesThatItDoesNotTrack) {
  const auto policy = policy_for("equitable", 4);
  OneSet set(*policy);
  Sampler dice = seeded(1);
  for (unsigned step = 0; step < 2000; ++step) {
    const std::uint64_t tag = scramble(step) % 10;
    const std::vector<TrackedLine> lines = tracked_lines(set);
    dice.clear_counts();
    set.request(tag, dice);
    const bool draws = place_of(tag, lines) == std::ssize(lines) && step > 0;
    ASSERT_EQ(dice.random_bits() > 0, draws) << step;
  }
}

TEST(EquitableOnce, DrawsOnePermutationAtResetAndNothingLater) {
  const auto policy = policy_for("equitable-once:bookmarks=3", 4);
  Sampler dice = seeded(1);
  policy->start(dice);
  EXPECT_NEAR(dice.entropy_bits(), std::log2(5040.0), 1e-9);
  dice.clear_counts();
  OneSet set(*policy);
  for (unsigned step = 0; step < 2000; ++step) {
    set.request(scramble(step) % 12, dice);
  }
  EXPECT_EQ(dice.random_bits(), 0U);
}

TEST(EquitableOriginal, HasTheRestartSizeOfChrobakAndNoga) {
  mpq_class harmonic;
  for (unsigned ways = 1; ways <= 64; ++ways) {
    harmonic += mpq_class(1, ways);
    const mpq_class bound = 5 * ways * ways * harmonic;
    const unsigned size = EquitableOriginal::restart_size(ways);
    EXPECT_TRUE(size - 1 < bound && bound <= size) << ways;
  }
}

TEST(EquitableOriginal, RestartsFromItsCachedLinesWithFreshRanks) {
  constexpr unsigned kRestart = 83;  // 5 * 9 * 11/6 = 82.5
  const auto policy = policy_for("equitable-original", 3);
  OneSet set(*policy);
  Sampler sampler = seeded(1);
  for (unsigned tag = 1; tag < kRestart; ++tag) {
    set.request(tag, sampler);
    ASSERT_EQ(tracked_lines(set).size(), tag);
  }
  std::map<std::vector<std::uint64_t>, mpq_class> layers_by_rank;
  for_each_outcome(
      [&](Dice& dice) {
        OneSet restarted = set;
        restarted.request(kRestart, dice);
        std::vector<std::uint64_t> layers;
        for (const TrackedLine& line : tracked_lines(restarted)) {
          layers.push_back(line.layer);
        }
        return layers;
      },
      [&](const auto& layers, std::uint64_t odds) {
        layers_by_rank[layers] += mpq_class(1, odds);
      });
  ASSERT_EQ(layers_by_rank.size(), 6U);
  for (const auto& [layers, chance] : layers_by_rank) {
    EXPECT_TRUE(std::ranges::is_permutation(layers, std::vector<std::uint64_t>{1, 2, 3}));
    EXPECT_EQ(chance, mpq_class(1, 6));
  }
}

}  // namespace
}  // namespace dicecache::test
