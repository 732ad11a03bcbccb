#include "tests/sim/trace/binary_fixture.hpp"

namespace dicecache::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum RefKind;

TEST_F(BinaryFormats, Gem5PacketsHaveSizesFlagsAndProgramCounters) {
  const std::string requestors = std::string(1, 0x22).append(framed(field(1, 0) + "\x12\3cpu"));
  EXPECT_EQ(
      read(gem5_start(requestors) + packet(1, 0x400, 64, field(5, 0x100) + field(7, 0x408)) +
           packet(4, 0x7fff00000010, 8, field(6, 3) + field(7, 0x40c)) + packet(25, 0x80, 64) +
           packet(7, 0xc0, 64) + packet(34, 0x20, 4) + packet(44, 0x80, 64)),
      (References{{0x400, 64, kFetch},
                  {0x7fff00000010, 8, kWrite},
                  {0x80, 64, kRead},
                  {0xc0, 64, kWrite},
                  {0x20, 4, kRead},
                  {0x20, 4, kWrite},
                  {0x80, 64, kWriteBack},
                  {0x80, 64, kInvalidate}}));
  EXPECT_EQ(format, "gem5");
  EXPECT_THAT(counters, ElementsAre(0x408, 0x40c, 0, 0, 0, 0, 0, 0));
  EXPECT_EQ(instructions, std::nullopt);
  EXPECT_THAT(remarks, IsEmpty());
}

TEST_F(BinaryFormats, Gem5RemarksOnWhatItLeavesOut) {
  EXPECT_EQ(read(gem5_start() + packet(13, 0, 64) + packet(10, 0, 64) + packet(17, 0, 64) +
                 packet(1, 0, 4, field(5, 0x400)) + packet(1, 0x40, 4)),
            (References{{0x40, 4, kRead}}));
  EXPECT_THAT(remarks, ElementsAre(AllOf(HasSubstr("prefetches: 1"), HasSubstr("requests: 1"),
                                         HasSubstr("data: 2"))));
}

TEST_F(BinaryFormats, Gem5sOlderCommandNumbersAreRecognised) {
  // In version 20.0, 9 was CleanEvict, 21 ReadExReq and 6 WritebackDirty. Now 9 is WriteClean.
  const std::string later = packet(21, 0x40, 64) + packet(6, 0x80, 64);
  EXPECT_EQ(read(gem5_start() + packet(9, 0, 64) + later),
            (References{{0x40, 64, kRead}, {0x80, 64, kWrite}}));
  EXPECT_THAT(remarks, testing::Contains(HasSubstr("version 20.0")));
  const std::string reads = series(9000, [](std::uint64_t at) { return packet(1, at, 1); });
  EXPECT_EQ(read(gem5_start() + reads + later).size(), 9002U);
  EXPECT_THAT(error(gem5_start() + packet(9, 0, 64) + reads + later), HasSubstr("command 21"));
}

TEST_F(BinaryFormats, BadGem5NamesTheCause) {
  const std::string start = gem5_start() + packet(1, 0x40, 4);
  EXPECT_THAT(error(gem5_start(field(4, 1))), HasSubstr("instruction trace"));
  EXPECT_THAT(error(gem5_start(field(4, 120))), HasSubstr("dependency"));
  EXPECT_THAT(error(start + packet(2, 0, 4)),
              HasSubstr("byte 27 (gem5 record 3): found command 2"));
  EXPECT_THAT(error(start + packet(999, 0, 4)), HasSubstr("command 999"));
  EXPECT_THAT(error(start + framed(field(1, 5) + field(2, 1))), HasSubstr("lacks"));
  EXPECT_THAT(error(start + framed("\x0f")), HasSubstr("no protobuf message"));
  EXPECT_THAT(error(start + varint(1ULL << 40U)), HasSubstr("limit of 1 MiB"));
  EXPECT_THAT(error(start + "\x80"), HasSubstr("truncated"));
  EXPECT_THAT(error(start.substr(0, start.size() - 1)), HasSubstr("truncated"));
  EXPECT_THAT(error("gem5\1\2\3"), HasSubstr("unknown binary data"));
}

}  // namespace
}  // namespace dicecache::test
