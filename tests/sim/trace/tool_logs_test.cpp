// The text formats of QEMU and Ramulator, and what each text format tells of the instructions.
#include <gmock/gmock.h>

#include "tests/sim/trace/text_fixture.hpp"

namespace dicecache {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum RefKind;

class ToolLogs : public TextTraces {};

TEST_F(ToolLogs, ExeclogHasAFetchAndItsAccesses) {
  EXPECT_EQ(read("0, 0xa12, 0xf8012400, \"movs r4, #0\", r4 -> 0x00000000\n"
                 "0, 0xa14, 0xe92d4010, \"push {r4, lr}\", store, 0x20000ff8, RAM, store, "
                 "0x20000ffc, RAM\n"
                 "0, 0xa18, 0xa4, \"movsb (%rsi), (%rdi)\", load, 0x00601000, store, 0x00602000\n"
                 "0, 0xa19, 0x90, nop\n"),
            (References{{0xa12, 1, kFetch},
                        {0xa14, 1, kFetch},
                        {0x20000ff8, 1, kWrite},
                        {0x20000ffc, 1, kWrite},
                        {0xa18, 1, kFetch},
                        {0x601000, 1, kRead},
                        {0x602000, 1, kWrite},
                        {0xa19, 1, kFetch}}));
  EXPECT_EQ(format, "execlog");
  EXPECT_THAT(counters, ElementsAre(0xa12, 0xa14, 0xa14, 0xa14, 0xa18, 0xa18, 0xa18, 0xa19));
  EXPECT_EQ(instructions, 4U);
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_EQ(read("0, 0xa0, 0x1, \"\"\n0, 0xa4, 0x2, \"\", load, 0xb0\n"),
            (References{{0xa0, 1, kFetch}, {0xa4, 1, kFetch}, {0xb0, 1, kRead}}));
  read("0, 0xa12, 0x1, \"nop\"\n7, 0xa12, 0x1, \"nop\"\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("several processors")));
}

TEST_F(ToolLogs, ADamagedExeclogIsNotReadAsDin) {
  const std::string good = "0, 0xa14, 0x6800, \"ldr r0, [r0]\", load, 0x1000\n";
  for (const char* end :
       {"0, 0xa16, 0x6800, \"ldr r0, [r0]\", load, ", "0, 0xa16, 0x6800, \"ldr r0, [r0]\", lo",
        "0, 0xa16, 0x6800, \"ldr r0,", "0, 0xa16, 0x68", "0, 0xa16",
        "0, 0xa16, 0x6800, \"ldr r0, [r0]\", laod, 0x1000\n"}) {
    EXPECT_THAT(error(good + good + end), testing::AllOf(HasSubstr("line 3"), HasSubstr("execlog")))
        << end;
  }
}

TEST_F(ToolLogs, RamulatorCountsTheInstructionsBetweenRequests) {
  EXPECT_EQ(
      read("3 8192\n100 16384 65536\n0 8256\n"),
      (References{{8192, 1, kRead}, {16384, 1, kRead}, {65536, 1, kWrite}, {8256, 1, kRead}}));
  EXPECT_EQ(format, "ramulator");
  EXPECT_EQ(instructions, 4U + 101U + 1U);
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_EQ(read("30 8193 R\n0 8195 W\n"), (References{{8193, 1, kRead}, {8195, 1, kWrite}}));
  EXPECT_THAT(notices, ElementsAre(HasSubstr("--format ramulator")));
  options.skip = 1;
  options.length = 2;
  read("3 8192\n100 16384 65536\n0 8256\n");
  EXPECT_EQ(instructions, 101U);
}

TEST_F(ToolLogs, OtherColumnsOfDigitsAreNotRamulators) {
  for (const char* text :
       {"0 10000\n1 10004\n7 10008\n", "7 100\n8 200\n", "10 52001 4097\n11 52002 6000\n"}) {
    EXPECT_THAT(error(text), HasSubstr("--columns")) << text;
  }
  EXPECT_EQ(format_of("0 8192\n1 16384\n"), "din");
  EXPECT_THAT(notices, testing::Contains(HasSubstr("also fits ramulator")));
}

TEST_F(ToolLogs, TheProgramCounterIsTheLatestFetchEvenIfThatIsFiltered) {
  options.refs = RefFilter::kData;
  for (const char* text :
       {"0 a0\n2 b0\n0 a0\n2 b4\n2 b8\n1 a0\n", "r a0 4\ni b0 4\nr a0 4\ni b4 4\ni b8 4\nw a0 4\n",
        " L a0,4\nI  b0,4\n L a0,4\nI  b4,4\nI  b8,4\n S a0,4\n",
        "address,op\na0,r\nb0,i\na0,r\nb4,i\nb8,i\na0,w\n"}) {
    read(text);
    EXPECT_THAT(counters, ElementsAre(0, 0xb0, 0xb8)) << text;
    EXPECT_EQ(instructions, 3U) << text;
  }
}

TEST_F(ToolLogs, RequestsToMemoryTellNothingOfInstructions) {
  EXPECT_EQ(read("0xb0 IFETCH 3\n0xa0 READ 5\n"),
            (References{{0xb0, 1, kFetch}, {0xa0, 1, kRead}}));
  EXPECT_THAT(counters, ElementsAre(0, 0));
  EXPECT_EQ(instructions, std::nullopt);
  read("0x4b0: R 0xa0\n");
  EXPECT_THAT(counters, ElementsAre(0x4b0));
  EXPECT_EQ(instructions, std::nullopt);
}

}  // namespace
}  // namespace dicecache
