#include <gmpxx.h>
#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "tests/hw/policy/list_equitable.hpp"
#include "tests/hw/policy/outcomes.hpp"

namespace dicecache::test {
namespace {

struct KnownCase {
  std::string policy;
  unsigned ways;
  std::string sequence;
  mpq_class misses;

  std::size_t lines() const { return std::set(sequence.begin(), sequence.end()).size(); }
  std::string name() const { return policy + " at " + std::to_string(ways) + " on " + sequence; }
};

bool equitable_forgives(const KnownCase& known) {
  ListEquitable list(known.ways, std::size_t{2} * known.ways, false);
  return std::ranges::any_of(known.sequence,
                             [&](char letter) { return list.request(tag_of(letter), 0).forgave; });
}

/// The file's value for `known.policy` is also that of these policies.
std::vector<std::string> policies_held_to(const KnownCase& known) {
  if (known.policy == "opt") {
    return {};
  }
  // No sequence has enough lines for equitable-original to restart. At two ways both it and
  // partition then hold the latest line and a uniform choice from the second layer.
  if (known.policy == "partition") {
    return std::vector<std::string>(known.ways == 2 ? 1 : 0, "equitable-original");
  }
  std::vector<std::string> policies{known.policy};
  if (Spec(known.policy).name() == "equitable") {
    policies.push_back("equitable-once" + known.policy.substr(std::string("equitable").size()));
  }
  if (known.policy == "equitable" && known.ways > 2 && !equitable_forgives(known)) {
    policies.emplace_back("equitable-original");
  }
  return policies;
}

std::vector<KnownCase> known_cases() {
  const auto file =
      nlohmann::json::parse(std::ifstream(DICECACHE_SOURCE_DIR "/tests/data/expected-misses.json"));
  std::vector<KnownCase> cases;
  for (const auto& entry : file.at("cases")) {
    for (const auto& item : entry.at("expected_misses").items()) {
      const KnownCase listed{item.key(), entry.at("ways"), entry.at("sequence"),
                             mpq_class(item.value().get<std::string>())};
      for (const std::string& policy : policies_held_to(listed)) {
        cases.push_back(listed);
        cases.back().policy = policy;
      }
    }
  }
  return cases;
}

unsigned misses_from_reset(Policy& policy, const KnownCase& known, Dice& dice) {
  policy.start(dice);
  return OneSet(policy).count_misses(known.sequence, dice);
}

/// Whether the mean over seeds is within four standard errors of the exact value.
testing::AssertionResult mean_agrees(const KnownCase& known, DrawRule rule) {
  const auto policy = policy_for(known.policy, known.ways);
  const unsigned seeds = policy->traits().randomized ? 5000 : 2;
  double sum = 0;
  double squares = 0;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    Sampler sampler = seeded(seed);
    RuledDice dice(sampler, rule);
    const double misses = misses_from_reset(*policy, known, dice);
    sum += misses;
    squares += misses * misses;
  }
  const double mean = sum / seeds;
  const double error = std::sqrt(((squares / seeds) - (mean * mean)) / (seeds - 1));
  return testing::AssertionResult(std::abs(mean - known.misses.get_d()) <= 4 * error)
         << known.name() << ": " << mean << " +- " << error << " against " << known.misses.get_d();
}

mpq_class enumerated_misses(const KnownCase& known, DrawRule rule) {
  const auto policy = policy_for(known.policy, known.ways);
  if (policy->state_bits_shared() == 0) {
    return Outcomes(OneSet(*policy), rule).request(known.sequence).expected_misses();
  }
  mpq_class total;
  for_each_outcome([&](Dice& dice) { return misses_from_reset(*policy, known, dice); },
                   [&](unsigned misses, std::uint64_t odds) { total += mpq_class(misses) / odds; });
  return total;
}

bool is_small_enough_to_enumerate(const KnownCase& known) {
  const auto policy = policy_for(known.policy, known.ways);
  if (!policy->traits().randomized) {
    return true;
  }
  const OneSet set(*policy);
  if (!is_layered(set)) {
    return known.ways <= 3 || known.lines() <= 5;
  }
  const std::size_t entries = set.field("rank")->count;
  return (policy->state_bits_shared() > 0 ? entries : std::min(entries, known.lines())) <= 6;
}

class KnownMisses : public testing::TestWithParam<unsigned> {};

TEST_P(KnownMisses, AreTheMeanOverSeeds) {
  unsigned checked = 0;
  for (const KnownCase& known : known_cases()) {
    if (known.ways == GetParam()) {
      EXPECT_TRUE(mean_agrees(known, fair_draw));
      ++checked;
    }
  }
  EXPECT_GE(checked, 15U);
}

INSTANTIATE_TEST_SUITE_P(Ways, KnownMisses, testing::Values(2U, 3U, 4U, 6U, 8U),
                         testing::PrintToStringParamName());

TEST(EnumeratedMisses, MatchTheKnownFractions) {
  std::set<std::string> policies;
  for (const KnownCase& known : known_cases()) {
    if (is_small_enough_to_enumerate(known)) {
      EXPECT_EQ(enumerated_misses(known, fair_draw), known.misses) << known.name();
      policies.insert(Spec(known.policy).name());
    }
  }
  EXPECT_EQ(policies, (std::set<std::string>{"ai", "equitable", "equitable-guided",
                                             "equitable-once", "equitable-original", "fifo", "fwf",
                                             "k2", "lru", "mark", "random"}));
}

std::uint32_t never_last(Dice& fair, std::uint32_t range) { return fair.draw(range - 1); }

std::uint32_t modulo_of_fewest_bits(Dice& fair, std::uint32_t range) {
  return fair.draw(1U << bits_for(range)) % range;
}

std::uint32_t modulo_of_a_byte(Dice& fair, std::uint32_t range) { return fair.draw(256) % range; }

bool sampling_catches(DrawRule rule) {
  return std::ranges::any_of(known_cases(), [&](const KnownCase& known) {
    return known.policy == "equitable" && !mean_agrees(known, rule);
  });
}

TEST(PlantedBias, ThatNeverGivesTheLastPlaceFailsSampling) {
  EXPECT_TRUE(sampling_catches(never_last));
}

TEST(PlantedBias, ThatReducesTheFewestBitsModuloFailsSampling) {
  EXPECT_TRUE(sampling_catches(modulo_of_fewest_bits));
}

// A byte modulo 3 is off by one part in 256, far below what 5,000 seeds resolve.
TEST(PlantedBias, TooSmallForSamplingFailsEnumeration) {
  const std::vector<KnownCase> cases = known_cases();
  const auto known = std::ranges::find_if(cases, [](const KnownCase& each) {
    return each.policy == "equitable" && each.ways == 3 && each.lines() == 4;
  });
  ASSERT_NE(known, cases.end());
  EXPECT_TRUE(mean_agrees(*known, modulo_of_a_byte));
  EXPECT_NE(enumerated_misses(*known, modulo_of_a_byte), known->misses);

  // The control: the same unmerged enumeration passes a rule that is fair.
  const DrawRule mirrored = [](Dice& fair, std::uint32_t range) {
    return range - 1 - fair.draw(range);
  };
  EXPECT_EQ(enumerated_misses(*known, mirrored), known->misses);
}

}  // namespace
}  // namespace dicecache::test
