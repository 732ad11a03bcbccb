#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"
#include "tests/support/sources.hpp"

namespace dicecache {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Lines = std::vector<std::uint64_t>;

References generate(const std::string& workload, std::uint64_t length,
                    const CacheConfig& cache = {}) {
  SourceOptions options;
  options.workload = workload;
  options.length = length;
  return read_source(options, cache);
}

Lines addresses(const References& references) {
  Lines all;
  for (const Reference& reference : references) {
    all.push_back(reference.address);
  }
  return all;
}

Lines tags_in_one_set(const std::string& workload, std::uint64_t length, unsigned ways) {
  const CacheConfig cache{16, ways, 32};
  Lines tags = addresses(generate(workload, length, cache));
  EXPECT_TRUE(std::ranges::all_of(tags, [&](auto address) { return cache.set_of(address) == 0; }));
  std::ranges::transform(tags, tags.begin(), [&](auto address) { return cache.tag_of(address); });
  return tags;
}

double belady_misses(const Lines& tags, unsigned ways) {
  Lines held;
  double misses = 0;
  for (auto now = tags.begin(); now != tags.end(); ++now) {
    if (std::ranges::find(held, *now) != held.end()) {
      continue;
    }
    ++misses;
    if (held.size() == ways) {
      held.erase(std::ranges::max_element(
          held, {}, [&](std::uint64_t tag) { return std::find(now, tags.end(), tag); }));
    }
    held.push_back(*now);
  }
  return misses;
}

double mean_misses(const std::string& spelling, const Lines& tags, unsigned ways, unsigned seeds) {
  const auto policy = make_policy(spelling, {1, ways, 32});
  double misses = 0;
  for (unsigned seed = 1; seed <= seeds; ++seed) {
    Sampler dice({}, seed_word(seed));
    StateStore state(policy->layout());
    policy->start(dice);
    policy->clear(state[0]);
    Lines held(ways, ~std::uint64_t{0});
    WayMask valid = 0;
    for (const std::uint64_t tag : tags) {
      if (const auto found = std::ranges::find(held, tag); found != held.end()) {
        policy->on_hit(state[0], static_cast<unsigned>(found - held.begin()));
        continue;
      }
      const unsigned way = place_line(*policy, state[0], {0, tag, valid, held.data()}, dice);
      held[way] = tag;
      valid |= bit(way);
      ++misses;
    }
  }
  return misses / seeds;
}

double harmonic_number(unsigned k) { return k == 0 ? 0 : (1.0 / k) + harmonic_number(k - 1); }

/// Each count must lie within five standard deviations of its share of `weights`.
void expect_distribution(const std::string& workload, const std::vector<double>& weights) {
  constexpr std::uint64_t kDraws = 200000;
  std::vector<double> counts(weights.size());
  for (const Reference& reference : generate(workload, kDraws)) {
    ++counts.at(reference.address / 64);
  }
  double total = 0;
  for (const double weight : weights) {
    total += weight;
  }
  for (std::size_t line = 0; line < weights.size(); ++line) {
    const double share = weights[line] / total;
    EXPECT_NEAR(counts[line], kDraws * share, 5 * std::sqrt(kDraws * share * (1 - share)))
        << workload << ", line " << line;
  }
}

TEST(Workloads, CycleWalksConsecutiveLinesForTheDefaultLength) {
  EXPECT_THAT(addresses(generate("cycle:lines=3", 5, {4, 2, 16})), ElementsAre(0, 16, 32, 0, 16));
  SourceOptions options;
  options.workload = "cycle:lines=3";
  EXPECT_EQ(read_source(options).size(), 100000U);
}

TEST(Workloads, UniformAndZipfFollowTheirLaws) {
  expect_distribution("uniform:lines=11", std::vector<double>(11, 1));
  for (const double alpha : {0.0, 0.8, 1.0, 2.5}) {
    std::vector<double> weights;
    for (int rank = 1; rank <= 20; ++rank) {
      weights.push_back(std::pow(rank, -alpha));
    }
    expect_distribution(fmt::format("zipf:lines=20,alpha={}", alpha), weights);
  }
}

TEST(Workloads, ZipfNeedsNoTableForATrillionLines) {
  const Lines drawn = addresses(generate("zipf:lines=1000000000000,alpha=1", 100000));
  const double euler_gamma = 0.5772;
  EXPECT_NEAR(static_cast<double>(std::ranges::count(drawn, 0)),
              100000 / (std::log(1e12) + euler_gamma), 300);
  EXPECT_GT(std::ranges::max(drawn) / 64, 900000000000U);
}

TEST(Workloads, OnlyTheirOwnSeedChangesTheAddresses) {
  const Lines plain = addresses(generate("uniform:lines=99", 10000));
  const References mixed = generate("uniform:lines=99,seed=1,writes=0.25", 10000);
  EXPECT_EQ(addresses(mixed), plain);
  EXPECT_NE(addresses(generate("uniform:lines=99,seed=2", 10000)), plain);
  EXPECT_NEAR(static_cast<double>(std::ranges::count(mixed, RefKind::kWrite, &Reference::kind)),
              2500, 200);
}

TEST(Workloads, BadSpellingsSayWhatWouldWork) {
  const auto error = [](const std::string& workload, std::uint64_t length = 10) {
    return input_error_of([&] { generate(workload, length, {64, 8, 64, 16}); });
  };
  EXPECT_THAT(error("zpif:lines=4"), HasSubstr("did you mean 'zipf'"));
  EXPECT_THAT(error("cycle"), HasSubstr("cycle:lines=N"));
  EXPECT_THAT(error("cycle:line=4"), HasSubstr("did you mean 'lines'"));
  EXPECT_THAT(error("cycle:lines=4", 0), HasSubstr("no references"));
  EXPECT_THAT(error("zipf:lines=4,alpha=nan"), HasSubstr("from 0 to 20"));
  EXPECT_THAT(error("uniform:lines=4,writes=30"), HasSubstr("from 0 to 1"));
  EXPECT_THAT(error("raghavan-snir:m=9"), HasSubstr("from 1 to 8"));
  EXPECT_EQ(error("cycle:lines=1024"), "no error");
  EXPECT_THAT(error("cycle:lines=1025"), HasSubstr("17 address bits"));
  // Sixteen tags last for nine segments, which are 45 passes over 8 lines.
  EXPECT_EQ(error("raghavan-snir", 360), "no error");
  EXPECT_THAT(error("raghavan-snir", 361), HasSubstr("17 address bits"));
}

TEST(Adversaries, RaghavanSnirIsTheSequenceOfTheorem4) {
  EXPECT_THAT(tags_in_one_set("raghavan-snir:m=2", 13, 4),
              ElementsAre(0, 1, 2, 1, 2, 1, 3, 1, 3, 1, 3, 1, 4));
}

TEST(Adversaries, RaghavanSnirDrivesRandomTowardsK) {
  const Lines tags = tags_in_one_set("raghavan-snir", 80000, 4);
  EXPECT_NEAR(mean_misses("random", tags, 4, 40) / belady_misses(tags, 4), 4, 0.2);
}

TEST(Adversaries, UniformOverOneLineTooManyForcesHkEvenWithTheSameSeed) {
  const Lines tags = tags_in_one_set("uniform-adversary", 100000, 7);
  EXPECT_EQ(std::set(tags.begin(), tags.end()).size(), 8U);
  const double optimum = belady_misses(tags, 7);
  for (const char* policy : {"lru", "random", "mark"}) {
    EXPECT_NEAR(mean_misses(policy, tags, 7, 1) / optimum, harmonic_number(7), 0.08) << policy;
  }
}

TEST(Adversaries, ChrobakNogaDrivesMarkToItsRatio) {
  for (const unsigned k : {1U, 2U, 3U, 4U, 8U, 16U}) {
    const Lines tags = tags_in_one_set("chrobak-noga", 4000 * std::uint64_t{k}, k);
    const double ratio = (2 * harmonic_number(k)) - 1;
    EXPECT_NEAR(mean_misses("mark", tags, k, 10) / belady_misses(tags, k), ratio, 0.01 * ratio)
        << k;
  }
}

TEST(Adversaries, ChrobakNogaCostsThePapersAmountsFromItsFirstRound) {
  constexpr unsigned kWays = 4;
  for (const unsigned rounds : {1U, 2U, 3U}) {
    const Lines tags = tags_in_one_set("chrobak-noga", kWays + 1 + (rounds * kWays), kWays);
    EXPECT_EQ(belady_misses(tags, kWays), kWays + 1 + rounds);
    EXPECT_NEAR(mean_misses("mark", tags, kWays, 20000),
                kWays + 1 + (rounds * ((2 * harmonic_number(kWays)) - 1)), 0.03);
  }
}

}  // namespace
}  // namespace dicecache
