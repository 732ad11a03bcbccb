#include "sim/analysis/expect/expect.hpp"

#include <cmath>
#include <fstream>
#include <random>
#include <utility>

#include "hw/base/error.hpp"
#include "sim/analysis/layer_odds.hpp"
#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

using ExpectTrace = std::vector<Reference>;

class OneBatch final : public ReferenceSource {
 public:
  explicit OneBatch(Batch batch) : batch_(batch) {}
  Batch next() override { return std::exchange(batch_, {}); }
  std::optional<double> fraction_read() const override { return std::nullopt; }

 private:
  Batch batch_;
};

ExpectRequest expect_request(const std::string& policy, unsigned ways, std::uint32_t sets = 1) {
  ExpectRequest request{.policies = {policy}};
  request.cache.ways = ways;
  request.cache.sets = sets;
  return request;
}

Expectation expected_on(const ExpectRequest& request, const ExpectTrace& trace) {
  OneBatch source(trace);
  return expect_misses(request, source).results.at(0);
}

ExpectTrace trace_of_letters(const std::string& letters) {
  ExpectTrace trace;
  for (const char letter : letters) {
    trace.push_back({.address = static_cast<std::uint64_t>(letter) * 64});
  }
  return trace;
}

/// Every fifth reference is of the kind `other`.
ExpectTrace seeded_trace(unsigned seed, unsigned lines, unsigned length, RefKind other) {
  std::mt19937 random(seed);
  ExpectTrace trace(length);
  for (Reference& reference : trace) {
    reference.address = random() % lines * 64;
    reference.kind = random() % 5 == 0 ? other : RefKind::kRead;
  }
  return trace;
}

void expect_mean_near(const std::vector<double>& samples, double exact) {
  double sum = 0;
  double squares = 0;
  for (const double sample : samples) {
    sum += sample - exact;
    squares += (sample - exact) * (sample - exact);
  }
  const auto count = static_cast<double>(samples.size());
  EXPECT_LE(std::abs(sum), 4 * std::sqrt(squares - (sum * sum / count))) << exact;
}

void expect_runs_agree(const ExpectRequest& request, const ExpectTrace& trace) {
  SCOPED_TRACE(request.policies.front());
  OneBatch source(trace);
  const RunReport report = simulate({.cache = request.cache,
                                     .policies = request.policies,
                                     .seeds = 2000,
                                     .engine = Engine::kFast,
                                     .threads = 1},
                                    source);
  std::vector<double> samples;
  samples.reserve(report.results.size());
  for (const RunResult& result : report.results) {
    samples.push_back(static_cast<double>(result.counts.misses()));
  }
  expect_mean_near(samples, expected_on(request, trace).misses.get_d());
}

TEST(LayerOdds, MatchThePapersExample) {
  LayerOdds odds;
  EXPECT_EQ(odds.cached({1, 2, 1, 2})[1], fraction(7, 10));
  // d is in {a,b,c,d} and in four of the six other sets.
  EXPECT_EQ(odds.cached({1, 2, 1, 2})[2], fraction(1, 10) + 4 * fraction(3, 20));
  EXPECT_EQ(sizes_after(sizes_after(sizes_after({1, 1, 1}, 0, true), 0, true), 1, false),
            (LayerSizes{1, 1, 3}));
}

TEST(Expect, EqualsEveryKnownFraction) {
  const Json file =
      Json::parse(std::ifstream(DICECACHE_SOURCE_DIR "/tests/data/expected-misses.json"));
  ASSERT_FALSE(file.at("cases").empty());
  for (const Json& known : file.at("cases")) {
    const ExpectTrace trace = trace_of_letters(known.at("sequence"));
    for (const auto& item : known.at("expected_misses").items()) {
      EXPECT_EQ(expected_on(expect_request(item.key(), known.at("ways")), trace).misses.get_str(),
                item.value().get<std::string>())
          << item.key() << " on " << known.at("sequence");
    }
  }
}

TEST(Expect, ClosedFormsEqualTheStatesOverSetsWarmupCostsAndAFlush) {
  for (const char* policy : {"mark", "equitable:bookmarks=1", "equitable:bookmarks=2"}) {
    for (unsigned ways = 1; ways <= 4; ++ways) {
      ExpectTrace trace = seeded_trace(ways, 4 * (ways + 3), 200, RefKind::kWrite);
      trace[120] = {.size = 0, .kind = RefKind::kInvalidate};
      ExpectRequest request = expect_request(policy, ways, 4);
      request.warmup = 30;
      request.cache.miss_costs.add({.first = 0, .last = 511, .cost = 3});
      const Expectation closed = expected_on(request, trace);
      request.prefers_closed_forms = false;
      const Expectation carried = expected_on(request, trace);
      EXPECT_NE(closed.method, carried.method);
      EXPECT_EQ(closed.misses, carried.misses) << policy << " at " << ways;
      EXPECT_EQ(closed.miss_cost, carried.miss_cost) << policy << " at " << ways;
    }
  }
}

TEST(Expect, FollowsInvalidationsAndWritesThatDoNotAllocate) {
  for (const char* policy : {"random", "harmonic", "equitable-guided:bookmarks=1"}) {
    ExpectRequest request = expect_request(policy, 3);
    request.cache.miss_costs.add({.first = 0, .last = 127, .cost = 3});
    expect_runs_agree(request, seeded_trace(1, 5, 80, RefKind::kInvalidate));
  }
  for (const char* policy : {"k2", "mark", "equitable:bookmarks=2"}) {
    ExpectRequest request = expect_request(policy, 2);
    request.cache.write_allocate = false;
    expect_runs_agree(request, seeded_trace(2, 4, 80, RefKind::kWrite));
  }
}

TEST(Expect, FollowsTheOriginalEquitableThroughRestarts) {
  // Two ways restart at 30 lines, holding the latest and each other one with chance 1/29.
  // One more line then leaves that one with chance 1/2.
  const ExpectTrace trace = trace_of_letters("abcdefghijklmnopqrstuvwxyzABCDEa");
  EXPECT_EQ(expected_on(expect_request("equitable-original", 2), trace).misses,
            32 - fraction(1, 58));
  expect_runs_agree(expect_request("equitable-original", 2),
                    seeded_trace(3, 400, 300, RefKind::kRead));
}

TEST(Expect, RefusesWhatAClosedFormDoesNotCover) {
  for (const char* policy : {"mark", "equitable", "partition"}) {
    EXPECT_THROW(
        expected_on(expect_request(policy, 2), seeded_trace(1, 4, 80, RefKind::kInvalidate)),
        InputError);
  }
  ExpectRequest request = expect_request("equitable-once", 2);
  request.cache.write_allocate = false;
  EXPECT_THROW(expected_on(request, seeded_trace(2, 4, 80, RefKind::kWrite)), InputError);
}

using ExpectCommand = ProgramTest;

TEST_F(ExpectCommand, AgreesWithTheMeanOfRunOnARealTrace) {
  std::filesystem::copy(DICECACHE_SOURCE_DIR "/configs/gzip.lackey", dir_.path());
  std::ofstream(dir_.path() / "l1.yaml")
      << "trace: gzip.lackey\nsize: 4KiB\nways: 8\nengine: fast\nseeds: 60\nwarmup: 1000\n";
  for (const std::string policy : {"mark", "equitable:bookmarks=5"}) {
    const Json exact = first_result("expect l1.yaml --policy " + policy);
    const Json runs = json("run l1.yaml --policy " + policy);
    std::vector<double> samples;
    for (const Json& result : runs.at("results")) {
      samples.push_back(result.at("misses"));
      EXPECT_EQ(result.at("accesses"), exact.at("accesses"));
    }
    expect_mean_near(samples, Fraction(exact.at("expected_misses").get<std::string>()).get_d());
  }
}

TEST_F(ExpectCommand, RefusesClearly) {
  const std::string line = "expect --workload uniform:lines=500 --length 300 --sets 1 ";
  expect_refused(line + "--policy random --max-states 100", {"random", "100", "--max-states"});
  expect_refused(line + "--policy equitable-original --ways 2 --max-states 10", {"--max-states"});
  expect_refused(line + "--seeds 4", {"--seeds", "leave it out"});
  expect_refused(line + "--warmup 300", {"warmup"});
}

}  // namespace
}  // namespace dicecache::test
