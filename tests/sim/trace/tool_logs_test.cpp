// The text formats of simulators and tracers, and what each text format tells of the instructions.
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

TEST_F(ToolLogs, ExeclogTakesAWholeStringInstruction) {
  std::string line = "0, 0x401000, 0xa4f3, \"rep movsb\"";
  for (std::uint64_t byte = 0; byte < 65536; ++byte) {
    line += fmt::format(", load, {:#x}, RAM, store, {:#x}, RAM", 0x7f0000000000 + byte, byte);
  }
  const References references = read(line + "\n");
  ASSERT_EQ(references.size(), 131073U);
  EXPECT_EQ(references.back(), (Reference{65535, 1, kWrite}));
}

TEST_F(ToolLogs, ThreadsLinesInAnExeclogMayBeJoined) {
  const std::string second = "1, 0xb0, 0x2, \"str\", store, 0x9000";
  for (const std::string end : {"", ", RAM", ", x2 -> 0x00000010"}) {
    const std::string first = "0, 0xa0, 0x1, \"ldr\", load, 0x7081" + end;
    EXPECT_EQ(read(fmt::format("{0}{1}0, 0xa4, 0x3, \"nop\"{1}\n\n\n\n", first, second)),
              read(fmt::format("{0}\n{1}\n0, 0xa4, 0x3, \"nop\"\n{1}\n", first, second)));
  }
  const std::string eleventh = "11, 0xa0, 0x1, \"ldr\", load, 0x70";
  EXPECT_EQ(read(eleventh + "80" + second + "\n").at(1).address, 0x7080U);
  EXPECT_THAT(error(second + "\n" + eleventh + "81" + second + "\n"),
              HasSubstr("lines are joined"));
}

// The instructions are lw, c.sw, ld, amoadd.d, fld and c.ldsp.
TEST_F(ToolLogs, SpikeHasSizesFromItsValuesAndItsInstructions) {
  const std::string log =
      "core   0: 0x00000000800000a0 (0x00052583) lw      a1, 0(a0)\n"
      "core   0: 3 0x00000000800000a0 (0x00052583) x11 0x0000000000000007 mem 0x000000000000103e\n"
      "core   0: >>>>  main\n"
      "core   0: 0 0x00000000800000a4 (0xc14c) mem 0x0000000000002000 0x00000007\n"
      "core   0: exception trap_user_ecall, epc 0x00000000800000a6\n"
      "core   0: 1 0x00000000800000a6 (0x00053583) x11 0x0000000000000007 mem 0x0000000000003000\n"
      "core   0: 3 0x00000000800000aa (0x00b5302f) mem 0x0000000000004000 mem 0x0000000000004000 "
      "0x0000000000000009\n"
      "core   0: 3 0x00000000800000ae (0x00053007) c768_mstatus 0x8000000a00006000 f0  "
      "0x0000000000000001 mem 0x0000000000005000\n"
      "core   0: 3 0x00000000800000b2 (0x6082) x1  0x0000000000000001 mem 0x0000000000006000\n";
  EXPECT_EQ(read(log), (References{{0x800000a0, 4, kFetch},
                                   {0x103e, 4, kRead},
                                   {0x800000a4, 2, kFetch},
                                   {0x2000, 4, kWrite},
                                   {0x800000a6, 4, kFetch},
                                   {0x3000, 8, kRead},
                                   {0x800000aa, 4, kFetch},
                                   {0x4000, 8, kRead},
                                   {0x4000, 8, kWrite},
                                   {0x800000ae, 4, kFetch},
                                   {0x5000, 8, kRead},
                                   {0x800000b2, 2, kFetch},
                                   {0x6000, 8, kRead}}));
  EXPECT_EQ(format, "spike");
  EXPECT_EQ(instructions, 6U);
  EXPECT_THAT(notices, IsEmpty());
  for (const std::size_t lost : {2, 3, 19, 20, 22}) {
    EXPECT_THAT(error(log.substr(0, log.size() - lost)), HasSubstr("cut short")) << lost;
  }
  read(log + "core1000: 3 0x00000000800000b4 (0x0001)\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("several processors")));
  EXPECT_EQ(read("3 0x80000000 (0x00052583) x 5 0x00000007 mem 0x80001000\n"),
            (References{{0x80000000, 4, kFetch}, {0x80001000, 4, kRead}}));
  EXPECT_THAT(error(log.substr(0, log.find('\n'))), HasSubstr("--log-commits"));
}

// The instructions are lh, c.swsp, addi, lw and sb.
TEST_F(ToolLogs, IbexGoesByTheInstructionAndNotByItsLabels) {
  const std::string rows =
      "  30\t11\t00100080\t00051583\tlh\tx11,0(x10)\t x10:0x0000103f PA:0x0000103f "
      "store:0x00000007\n"
      "  32\t12\t00100084\t    c622\t==>c.swsp\tx8,12(x2)\t PA:0x00002000 store:0x0 load:0x0\n"
      "  34 ns\t13\t00100086\t00140413\taddi\tx8,x8,1\t  x8:0x00008000  x8=0x00008001\n"
      "  36\t14\t00100090\t00052583\t-->lw\tx11,0(x10)\t PA:0x00003000 load:0x00000000\n"
      "  38\t15\t00100094\t00b50023\tsb\tx11,0(x10)\t PA:0x00004000 store:0x??????07\n";
  for (const std::string header :
       {"", "Time\tCycle\tPC\tInsn\tDecoded instruction\tRegister and memory contents\n"}) {
    EXPECT_EQ(read(header + rows), (References{{0x100080, 4, kFetch},
                                               {0x103f, 2, kRead},
                                               {0x100084, 2, kFetch},
                                               {0x2000, 4, kWrite},
                                               {0x100086, 4, kFetch},
                                               {0x100090, 4, kFetch},
                                               {0x100094, 4, kFetch},
                                               {0x4000, 1, kWrite}}));
    EXPECT_EQ(format, "ibex");
    EXPECT_THAT(notices, IsEmpty());
  }
  EXPECT_THAT(error(rows.substr(0, rows.size() - 20)), HasSubstr("cut short"));
  EXPECT_THAT(error(rows + "40 16 00100098 00052583 lw x11,0(x10) addr=0x5000\n"),
              HasSubstr("line 6"));
  EXPECT_THAT(error("30 11 00100080 7ffc1a03 R\n32 12 00100084 7ffc1a07 W\n"),
              HasSubstr("no known format"));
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
