#include <gtest/gtest.h>

#include <vector>

#include "tests/hw/controller_rig.hpp"
#include "tests/support/isolated.hpp"

namespace dicecache::test {
namespace {

constexpr unsigned kLatency = 100;
constexpr std::uint64_t kLine = 64;

template <class Body>
void with_mshrs(unsigned mshrs, const Body& body,
                const ControllerConfig& config = {{.sets = 1, .ways = 4}, "lru"}) {
  isolated([&] {
    OverlapRig rig(config, kLatency, {.mshrs = mshrs});
    rig.reset();
    body(rig);
  });
}

TEST(Overlap, AnswersAMissWhenItsWordArrivesAndAHitInThreeCycles) {
  with_mshrs(1, [](OverlapRig& rig) {
    for (const std::uint64_t word : {0U, 7U}) {
      const std::uint64_t address = (word * kLine) + (word * 8);
      EXPECT_EQ(rig.read(address).data, rig.contents.read(address));
      EXPECT_EQ(rig.cycles, kLatency + 6 + word);
      rig.idle(20);
    }
    EXPECT_TRUE(rig.read(0).hit);
    EXPECT_EQ(rig.cycles, 3);
  });
}

TEST(Overlap, TakesAHitEveryCycle) {
  with_mshrs(2, [](OverlapRig& rig) {
    rig.read(56);
    std::vector<CpuRequest> hits(5000);
    for (std::uint64_t turn = 0; turn < hits.size(); ++turn) {
      hits[turn] = {turn % 3 == 0 ? Op::kWrite : Op::kRead, 8 * (turn % 8), turn, 0x0f};
    }
    rig.send(hits);
    EXPECT_EQ(rig.cycles, hits.size() + 2);
  });
}

TEST(Overlap, StartsARefillBehindHitsThatAreBehindAMiss) {
  with_mshrs(2, [](OverlapRig& rig) {
    rig.read(56);
    std::vector<CpuRequest> requests(22, {Op::kRead, 0});
    requests.front().address = kLine;
    requests.back().address = 2 * kLine;
    rig.send(requests);
    EXPECT_LT(rig.cycles, kLatency + 50);
  });
}

TEST(Overlap, JoinsRequestsToALineOnItsWay) {
  with_mshrs(4, [](OverlapRig& rig) {
    const std::vector<CpuResponse> responses =
        rig.send({{Op::kRead, 0}, {Op::kWrite, 40, 0xab, 0x01}, {Op::kRead, 40}});
    EXPECT_EQ(responses[2].data, merge_bytes(rig.contents.read(40), 0xab, 0x01));
    EXPECT_TRUE(responses[2].hit);
    EXPECT_EQ(rig.refills, 1);
  });
}

TEST(Overlap, LetsTwoMissesInFlightTakeOneWayInTurn) {
  with_mshrs(
      4,
      [](OverlapRig& rig) {
        const std::vector<CpuResponse> responses = rig.send(
            {{Op::kWrite, 8, 7, 0xff}, {Op::kRead, kLine}, {Op::kRead, 8}, {Op::kRead, 2 * kLine}});
        EXPECT_EQ(responses[1].data, rig.contents.read(kLine));
        // Its write-back was still on the way when it was asked for again.
        EXPECT_EQ(responses[2].data, 7);
        EXPECT_EQ(responses[3].data, rig.contents.read(2 * kLine));
      },
      {{.sets = 1, .ways = 1}, "lru"});
}

TEST(Overlap, BuffersWritesThatGoThroughUntilAWriteBackRequest) {
  with_mshrs(
      1,
      [](OverlapRig& rig) {
        rig.send(
            {{Op::kWrite, 0, 1, 0xff}, {Op::kWrite, 8, 2, 0xff}, {Op::kWrite, kLine, 3, 0xff}});
        EXPECT_LT(rig.cycles, 10);
        EXPECT_FALSE(rig.wires.overlap.memory_idle.read());
        rig.maintain(Op::kWriteBack, 5 * kLine);
        EXPECT_LT(rig.cycles, kLatency + 10);
        EXPECT_EQ(rig.contents.read(kLine), 3);
        EXPECT_TRUE(rig.wires.overlap.memory_idle.read());
      },
      {{.sets = 1, .ways = 4, .write_through = true, .write_allocate = false}, "lru"});
}

TEST(Overlap, DoesNotRefillALineThatIsReplacedWhole) {
  with_mshrs(1, [](OverlapRig& rig) {
    std::vector<CpuRequest> line(8);
    for (std::uint64_t word = 0; word < line.size(); ++word) {
      line[word] = {Op::kWrite, 8 * word, word, 0xff, word != 0, word == 0};
    }
    rig.send(line);
    EXPECT_EQ(rig.read(40).data, 5);
    EXPECT_EQ(rig.refills, 0);
  });
}

TEST(Overlap, KeepsAWordBadUntilItIsReplacedOrDropped) {
  with_mshrs(2,
             [](OverlapRig& rig) {
               rig.memory_fails = true;
               rig.send({{Op::kRead, 0}, {Op::kRead, 8}});
               rig.memory_fails = false;
               rig.idle(2);
               const CpuResponse again = rig.read(0);
               EXPECT_TRUE(again.hit && again.error);
               EXPECT_TRUE(rig.write(0, 1, 0x01).error);
               const std::uint64_t before = rig.contents.read(0);
               EXPECT_FALSE(rig.maintain(Op::kWriteBackAll).error);
               EXPECT_EQ(rig.contents.read(0), before);

               EXPECT_FALSE(rig.write(0, 9).error);
               EXPECT_EQ(rig.read(0).data, 9);
               rig.maintain(Op::kInvalidate, 8);
               EXPECT_FALSE(rig.read(8).error);
             },
             {{.sets = 1, .ways = 4, .line_bytes = 8}, "lru"});
}

TEST(Overlap, TellsOfALostWriteOnceAtTheNextWriteBackRequest) {
  with_mshrs(1,
             [](OverlapRig& rig) {
               rig.memory_fails = true;
               EXPECT_FALSE(rig.write(kLine, 1).error);
               EXPECT_TRUE(rig.maintain(Op::kWriteBackAll).error);
               EXPECT_EQ(rig.wires.overlap.lost_addr.read(), kLine);
               EXPECT_FALSE(rig.maintain(Op::kWriteBackAll).error);
             },
             {{.sets = 1, .ways = 4, .write_allocate = false}, "lru"});
}

}  // namespace
}  // namespace dicecache::test
