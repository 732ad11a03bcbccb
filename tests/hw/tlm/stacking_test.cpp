#include <gmock/gmock.h>

#include "hw/tlm/program_counter.hpp"
#include "sim/engine/run.hpp"
#include "tests/hw/tlm/platform.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

std::vector<Reference> word_traffic(std::uint64_t seed) {
  std::vector<Reference> trace(3000);
  Chance chance(seed, 1);
  for (Reference& reference : trace) {
    const std::uint64_t words = chance.one_in(2) ? 64 : 512;
    reference = {4 * (chance.next() % words), 4,
                 chance.one_in(3) ? RefKind::kWrite : RefKind::kRead};
  }
  return trace;
}

void play(const std::vector<Reference>& trace, Platform& platform) {
  for (const Reference& reference : trace) {
    Transaction& t = platform.cpu.make(
        reference.kind == RefKind::kWrite ? tlm::TLM_WRITE_COMMAND : tlm::TLM_READ_COMMAND,
        reference.address, Bytes(reference.size));
    ProgramCounterExtension counter(Traffic::program_counter_of(reference));
    t.set_extension(&counter);
    platform.cpu.call(t);
    t.clear_extension(&counter);
  }
}

// A TLM cache reads a line even before it overwrites all of it, which changes only memory's traffic
// as long as the first level gets no such write.
TEST(TlmStack, CountsAsTwoLevelsOfTheProgramDo) {
  const std::vector<std::string> policies{"lru",       "mark",       "random",
                                          "equitable", "srrip",      "fifo",
                                          "ship",      "mockingjay", "guarded-ship:width=1"};
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    isolated([&] {
      TlmConfig first = small_cache(seed % 2 == 0 ? kLoose : kClocked, policies[seed % 9]);
      TlmConfig second = small_cache(seed % 4 < 2 ? kLoose : kClocked, policies[seed / 4]);
      first.cache.write_through = seed % 5 == 4;
      first.cache.line_bytes = seed % 7 == 6 ? 8 : 16;
      first.seed = seed + 100;
      second.cache.sets = 4;
      second.cache.line_bytes = 16U << (seed % 3);
      second.seed = seed;
      const std::vector<Reference> trace = word_traffic(seed);

      VectorSource source(trace);
      source.make_up_program_counters();
      const LevelConfig inner{
          .name = "l1", .controller = {first.cache, first.policy}, .seed = first.seed};
      const std::vector<LevelCounts> levels = simulate({.cache = second.cache,
                                                        .policies = {second.policy},
                                                        .first_seed = seed,
                                                        .engine = Engine::kFast,
                                                        .threads = 1,
                                                        .hierarchy = {.inner = {inner}}},
                                                       source)
                                                  .results.front()
                                                  .levels;

      Platform platform({first, second}, MemoryKind::kSteady);
      platform.run({[&] { play(trace, platform); }});
      EXPECT_GT(levels[1].counts.writebacks, 100U);
      EXPECT_EQ(platform.caches[0].counts(), levels[0].counts) << seed;
      EXPECT_EQ(platform.caches[1].counts(), levels[1].counts) << seed;
    });
  }
}

}  // namespace
}  // namespace dicecache::test
