// Any number of sets, and over 64 ways.

#include <gmock/gmock.h>

#include <map>
#include <set>

#include "sim/engine/model/hierarchy.hpp"
#include "sim/engine/model/policy_cache.hpp"
#include "sim/engine/run.hpp"
#include "tests/support/sources.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

std::vector<RunResult> run_fast(const CacheConfig& cache, std::vector<std::string> policies,
                                const References& trace) {
  VectorSource source(trace);
  return simulate({.cache = cache, .policies = std::move(policies), .engine = Engine::kFast},
                  source)
      .results;
}

References reads_of(const std::vector<std::uint64_t>& lines, const CacheConfig& cache) {
  References trace;
  for (const std::uint64_t line : lines) {
    trace.push_back({line * cache.line_bytes});
  }
  return trace;
}

std::vector<std::uint64_t> random_lines(std::size_t count, std::uint64_t range) {
  std::vector<std::uint64_t> lines(count);
  Chance chance(count, range);
  std::ranges::generate(lines, [&] { return chance.next() % (1 + (chance.next() % range)); });
  return lines;
}

TEST(Shapes, EachOfAnyNumberOfSetsIsACacheOfItsOwn) {
  const std::vector<std::string> policies{"lru", "fifo", "plru", "srrip", "opt"};
  for (const std::uint32_t sets : {3U, 6U, 20U}) {
    const CacheConfig cache{.sets = sets, .ways = 4};
    const std::vector<std::uint64_t> lines = random_lines(4000, 12 * sets);
    std::vector<std::uint64_t> misses(policies.size());
    for (std::uint32_t set = 0; set < sets; ++set) {
      std::vector<std::uint64_t> own = lines;
      std::erase_if(own, [&](std::uint64_t line) { return line % sets != set; });
      const auto results = run_fast({.sets = 1, .ways = 4}, policies, reads_of(own, cache));
      for (std::size_t index = 0; index < policies.size(); ++index) {
        misses[index] += results[index].counts.misses();
      }
    }
    const auto together = run_fast(cache, policies, reads_of(lines, cache));
    for (std::size_t index = 0; index < policies.size(); ++index) {
      EXPECT_EQ(together[index].counts.misses(), misses[index]) << sets << policies[index];
      EXPECT_EQ(run_fast(cache, {policies[index]}, reads_of(lines, cache))[0].counts,
                together[index].counts);
    }
  }
}

TEST(Shapes, TheWideFormsAgreeWithThePoliciesThemselves) {
  for (unsigned turn = 0; turn < 48; ++turn) {
    const CacheConfig cache{.sets = 1 + (turn % 3),
                            .ways = 1 + (turn * 7 % 64),
                            .line_bytes = 8,
                            .write_through = turn % 5 == 0,
                            .write_allocate = turn % 7 != 0};
    const References trace = random_traffic(cache, 3000, turn);
    for (const char* policy : {"lru", "fifo", "random"}) {
      Caches caches;
      caches.push_back(make_wide_cache({cache}, {cache, policy}, 1));
      Hierarchy wide(std::move(caches));
      wide.feed(trace);
      ASSERT_EQ(wide.finish().counts, run_fast(cache, {policy}, trace)[0].counts) << turn << policy;
    }
  }
}

TEST(Shapes, WideMarkMissesTheHarmonicNumberInEachPhase) {
  constexpr unsigned kWays = 100;
  constexpr unsigned kPhases = 2000;
  constexpr double kHarmonicNumber = 5.18738;
  const CacheConfig cache{.sets = 1, .ways = kWays};
  std::vector<std::uint64_t> lines(kWays * (kPhases + 1));
  std::ranges::generate(lines, [next = 0U]() mutable { return next++ % (kWays + 1); });
  const auto misses =
      static_cast<double>(run_fast(cache, {"mark"}, reads_of(lines, cache))[0].counts.misses());
  // A phase's misses deviate by 1.9, so this is four standard errors.
  EXPECT_NEAR((misses - kWays) / kPhases, kHarmonicNumber, 0.17);
}

/// Belady's rule by searching the rest of the trace.
std::uint64_t fewest_misses(const References& trace, const CacheConfig& cache) {
  std::map<std::uint64_t, std::set<std::uint64_t>> sets;
  std::uint64_t misses = 0;
  for (auto now = trace.begin(); now != trace.end(); ++now) {
    std::set<std::uint64_t>& held = sets[now->address / cache.line_bytes % cache.sets];
    if (!now->is_access()) {
      held.erase(now->address);
    } else if (!held.contains(now->address)) {
      ++misses;
      const auto next_use = [&](std::uint64_t address) {
        const auto next = std::ranges::find(now, trace.end(), address, &Reference::address);
        return next == trace.end() || next->is_access() ? next : trace.end();
      };
      if (held.size() == cache.ways) {
        held.erase(std::ranges::max(held, {}, next_use));
      }
      held.insert(now->address);
    }
  }
  return misses;
}

TEST(Shapes, WideOptHasTheFewestMisses) {
  for (const std::uint32_t sets : {1U, 3U}) {
    const CacheConfig cache{.sets = sets, .ways = 70};
    References trace = reads_of(random_lines(2500, 200 * sets), cache);
    for (std::size_t index = 50; index < trace.size(); index += 50) {
      trace[index].kind = RefKind::kInvalidate;
    }
    EXPECT_EQ(run_fast(cache, {"opt"}, trace)[0].counts.misses(), fewest_misses(trace, cache));
  }
}

}  // namespace
}  // namespace dicecache::test
