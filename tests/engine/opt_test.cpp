#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "sim/engine/belady.hpp"
#include "tb/disturbances.hpp"

namespace dicecache::test {
namespace {

Counts run_opt(const CacheConfig& cache, Batch references, const EventSink& on_event = {}) {
  const auto opt = make_opt_simulation(cache, on_event);
  opt->feed(references);
  return opt->finish().counts;
}

std::vector<Reference> reads_of(const std::string& letters) {
  std::vector<Reference> reads;
  for (const char letter : letters) {
    reads.push_back({static_cast<std::uint64_t>(letter) * 64});
  }
  return reads;
}

/// The fewest misses over every possible choice of victims, for lines 0 to 63 in one set.
std::uint64_t fewest_misses(unsigned ways, Batch references) {
  std::map<std::uint64_t, std::uint64_t> best = {{0, 0}};
  for (const Reference& reference : references) {
    const std::uint64_t line = bit(static_cast<unsigned>(reference.address / 64));
    std::map<std::uint64_t, std::uint64_t> next;
    const auto reach = [&](std::uint64_t held, std::uint64_t misses) {
      std::uint64_t& known = next.try_emplace(held, misses).first->second;
      known = std::min(known, misses);
    };
    for (const auto& [held, misses] : best) {
      if (reference.kind == RefKind::kInvalidate) {
        reach(reference.size == 0 ? 0 : held & ~line, misses);
      } else if ((held & line) != 0 || count_ones(held) < ways) {
        reach(held | line, misses + ((held & line) == 0 ? 1 : 0));
      } else {
        for (unsigned nth = 0; nth < ways; ++nth) {
          reach((held & ~bit(nth_one(held, nth))) | line, misses + 1);
        }
      }
    }
    best = next;
  }
  return std::ranges::min_element(best, {}, [](const auto& end) { return end.second; })->second;
}

TEST(Opt, GivesTheReferenceValues) {
  const auto vectors =
      nlohmann::json::parse(std::ifstream(DICECACHE_SOURCE_DIR "/tests/data/expected-misses.json"));
  ASSERT_FALSE(vectors.at("cases").empty());
  for (const auto& test_case : vectors.at("cases")) {
    const Counts counts =
        run_opt({.sets = 1, .ways = test_case.at("ways")}, reads_of(test_case.at("sequence")));
    EXPECT_EQ(std::to_string(counts.misses()),
              test_case.at("expected_misses").at("opt").get<std::string>());
  }
}

TEST(Opt, EqualsExhaustiveSearchEvenWithInvalidations) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Chance chance(seed, 0);
    const auto ways = static_cast<unsigned>(1 + (seed % 4));
    std::vector<Reference> references(60);
    for (Reference& reference : references) {
      reference.address = (chance.next() % 7) * 64;
      if (chance.one_in(10)) {
        reference.kind = RefKind::kInvalidate;
        reference.size = chance.one_in(5) ? 0 : 1;
      }
    }
    ASSERT_EQ(run_opt({.sets = 1, .ways = ways}, references).misses(),
              fewest_misses(ways, references))
        << "seed " << seed;
  }
}

TEST(Opt, BreaksTiesToTheLowestWayAndAlwaysAllocates) {
  std::vector<Reference> writes = reads_of("abcdaed");
  for (Reference& reference : writes) {
    reference.kind = RefKind::kWrite;
  }
  std::vector<unsigned> ways;
  const Counts counts =
      run_opt({.sets = 1, .ways = 3, .write_allocate = false}, writes,
              [&](const AccessEvent& event) { ways.push_back(event.way.value_or(99)); });
  EXPECT_EQ(ways, (std::vector<unsigned>{0, 1, 2, 1, 0, 0, 1}));
  EXPECT_EQ(counts.writebacks, 2);
  EXPECT_EQ(counts.dirty_at_end, 3);
}

}  // namespace
}  // namespace dicecache::test
