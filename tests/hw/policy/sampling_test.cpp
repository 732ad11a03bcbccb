// Which sets the predictors learn from, as their behaviour shows it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "tests/hw/policy/one_set.hpp"
#include "tests/hw/policy/plain_place.hpp"

namespace dicecache::test {
namespace {

struct Learner {
  std::string policy;
  std::uint32_t sample;
  /// DRRIP's bimodal leaders, in place of the sets of place 0.
  bool is_bimodal = false;
};

/// By set: whether a miss and a hit there train a policy that is fresh from reset.
std::vector<bool> sets_that_train(const Learner& learner, const CacheConfig& cache) {
  const std::unique_ptr<Policy> policy = make_policy(learner.policy, cache);
  const std::vector<std::byte> untrained = policy->trained_state().bytes();
  Sampler dice = seeded(1);
  std::vector<bool> trains;
  for (std::uint32_t index = 0; index < cache.sets; ++index) {
    OneSet set(*policy, index);
    set.request(1, dice);
    const StateLayout::Field* age = set.field("age");
    const bool entered_old = age != nullptr && age->read(set.state(), 0) == 3;
    set.request(1, dice);
    const bool has_trained = policy->trained_state().bytes() != untrained;
    trains.push_back(has_trained && entered_old == learner.is_bimodal);
    if (has_trained) {
      policy->trained_state().reset();
    }
  }
  return trains;
}

std::vector<Learner> learners_with(std::uint32_t sample, const std::string& more = "") {
  const std::string options = ":sample=" + std::to_string(sample) + more;
  return {{"drrip" + options, sample},
          {"drrip" + options, sample, true},
          {"ship:bits=2" + options, sample},
          {"mockingjay:bits=2" + options, sample}};
}

std::vector<bool> sets_of_its_place(const Learner& learner, std::uint32_t sets,
                                    std::uint32_t sample, bool spreads) {
  std::vector<bool> is_in_place(sets);
  for (std::uint32_t set = 0; set < sets; ++set) {
    is_in_place[set] = (spreads ? plain_place(set, sample) : set % sample) ==
                       (learner.is_bimodal ? sample / 2 : 0);
  }
  return is_in_place;
}

TEST(Sampling, TakesTheSetsOfOnePlace) {
  for (const std::uint32_t sets : {1U, 5U, 10U, 64U, 100U, 257U}) {
    for (const std::uint32_t sample : {2U, 3U, 4U, 7U, 16U, 24U, 300U}) {
      for (const bool spreads : {true, false}) {
        for (const Learner& learner : learners_with(sample, spreads ? "" : ":spread=0")) {
          ASSERT_EQ(sets_that_train(learner, {.sets = sets, .ways = 2}),
                    sets_of_its_place(learner, sets, sample, spreads))
              << learner.policy << " in " << sets << " sets";
        }
      }
    }
  }
}

struct StrideShare {
  std::uint32_t touched = 0;
  std::uint32_t sampled = 0;
};

/// Calls visit(stride, offset, share) for each stride from one line to the whole cache, walked
/// until it is back in its first set. One that divides the sets gets every offset, and the rest a
/// seeded one.
template <class Visit>
void for_each_stride(const Learner& learner, const CacheConfig& cache, const Visit& visit) {
  const std::vector<bool> listed = sets_that_train(learner, cache);
  const std::vector<std::uint32_t> trains(listed.begin(), listed.end());
  Sampler dice = seeded(cache.sets);
  for (std::uint32_t stride = 1; stride <= cache.lines(); ++stride) {
    const std::uint32_t start = dice.draw(Dice::kMaxRange);
    const std::uint32_t offsets = cache.sets % stride == 0 ? stride : 1;
    for (std::uint32_t offset = start; offset < start + offsets; ++offset) {
      StrideShare share;
      const std::uint32_t first = offset % cache.sets;
      for (std::uint32_t set = first; share.touched == 0 || set != first;
           set = (set + stride) % cache.sets) {
        ++share.touched;
        share.sampled += trains[set];
      }
      visit(stride, offset, share);
    }
  }
}

/// A stride through `sample` sets or more must get exactly its share. The share of a stride through
/// fewer is less than one set, so it must get one or none.
int unfair_strides(const Learner& learner, std::uint32_t sets) {
  int unfair = 0;
  for_each_stride(learner, {.sets = sets, .ways = 2}, [&](auto, auto, StrideShare share) {
    const bool is_fair = share.touched >= learner.sample
                             ? share.sampled * learner.sample == share.touched
                             : share.sampled <= 1;
    unfair += is_fair ? 0 : 1;
  });
  return unfair;
}

TEST(Sampling, GivesEveryStrideItsShareWhereAllIsAPowerOfTwo) {
  for (const Learner& learner :
       {Learner{"drrip", 64}, {"drrip", 64, true}, {"ship", 32}, {"mockingjay", 64}}) {
    EXPECT_EQ(unfair_strides(learner, 2048), 0) << learner.policy;
  }
  for (const std::uint32_t sample : {2U, 4U, 16U, 128U}) {
    for (const Learner& learner : learners_with(sample)) {
      EXPECT_EQ(unfair_strides(learner, 256), 0) << learner.policy;
    }
    for (const Learner& learner : learners_with(sample, ":spread=0")) {
      EXPECT_GT(unfair_strides(learner, 256), 0) << learner.policy;
    }
  }
}

TEST(Sampling, GivesALongStrideAboutItsShareInThreeTimesAPowerOfTwo) {
  for (const Learner& learner :
       {Learner{"drrip", 48}, {"drrip", 48, true}, {"ship", 24}, {"mockingjay", 48}}) {
    for_each_stride(learner, {.sets = 1536, .ways = 1}, [&](auto stride, auto offset, auto share) {
      if (share.touched >= 4 * learner.sample) {
        ASSERT_NEAR(static_cast<double>(share.sampled) * learner.sample / share.touched, 1, 0.25)
            << learner.policy << ", stride " << stride << ", offset " << offset;
      }
    });
  }
}

bool long_stride_avoids(const Learner& learner, const CacheConfig& cache, std::uint32_t sample) {
  bool is_avoided = false;
  for_each_stride(learner, cache, [&](auto, auto, StrideShare share) {
    is_avoided = is_avoided || (share.touched >= 4 * sample && share.sampled == 0);
  });
  return is_avoided;
}

TEST(Sampling, SaysSoJustWhenALongStrideCanAvoidIt) {
  int avoidable = 0;
  for (const std::uint32_t sets : {96U, 128U, 200U}) {
    for (const std::uint32_t sample : {3U, 4U, 7U, 9U, 10U, 16U}) {
      for (const char* more : {"", ":spread=0"}) {
        bool is_avoided = false;
        for (const Learner& learner : learners_with(sample, more)) {
          const CacheConfig cache{.sets = sets, .ways = 1};
          // DRRIP's two kinds of leader come in a row, and share one caveat.
          is_avoided = is_avoided && learner.is_bimodal;
          is_avoided = long_stride_avoids(learner, cache, sample) || is_avoided;
          if (learner.is_bimodal || !learner.policy.starts_with("drrip")) {
            EXPECT_EQ(!make_policy(learner.policy, cache)->caveat().empty(), is_avoided)
                << learner.policy << " in " << sets << " sets";
            avoidable += is_avoided && *more == '\0' ? 1 : 0;
          }
        }
      }
    }
  }
  EXPECT_GT(avoidable, 0);
  EXPECT_THAT(make_policy("guarded-mockingjay", {.sets = 1000})->caveat(),
              testing::HasSubstr("a stride of 4 lines"));
}

}  // namespace
}  // namespace dicecache::test
