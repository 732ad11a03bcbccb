#include <gtest/gtest.h>

#include "tests/hw/controller_rig.hpp"
#include "tests/support/isolated.hpp"

namespace dicecache::test {
namespace {

// Lines of the one set.
constexpr std::uint64_t kA = 0x000;
constexpr std::uint64_t kB = 0x040;
constexpr std::uint64_t kC = 0x080;
constexpr std::uint64_t kD = 0x0c0;
constexpr std::uint64_t kE = 0x100;

ControllerConfig one_set(unsigned ways, const char* policy = "lru") {
  return {{.sets = 1, .ways = ways}, policy};
}

template <class Body>
void with_controller(const ControllerConfig& config, const Body& body, unsigned latency = 5) {
  isolated([&] {
    ControllerRig rig(config, latency);
    rig.reset();
    body(rig);
  });
}

TEST(Controller, AnswersAHitInTwoCycles) {
  with_controller(one_set(2), [](ControllerRig& rig) {
    EXPECT_FALSE(rig.read(kA).hit);
    const CpuResponse response = rig.read(kA + 8);
    EXPECT_TRUE(response.hit);
    EXPECT_EQ(response.data, rig.contents.read(kA + 8));
    EXPECT_EQ(rig.cycles, 2);
  });
}

TEST(Controller, TakesTwentyThousandHitsInOneSetAtOneACycle) {
  for (const char* policy : {"lru", "mark", "equitable", "equitable-guided:bookmarks=5"}) {
    with_controller(one_set(8, policy), [](ControllerRig& rig) {
      std::vector<CpuRequest> hits(20'000);
      for (std::uint64_t turn = 0; turn < hits.size(); ++turn) {
        hits[turn] = {turn % 3 == 0 ? Op::kWrite : Op::kRead, (turn % 8) * 64, turn, 0xff};
      }
      rig.send({hits.begin(), hits.begin() + 8});
      rig.send(hits);
      EXPECT_EQ(rig.wires.control.hits.read(), 20'000);
      EXPECT_EQ(rig.cycles, 20'001);
    });
  }
}

TEST(Controller, ReadsTheBytesWrittenInTheCycleBefore) {
  with_controller(one_set(2), [](ControllerRig& rig) {
    rig.write(kA, 0x1111111111111111);
    const auto responses = rig.send({{Op::kWrite, kA, 0xaabbccddeeff0099, 0x81}, {Op::kRead, kA}});
    EXPECT_EQ(responses[1].data, 0xaa11111111111199);
    EXPECT_EQ(rig.cycles, 3);
  });
}

TEST(Controller, ALoadDoesNotOvertakeAStoreThatIsBeingRefilled) {
  with_controller(one_set(1), [](ControllerRig& rig) {
    const auto responses = rig.send({{Op::kWrite, kA, 7, 0xff},
                                     {Op::kRead, kA},
                                     {Op::kWrite, kB, 8, 0xff},
                                     {Op::kRead, kA},
                                     {Op::kRead, kB}});
    EXPECT_EQ(responses[1].data, 7);
    EXPECT_EQ(responses[3].data, 7);
    EXPECT_EQ(responses[4].data, 8);
  });
}

TEST(Controller, AReadLeavesALineDirty) {
  with_controller(one_set(1), [](ControllerRig& rig) {
    rig.write(kA, 42);
    rig.read(kA);
    EXPECT_NE(rig.contents.read(kA), 42);
    rig.read(kB);
    EXPECT_EQ(rig.contents.read(kA), 42);
    EXPECT_EQ(rig.wires.control.writebacks.read(), 1);
  });
}

TEST(Controller, AStoreHitRefreshesTheLine) {
  for (const bool write_through : {false, true}) {
    ControllerConfig config = one_set(2);
    config.cache.write_through = write_through;
    with_controller(config, [](ControllerRig& rig) {
      rig.send({{Op::kRead, kA}, {Op::kRead, kB}, {Op::kWrite, kA, 1, 1}, {Op::kRead, kC}});
      EXPECT_TRUE(rig.read(kA).hit);
      EXPECT_FALSE(rig.read(kB).hit);
    });
  }
}

TEST(Controller, AFollowingWordIsNeitherCountedNorARefresh) {
  with_controller(one_set(2), [](ControllerRig& rig) {
    rig.send({{Op::kRead, kA}, {Op::kRead, kB}, {.address = kA + 8, .follows = true}});
    EXPECT_EQ(rig.wires.control.hits.read(), 0);
    EXPECT_EQ(rig.read(kC).way, 0);
  });
}

TEST(Controller, RefillsAnInvalidatedWayFirstAndKeepsTheOrder) {
  for (const char* policy : {"lru", "equitable:bookmarks=0"}) {
    with_controller(one_set(3, policy), [](ControllerRig& rig) {
      rig.send({{Op::kRead, kA}, {Op::kRead, kB}, {Op::kRead, kC}, {Op::kInvalidate, kB}});
      EXPECT_EQ(rig.read(kD).way, 1);
      EXPECT_EQ(rig.wires.control.evictions.read(), 0);
      EXPECT_EQ(rig.read(kE).way, 0);
      EXPECT_EQ(rig.read(kB).way, 2);
      EXPECT_EQ(rig.read(kA).way, 1);
    });
  }
}

TEST(Controller, InvalidationDropsDirtyDataAndWriteBackSavesIt) {
  with_controller({{.sets = 2, .ways = 2}}, [](ControllerRig& rig) {
    const std::uint64_t before = rig.contents.read(kA);
    for (const std::uint64_t line : {kA, kB, kC, kD}) {
      rig.write(line, line + 1);
    }
    rig.maintain(Op::kInvalidate, kA);
    rig.maintain(Op::kWriteBack, kB);
    EXPECT_EQ(rig.contents.changed(), (SparseMemory::Words{{kB, kB + 1}}));
    rig.maintain(Op::kWriteBackAll);
    EXPECT_EQ(rig.wires.control.writebacks.read(), 3);
    EXPECT_TRUE(rig.read(kD).hit);
    rig.maintain(Op::kInvalidateAll);
    EXPECT_FALSE(rig.read(kD).hit);
    EXPECT_EQ(rig.read(kC).data, kC + 1);
    EXPECT_EQ(rig.read(kA).data, before);
  });
}

TEST(Controller, TellsApartAddressesThatDifferAboveBit32) {
  with_controller(one_set(4), [](ControllerRig& rig) {
    rig.write(kB, 1);
    EXPECT_FALSE(rig.write(kB | bit(32), 2).hit);
    EXPECT_FALSE(rig.write(kB | bit(63), 3).hit);
    rig.maintain(Op::kWriteBackAll);
    EXPECT_EQ(rig.contents.changed(),
              (SparseMemory::Words{{kB, 1}, {kB | bit(32), 2}, {kB | bit(63), 3}}));
  });
}

TEST(Controller, AnErrorReachesTheCpuAndChangesNothing) {
  with_controller(one_set(2, "fifo"), [](ControllerRig& rig) {
    rig.write(kA, 5);
    rig.read(kB);
    rig.memory_fails = true;
    EXPECT_TRUE(rig.read(kC).error);
    EXPECT_TRUE(rig.maintain(Op::kWriteBackAll).error);
    rig.memory_fails = false;
    EXPECT_EQ(rig.read(kA), (CpuResponse{.data = 5, .hit = true, .way = 0}));
    EXPECT_EQ(rig.read(kC), (CpuResponse{.data = rig.contents.read(kC), .hit = false, .way = 0}));
    EXPECT_EQ(rig.contents.read(kA), 5);
  });
}

TEST(Controller, WritesThroughAndAroundWithoutDirtyLines) {
  ControllerConfig config = one_set(2);
  config.cache.write_through = true;
  config.cache.write_allocate = false;
  with_controller(config, [](ControllerRig& rig) {
    rig.write(kA, 1);
    EXPECT_EQ(rig.read(kA), (CpuResponse{.data = 1, .hit = false}));
    EXPECT_TRUE(rig.write(kA, 2).hit);
    EXPECT_EQ(rig.contents.read(kA), 2);
    rig.memory_fails = true;
    EXPECT_TRUE(rig.write(kA, 3).error);
    EXPECT_EQ(rig.read(kA).data, 2);
    EXPECT_FALSE(rig.maintain(Op::kWriteBackAll).error);
  });
}

TEST(Controller, AnswersAnUnknownOperationWithAnError) {
  with_controller(one_set(2), [](ControllerRig& rig) {
    EXPECT_TRUE(rig.maintain(static_cast<Op>(7)).error);
    EXPECT_FALSE(rig.read(kA).error);
  });
}

TEST(Controller, HidesTheDrawBehindTheMemoryLatency) {
  constexpr unsigned kLatency = 100;
  // The beats from memory, the same again into the array, and five cycles of pipeline.
  constexpr unsigned kMissCycles = kLatency + 8 + 8 + 5;
  for (const char* policy : {"fifo", "equitable"}) {
    with_controller(
        one_set(8, policy),
        [&](ControllerRig& rig) {
          for (std::uint64_t line = 0; line < 40; ++line) {
            rig.read(line * 64);
            EXPECT_EQ(rig.cycles, kMissCycles);
          }
        },
        kLatency);
  }
}

}  // namespace
}  // namespace dicecache::test
