#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "hw/base/cache_config.hpp"
#include "hw/base/error.hpp"
#include "hw/base/spec.hpp"
#include "hw/base/text.hpp"
#include "hw/rng/rng_config.hpp"

namespace dicecache {
namespace {

template <class Action>
void expect_refused(const Action& action, const std::string& advice) {
  EXPECT_THAT(action, testing::ThrowsMessage<InputError>(testing::HasSubstr(advice)));
}

TEST(Bits, NthOneIsTheOneThatCountingFinds) {
  for (std::uint64_t turn = 0; turn < 1000; ++turn) {
    const std::uint64_t mask = turn < 256 ? turn : scramble(turn) & (scramble(~turn) << turn % 64);
    unsigned ones = 0;
    for (unsigned index = 0; index < 64; ++index) {
      if (has_bit(mask, index)) {
        EXPECT_EQ(nth_one(mask, ones++), index) << mask;
      }
    }
  }
}

TEST(RngConfig, ReadsBackItsOwnSpelling) {
  for (const char* spelling :
       {"xoshiro", "counter", "lfsr:bits=4", "lfsr:bits=64", "lfsr-overlap:bits=16"}) {
    EXPECT_EQ(RngConfig::parse(spelling).spelling(), spelling);
  }
  EXPECT_EQ(RngConfig::parse(" LFSR ").spelling(), "lfsr:bits=32");
}

TEST(RngConfig, RefusesWhatItDoesNotHave) {
  expect_refused([] { RngConfig::parse("lsfr"); }, "did you mean 'lfsr'");
  expect_refused([] { RngConfig::parse("lfsr:bits=3"); }, "4 to 64");
  expect_refused([] { RngConfig::parse("lfsr:bits=65"); }, "4 to 64");
  expect_refused([] { RngConfig::parse("lfsr:bit=8"); }, "did you mean 'bits'");
  expect_refused([] { RngConfig::parse("xoshiro:bits=8"); }, "takes no options");
}

TEST(Spec, IgnoresBlanksAndTheCaseOfNamesButNotOfValues) {
  const Spec spec(" Zipf : Lines = 12 , File=Ab\r\n");
  EXPECT_EQ(spec.name(), "zipf");
  EXPECT_EQ(spec.integer("lines", 12, 12), 12U);
  EXPECT_EQ(spec.value("file"), "Ab");
  EXPECT_EQ(spec.integer("absent", 0, 9, 4), 4U);
}

TEST(Spec, KeepsOptionsWithTheirNameInAList) {
  EXPECT_THAT(Spec::split_list("a, b:x=1,y=2,c:z=3,,d,"),
              testing::ElementsAre("a", "b:x=1,y=2", "c:z=3", "d"));
}

TEST(Spec, RefusesAMalformedSpelling) {
  expect_refused([] { return Spec(""); }, "the name is missing");
  expect_refused([] { return Spec(":x=1"); }, "the name is missing");
  expect_refused([] { return Spec("ai:2"); }, "found '2' where KEY=VALUE belongs");
  expect_refused([] { return Spec("ai:i=1,I=2"); }, "'i' is given twice");
}

TEST(Spec, NamesTheKeysWhenOneIsLeftOut) {
  expect_refused([] { return Spec("ai:2", {"i"}); }, "write ai:i=VALUE");
  expect_refused([] { return Spec("a:x=1,2", {"x", "y"}); }, "write a:x=VALUE,y=VALUE");
  expect_refused([] { return Spec("lru:2", {}); }, "lru takes no options");
}

TEST(Spec, TakesOnlyAWholeNumberInRange) {
  for (const std::string value : {"", "0", "10", "-1", "1.5", "2x", "18446744073709551617"}) {
    expect_refused([&] { Spec("a:n=" + value).integer("n", 1, 9); },
                   "n is '" + value + "'; it must be a whole number from 1 to 9");
  }
  expect_refused([] { Spec("a").integer("n", 1, 9); }, "write a:n=N");
}

TEST(Quote, EscapesControlBytesAndShortensLongText) {
  EXPECT_EQ(quote("a\x1b[\n\xff"), R"('a\x1b[\x0a\xff')");
  EXPECT_EQ(quote(std::string(60, 'x')), "'" + std::string(60, 'x') + "'");
  EXPECT_EQ(quote(std::string(61, 'x')), "'" + std::string(60, 'x') + "...'");
}

TEST(CacheConfig, NamesTheLimitThatItExceeds) {
  const auto expect_invalid = [](const CacheConfig& cache, const std::string& advice) {
    expect_refused([&] { cache.validate(); }, advice);
  };
  expect_invalid({.ways = 0}, "1 to 64");
  expect_invalid({.ways = 65}, "1 to 64");
  expect_invalid({.sets = 0}, "sets is 0");
  expect_invalid({.sets = 48}, "power of two");
  expect_invalid({.line_bytes = 0}, "line is 0");
  expect_invalid({.line_bytes = 48}, "power of two");
  expect_invalid({.line_bytes = 1U << 31U}, "at most 1 GiB");
  expect_invalid({.sets = 1U << 31U, .ways = 2}, "2^24");
  expect_invalid({.address_bits = 12}, "13 to 64");
  expect_invalid({.address_bits = 65}, "13 to 64");
  EXPECT_NO_THROW((CacheConfig{.sets = 1U << 18U, .ways = 64, .address_bits = 25}.validate()));
}

TEST(CacheConfig, SplitsAndRebuildsAll64BitsOfAnAddress) {
  const CacheConfig cache{.sets = 256, .line_bytes = 16};
  constexpr std::uint64_t kAddress = 0xfedc'ba98'7654'3219;
  EXPECT_EQ(cache.tag_of(kAddress), 0xf'edcb'a987'6543U);
  EXPECT_EQ(cache.set_of(kAddress), 0x21U);
  EXPECT_EQ(cache.line_address(kAddress), kAddress - 9);
  EXPECT_EQ(cache.line_address(0xf'edcb'a987'6543, 0x21), kAddress - 9);
  EXPECT_EQ(CacheConfig{.sets = 1}.set_of(kAddress), 0U);
}

TEST(MissCosts, IncludeBothEndsOfARegion) {
  MissCosts costs;
  costs.add({0x100, 0x1ff, 7});
  EXPECT_EQ(costs.of(0xff), 1U);
  EXPECT_EQ(costs.of(0x100), 7U);
  EXPECT_EQ(costs.of(0x1ff), 7U);
  EXPECT_EQ(costs.of(0x200), 1U);
}

TEST(MissCosts, RefuseABadRegionAndKeepTheRest) {
  MissCosts costs;
  costs.add({0x100, 0x1ff, 7});
  expect_refused([&] { costs.add({2, 1, 1}); }, "ends before it starts");
  expect_refused([&] { costs.add({1, 2, 0}); }, "from 1 to 1000000");
  expect_refused([&] { costs.add({1, 2, 1'000'001}); }, "from 1 to 1000000");
  expect_refused([&] { costs.add({0x1ff, 0x2ff, 2}); }, "overlaps 0x100-0x1ff");
  for (const std::uint64_t address : {1U, 2U, 3U}) {
    costs.add({address, address, 2});
  }
  expect_refused([&] { costs.add({4, 4, 2}); }, "the limit is 4");
  EXPECT_EQ(costs.regions().size(), 4U);
}

}  // namespace
}  // namespace dicecache
