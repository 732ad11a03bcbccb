// The testbench's checks must be able to fail.

#include <gmock/gmock.h>

#include <functional>

#include "tb/bench.hpp"
#include "tb/device.hpp"
#include "tb/protocol_checker.hpp"
#include "tb/request_splitter.hpp"
#include "tb/scoreboard.hpp"
#include "tests/support/isolated.hpp"

namespace dicecache::test {
namespace {

auto fails_with(const char* text) {
  return testing::ThrowsMessage<CheckFailure>(testing::HasSubstr(text));
}

class ScoreboardTest : public testing::Test {
 protected:
  ScoreboardTest() { board_.check_access({Op::kWrite, 0x40, 7, 0xff}, {}); }

  SparseMemory memory_{8};
  Scoreboard board_{{{.sets = 1, .ways = 2}}, false, memory_};
};

TEST_F(ScoreboardTest, CatchesWrongData) {
  EXPECT_TRUE(board_.check_access({Op::kRead, 0x40}, {.data = 7, .hit = true}).hit);
  EXPECT_THAT([&] { board_.check_access({Op::kRead, 0x40}, {.data = 8, .hit = true}); },
              fails_with("returned 0x8, but 0x7"));
}

TEST_F(ScoreboardTest, CatchesAFalseHitAndAFalseMiss) {
  EXPECT_THAT([&] { board_.check_access({Op::kRead, 0x80}, {.hit = true}); }, fails_with("a hit"));
  EXPECT_THAT([&] { board_.check_access({Op::kRead, 0x40}, {.data = 7}); }, fails_with("a miss"));
}

TEST_F(ScoreboardTest, CatchesAWriteBackThatNeverArrived) {
  EXPECT_THAT([&] { board_.check_maintenance({Op::kWriteBackAll}, {}); }, fails_with("at 0x40"));
  memory_.write(0x40, 7);
  EXPECT_NO_THROW(board_.check_maintenance({Op::kWriteBackAll}, {}));
  memory_.write(0x800, 1);
  EXPECT_THAT([&] { board_.check_maintenance({Op::kWriteBackAll}, {}); }, fails_with("at 0x800"));
}

TEST_F(ScoreboardTest, KeepsOnlyAFewWordsOfALongStreamOfWrites) {
  for (std::uint64_t line = 2; line < 10'000; ++line) {
    memory_.write((line - 1) * 64, 7);
    board_.check_access({Op::kWrite, line * 64, 7, 0xff}, {});
  }
  EXPECT_LT(memory_.changed().size(), 1000);
}

TEST_F(ScoreboardTest, ChecksAWordBeforeItForgetsIt) {
  const auto lose_evicted_lines = [&] {
    for (std::uint64_t line = 2; line < 10'000; ++line) {
      board_.check_access({Op::kWrite, line * 64, 7, 0xff}, {});
    }
  };
  EXPECT_THAT(lose_evicted_lines, fails_with("memory holds"));
}

TEST(HandshakeChecker, CatchesAnOfferThatChangesOrVanishes) {
  HandshakeChecker<int> channel("it");
  EXPECT_FALSE(channel.observe(true, false, [] { return 1; }));
  EXPECT_THAT([&] { channel.observe(true, true, [] { return 2; }); }, fails_with("changed"));
  EXPECT_THAT([&] { channel.observe(false, true, [] { return 1; }); }, fails_with("dropped"));
  EXPECT_TRUE(channel.observe(true, true, [] { return 1; }));
  EXPECT_TRUE(channel.observe(true, true, [] { return 2; }));
}

/// Each step sets pins for one cycle, on a bus whose slave is always ready; the last must fail.
void expect_axi_fault(const std::vector<std::function<void(AxiWires&)>>& steps, const char* text) {
  isolated([&] {
    AxiWires bus;
    AxiChecker checker(bus, 8);
    for (const auto& step : steps) {
      AxiWires::each([](const char* /*name*/, auto& wire) { wire.write({}); }, bus);
      for (Wire<bool>* ready : {&bus.arready, &bus.rready, &bus.awready, &bus.wready}) {
        ready->write(true);
      }
      bus.awsize.write(3);
      bus.awburst.write(axi::kBurstIncr);
      bus.awlen.write(1);
      bus.arsize.write(3);
      bus.arburst.write(axi::kBurstIncr);
      bus.arlen.write(1);
      step(bus);
      sc_core::sc_start(1, sc_core::SC_NS);
      if (&step == &steps.back()) {
        EXPECT_THAT([&] { checker.observe(); }, fails_with(text));
      } else {
        checker.observe();
      }
    }
  });
}

TEST(AxiChecker, CatchesBrokenBursts) {
  const auto read_address = [](AxiWires& bus) { bus.arvalid.write(true); };
  const auto write_address = [](AxiWires& bus) { bus.awvalid.write(true); };
  const auto write_beat = [](AxiWires& bus) { bus.wvalid.write(true); };
  const auto last_read_beat = [](AxiWires& bus) {
    bus.rvalid.write(true);
    bus.rlast.write(true);
  };
  const auto across_a_page = [](AxiWires& bus) {
    bus.arvalid.write(true);
    bus.araddr.write(0xff8);
  };
  expect_axi_fault({last_read_beat}, "before its address");
  expect_axi_fault({read_address, last_read_beat}, "RLAST");
  expect_axi_fault({across_a_page}, "4 KiB");
  expect_axi_fault({write_beat, write_beat, write_address}, "WLAST");
  expect_axi_fault({write_address, [](AxiWires& bus) { bus.bvalid.write(true); }}, "last beat");
}

TEST(Bench, ReportsAHangWithItsCycle) {
  isolated([] {
    BenchConfig config;
    config.make_device = [](ControllerWires& /*wires*/, const ControllerConfig& /*config*/) {
      return std::make_unique<Device>();
    };
    const auto bench = make_bench(config);
    const std::vector<Reference> references(2);
    EXPECT_THAT([&] { bench->feed(references); },
                testing::ThrowsMessage<CheckFailure>(testing::ContainsRegex("cycle 2.*hangs")));
  });
}

TEST(RequestSplitter, MakesOneAccessALineAndCoversEveryByteOnce) {
  RequestSplitter splitter({{.line_bytes = 16}});
  const Reference write{0x0e, 21, RefKind::kWrite};
  splitter.load({&write, 1});
  std::vector<std::tuple<std::uint64_t, std::uint32_t, bool>> requests;
  while (!splitter.empty()) {
    const CpuRequest request = splitter.next();
    requests.emplace_back(request.address, request.strobes, request.follows);
  }
  EXPECT_EQ(
      requests,
      (decltype(requests){
          {0x0e, 0xc0, false}, {0x10, 0xff, false}, {0x18, 0xff, true}, {0x20, 0x07, false}}));
}

}  // namespace
}  // namespace dicecache::test
