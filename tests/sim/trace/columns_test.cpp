#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <map>

#include "hw/base/text.hpp"
#include "sim/trace/columns/column_names.hpp"
#include "tests/sim/trace/text_fixture.hpp"

namespace dicecache {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using enum RefKind;

class Columns : public TextTraces {};

TEST(ColumnNames, AreKnownByTheirUsualSpellings) {
  const std::map<ColumnRole, std::vector<std::string>> spellings{
      {ColumnRole::kAddress,
       {"address", "ADDR", "Memory Address", "vaddr", "phys_addr", "EA", "memAddr"}},
      {ColumnRole::kProgramCounter,
       {"pc", "IP", "Program Counter", "instr_addr", "InstructionAddress", "load_pc"}},
      {ColumnRole::kSize, {"size", "Bytes", "len", "access_size", "Size (B)", "io_size"}},
      {ColumnRole::kOperation, {"op", "R/W", "Access type", "cmd", "IOType"}},
      {ColumnRole::kKind, {"label", "Type", "mode"}},
      {ColumnRole::kOwner, {"core", "CPU", "pid", "asid", "thread_id", "address_space"}},
      {ColumnRole::kWriteFlag, {"is_write", "isStore", "we"}},
      {ColumnRole::kBlock, {"block", "LBA", "sector_no"}},
      {ColumnRole::kOther, {"", "cycle", "Timestamp", "Unnamed: 0", "cpu_cycles", "instr_size"}},
      {ColumnRole::kUnknown, {"colour", "trip"}}};
  for (const auto& [role, names] : spellings) {
    for (const std::string& name : names) {
      EXPECT_EQ(role_of_name(name), role) << name;
    }
  }
}

TEST_F(Columns, AHeaderDecidesInEveryOrderAndWithEveryDelimiter) {
  const std::array<std::array<std::string, 3>, 5> columns{{{"op", "R", "W"},
                                                           {"address", "0x7f00", "0x8000"},
                                                           {"size", "64", "16"},
                                                           {"pc", "0x4010", "0x4014"},
                                                           {"cycle", "1", "20"}}};
  std::array<std::size_t, 5> order{0, 1, 2, 3, 4};
  do {
    for (const char* delimiter : {",", ";", "\t", " ", " | ", "\t\t", ", "}) {
      std::string text;
      for (std::size_t row = 0; row < 3; ++row) {
        std::vector<std::string> cells(order.size());
        std::ranges::transform(order, cells.begin(),
                               [&](std::size_t column) { return columns[column][row]; });
        text += join(cells, delimiter) + "\n";
      }
      ASSERT_EQ(read(text), (References{{0x7f00, 64, kRead}, {0x8000, 16, kWrite}})) << text;
      ASSERT_THAT(counters, ElementsAre(0x4010, 0x4014)) << text;
      ASSERT_THAT(notices, IsEmpty()) << text;
    }
  } while (std::ranges::next_permutation(order).found);
}

TEST_F(Columns, HeadersAsPeopleWriteThem) {
  for (const char* text :
       {"is_write,addr\nFalse,0x10\nTrue,0x20\n", "addr,is_read\n0x10,1\n0x20,0\n",
        "address,dir\n0x10,load\n0x20,store\n", "type,address,op\ndata,0x10,r\ndata,0x20,w\n",
        "Access type   Memory address\nr   0x10\nw   0x20\n",
        "\"note\",\"address\",\"op\"\n\"a, b\",\"0x10\",\"r\"\n,0x20,w\n",
        "# time op address\n5 r 0x10\n3 w 0x20\n", "t,op,address,\n5,r,0x10,\n3,w,0x20,\n",
        "address,op\n0x10,r\naddress,op\n0x20,w\n", "Address trace\nr 0x10\nw 0x20\n",
        "op\tcore\taddress\nr\t\t0x10\nw\t1\t0x20\n"}) {
    EXPECT_EQ(read(text), (References{{0x10, 1, kRead}, {0x20, 1, kWrite}})) << text;
    EXPECT_THAT(notices, IsEmpty()) << text;
  }
  EXPECT_EQ(read("core,address\n0,0x10\n1,0x20\n"),
            (References{{0x10, 1, kRead}, {0x20, 1, kRead}}));
}

TEST_F(Columns, AHeaderThatAgreesWithAFormatLeavesItThatFormat) {
  EXPECT_EQ(read("label,address\n0,1b\n4,1b\n"),
            (References{{0x18, 4, kRead}, {0x18, 4, kWriteBack}}));
  EXPECT_EQ(format, "din");
  EXPECT_EQ(format_of("op,address,cycle\nr,1a,100\nw,2b,90\n"), "rw");
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_EQ(read("op,address,size\nr,1a,1c\nv,0,0\n"),
            (References{{0x1a, 28, kRead}, {0, 0, kInvalidate}}));
  EXPECT_EQ(read("label,address,size\n0,1b,16\n"), (References{{0x1b, 16, kRead}}));
}

TEST_F(Columns, WhatAHeaderLeavesInDoubtIsSaid) {
  for (const auto& [text, doubt] : std::map<std::string, std::string>{
           {"vaddr,paddr\n0x10,0x20\n", "took the column 'vaddr' for the address, and not 'paddr'"},
           {"op,address,extent\nr,0x10,8\n", "ignored the numbers in the column 'extent'"},
           {"what,address\n0,0x10\n", "took the column 'what' for the operation"},
           {"address,type\n0x10,0\n", "0 for a read"},
           {"op,line_addr\nr,0x10\n", "--address-unit"},
           {"op,address\nr,0x10,8\n", "number in column 3"}}) {
    EXPECT_EQ(read(text).at(0).address, 0x10U) << text;
    EXPECT_THAT(notices, testing::Contains(HasSubstr(doubt))) << text;
  }
}

TEST_F(Columns, WhatAHeaderRulesOutIsRefused) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"op,time\nr,10\n", "names no address"},
           {"pc,size\n10,4\n", "names no address"},
           {"time,lba\n1,10\n", "--address-unit"},
           {"address,op\n0x10,get\n", "--write-words"},
           {"pc,address\n1,2\n1,2,048\n", "line 3: found '1,2,048': it has a field too many"},
           {"address,size\n0x10,4\n0x10\n", "size is missing"},
           {"address,pc\n0x10,4\n0x10,zz\n", "program counter"},
           {"address,size\n0x10,1073741825\n", "1 GiB"}}) {
    EXPECT_THAT(error(text), HasSubstr(cause)) << text;
  }
  options.format = "xdin";
  EXPECT_THAT(error("op,size,address\nr,4,10\n"), HasSubstr("address in column 3"));
}

TEST_F(Columns, TheUserMayNameThem) {
  options.columns.names = "skip,op,address,size,pc";
  for (const char* text :
       {"9,r,0x1a,16,0x40\n8,w,0x2b,1,0x44,more\n", "9 r 1a,16 40\n8 w 2b,1 44\n",
        "when;how;where;much;who\n0,5;r;1a;16;40\n0,7;w;2b;1;44\n",
        "a b|r|1a|16|40\n|w|2b|1|44\n"}) {
    EXPECT_EQ(read(text), (References{{0x1a, 16, kRead}, {0x2b, 1, kWrite}})) << text;
    EXPECT_THAT(counters, ElementsAre(0x40, 0x44)) << text;
    EXPECT_THAT(notices, IsEmpty()) << text;
    EXPECT_EQ(format, "csv");
  }
  EXPECT_THAT(error("9,r,zz,16,0x40\n"), HasSubstr("1: '9', 2: 'r', 3: 'zz'"));
  options.columns.names = "address:10,size:16";
  EXPECT_EQ(read("100 10\n"), (References{{100, 16, kRead}}));
  EXPECT_THAT(notices, IsEmpty());
  for (const auto& [names, cause] :
       std::map<std::string, std::string>{{"op,size", "has no address"},
                                          {"address,address", "two columns"},
                                          {"address,sise", "did you mean 'size'"},
                                          {"address:8", "10 or 16"},
                                          {"block", "--address-unit"}}) {
    options.columns.names = names;
    EXPECT_THAT(error("1 2\n"), HasSubstr(cause)) << names;
  }
}

TEST_F(Columns, BlocksHaveUnitsAndWritesHaveWords) {
  options.columns = {
      .names = "op,block,size", .address_unit = 512, .size_unit = 4096, .write_words = "2A, put"};
  EXPECT_EQ(read("28,10,1\n2a,11,2\nPUT,12,1\n"),
            (References{{5120, 4096, kRead}, {5632, 8192, kWrite}, {6144, 4096, kWrite}}));
  EXPECT_THAT(notices, ElementsAre(HasSubstr("decimal")));
  options.radix = 10;
  read("get,1,1\ntrim,1,1\nput,1,1\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("for reads: 'get', 'trim'")));
  read("get,1,1\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("found none of --write-words")));
  EXPECT_THAT(error("get,36028797018963968,1\n"), HasSubstr("64 bits"));
  EXPECT_THAT(error("get,1,4503599627370496\n"), HasSubstr("1 GiB"));
  options.columns.names = "";
  EXPECT_THAT(error("get,1,1\n"), HasSubstr("no header"));
  EXPECT_THAT(error("block,size\n1,1\n"), HasSubstr("--write-words needs a column"));
}

TEST_F(Columns, ThoseThatAFormatIgnoresGetARemarkEvenFarIntoTheFile) {
  std::string text;
  for (unsigned line = 0; line < 60000; ++line) {
    text += "0 1a2b\n";
  }
  read(text + "0 1a2b a comment on line 7\n");
  EXPECT_THAT(notices, IsEmpty());
  read(text + "0 1a2b 8\n1 1a2b 8\n");
  EXPECT_THAT(notices,
              ElementsAre(AllOf(HasSubstr("line 60001"), HasSubstr("number in column 3"))));
  read("0,1a2b,disk,w\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("operation in column 4")));
  options.format = "din";
  read("0 1a2b 8\n");
  EXPECT_THAT(notices, IsEmpty());
}

TEST_F(Columns, ACycleMustLookLikeOne) {
  for (const auto& [text, doubt] : std::map<std::string, std::string>{
           {"0x1a R 30\n0x2b W 20\n",
            "column 3 was taken for a cycle and ignored, though it goes up and down"},
           {"0x1a R 4\n0x2b W 8\n", "--columns address,op,size"},
           {"30 R 0x1a\n20 W 0x2b\n", "column 1 was taken for a cycle"}}) {
    EXPECT_EQ(read(text), (References{{0x1a, 1, kRead}, {0x2b, 1, kWrite}})) << text;
    EXPECT_THAT(notices, ElementsAre(HasSubstr(doubt))) << text;
  }
}

TEST_F(Columns, ARefusalShowsThemAndNoGrammar) {
  EXPECT_THAT(error("0.25,web,Write,7014609920,4096\n0.5,web,Read,1317441536,8192\n"),
              AllOf(HasSubstr("1: '0.25', 2: 'web', 3: 'Write'"),
                    HasSubstr("--columns skip,skip,op,address,size"), Not(HasSubstr("din"))));
  EXPECT_THAT(error("0 1a\n17 2b\n300 3c"), AllOf(HasSubstr("line 2"), HasSubstr("no known format"),
                                                  Not(HasSubstr("cut short"))));
}

TEST_F(Columns, TwoNumbersAreACounterAndAnAddressOnlyIfTheyLookIt) {
  EXPECT_EQ(read("0x401000,0x7f0040\n0x401004,0x7f0000\n"),
            (References{{0x7f0040, 1, kRead}, {0x7f0000, 1, kRead}}));
  EXPECT_THAT(counters, ElementsAre(0x401000, 0x401004));
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_THAT(error("0x7f0040,0x401000\n0x7f0000,0x401004\n"), HasSubstr("--columns address,pc"));
  for (const char* text :
       {"0x7f0040,8\n", "0x7f0040,0x8\n", "0x7f0040,1\n", "0x7f0040,1500\n", "12,0x7f0040\n"}) {
    EXPECT_THAT(error(text), HasSubstr("no known format")) << text;
  }
}

const References kReadThenWrite{{0x1000, 1, kRead}, {0x2000, 1, kWrite}};

TEST_F(Columns, WritesAreNeverTakenForReadsInSilence) {
  EXPECT_EQ(read("addr,write_flag\n0x1000,False\n0x2000,True\n"), kReadThenWrite);
  EXPECT_EQ(read("mem_read,mem_write,address\nTrue,False,0x1000\nFalse,True,0x2000\n"),
            kReadThenWrite);
  EXPECT_EQ(read("addr,flags\n0x1000,R\n0x2000,W\n"), kReadThenWrite);
  const std::string requests = "addr,request\n0x1000,GET\n0x2000,PUT\n";
  read(requests);
  EXPECT_THAT(notices, ElementsAre(AllOf(HasSubstr("'request'"), HasSubstr("--write-words"))));
  options.columns.write_words = "put";
  EXPECT_EQ(read(requests), kReadThenWrite);
}

TEST_F(Columns, ANamedOperationOutranksTheValuesOfOtherColumns) {
  for (const char* text :
       {"mode,address,op\nM,0x1000,R\nS,0x2000,W\n", "mode,address,type\nS,0x1000,R\nS,0x2000,W\n",
        "mode,address,type\nM,0x1000,0\nS,0x2000,1\n",
        "address,is_write,state\n0x1000,0,S\n0x2000,1,M\n",
        "perm,address,is_write\nW,0x1000,False\nR,0x2000,True\n",
        "perm,address,op\nW,0x1000,0\nR,0x2000,1\n", "mode,address,dir\n1,0x1000,R\n0,0x2000,W\n",
        "op_id,address,type\n1,0x1000,R\n2,0x2000,W\n",
        "op,address,type\nlw,0x1000,R\nsw,0x2000,W\n",
        "rd,address,type\n5,0x1000,R\n0,0x2000,W\n"}) {
    EXPECT_EQ(read(text), kReadThenWrite) << text;
  }
  EXPECT_THAT(error("perm,address,op\nW,0x1000,get\n"), HasSubstr("--write-words"));
  EXPECT_THAT(error("mode,address,op\nM,0x1000,\nS,0x2000,\n"), HasSubstr("line 2"));
  EXPECT_EQ(read("address,state\n0x1000,M\n").size(), 1U);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("ignored the words in the column 'state'")));
  read("address,mode\n0x1000,M\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("took the column 'mode' for the operation")));
}

TEST_F(Columns, SeveralOwnersGetARemarkEvenFarIntoTheFile) {
  for (const std::string name : {"core", "pid", "asid", "hart_id"}) {
    std::string text = "op,address," + name + "\n";
    for (unsigned row = 0; row < 30000; ++row) {
      text += "r,0x1000,7\n";
    }
    read(text);
    EXPECT_THAT(notices, IsEmpty());
    read(text + "r,0x1000,8\nr,0x1000,9\n");
    EXPECT_THAT(notices, ElementsAre(AllOf(HasSubstr(name), HasSubstr("one address space"))));
  }
}

TEST_F(Columns, AHeaderMayHaveShortNamesOrVeryMany) {
  std::string names;
  std::string cells;
  for (unsigned column = 0; column < 2000; ++column) {
    names += fmt::format("counter_{},", column);
    cells += "1,";
  }
  for (const std::string& text : std::vector<std::string>{
           "a,address\n9,0x10\n", "i,address\n7,0x10\n", "a0,a1,address\n1,2,0x10\n",
           "r,s,address\n1,2,0x10\n", fmt::format("{}address\n{}0x10\n", names, cells)}) {
    EXPECT_EQ(read(text), (References{{0x10, 1, kRead}})) << text.substr(0, 40);
  }
}

TEST_F(Columns, AQuotedCellMayHoldLineEndsEvenAcrossBlocks) {
  std::string text = "note,op,address\n";
  References expected;
  for (std::uint64_t row = 0; row < 30000; ++row) {
    text += fmt::format("\"a\r\n,w,0x9\n\"\"b\"\"\n\",r,{:#x}\n", row);
    expected.push_back({row, 1, kRead});
  }
  EXPECT_TRUE(read(text) == expected);
  EXPECT_THAT(error(text + "x,r,zz\n"), HasSubstr("line 120002:"));
  for (const char* stray :
       {"op,address,note\nr,0x1000,\"a\nw,0x2000,\"b\"\n",
        "op,address,note\nr,0x1000,5\"\nw,0x2000,3\"\n",
        "op,address,note\nr,0x1000,\"a\nw,0x2000,b\n", "# a,\"b\nr 0x1000\nw 0x2000\n# c\"\n",
        "r 0x1000 # a,\"b\nw 0x2000 # c\"\n"}) {
    EXPECT_EQ(read(stray), kReadThenWrite) << stray;
  }
}

TEST_F(Columns, ALargeRequestIsCutAtMultiplesOfAMebibyte) {
  EXPECT_EQ(
      read("op,address,size\nW,0xfff00,2097152\n"),
      (References{
          {0xfff00, 0x100, kWrite}, {0x100000, 0x100000, kWrite}, {0x200000, 0xfff00, kWrite}}));
}

TEST_F(Columns, AddressesThatMayCountBlocksGetARemark) {
  options.radix = 10;
  options.columns.names = "address,size";
  read("1001,512\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("--address-unit 512")));
  read("1024,512\n");
  EXPECT_THAT(notices, IsEmpty());
  options.columns.address_unit = 1;
  read("1001,512\n");
  EXPECT_THAT(notices, IsEmpty());
}

TEST_F(Columns, ASizeInDoubtIsNamed) {
  read("addr,op,data_width\n0x103c,R,8\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("'data_width'")));
  const std::string kilobytes = "Address,Op,Size (KB)\n0x1000,R,4\n";
  read(kilobytes);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("--size-unit")));
  options.columns.size_unit = 1024;
  EXPECT_EQ(read(kilobytes), (References{{0x1000, 4096, kRead}}));
  EXPECT_THAT(notices, IsEmpty());
}

TEST_F(Columns, APartOfAnAddressOrACoreIsNoRecord) {
  EXPECT_THAT(error("tag,index,offset,op\n0x20,0,0x4,R\n"), HasSubstr("names no address"));
  read("0 0x1000\n1 0x2000\n2 0x3000\n3 0x4000\n4 0x1000\n5 0x2000\n");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("--columns skip,address")));
}

TEST_F(Columns, AFirstAddressOfLettersIsNoHeader) {
  options.columns.names = "op,address";
  EXPECT_EQ(read("read,abcd\nwrite,1f00\n"), (References{{0xabcd, 1, kRead}, {0x1f00, 1, kWrite}}));
  EXPECT_EQ(read("a,b\nread,0x1000\nwrite,0x2000\n"), kReadThenWrite);
}

TEST_F(Columns, TheAdviceReadsTheFileRight) {
  const std::vector<std::tuple<std::string, std::string, References>> cases{
      {"0x1000 0\n0x2000 1\n", "address,op", kReadThenWrite},
      {"0x1000: read 4\n0x2000: write 8\n",
       "address,op,size",
       {{0x1000, 4, kRead}, {0x2000, 8, kWrite}}},
      {"R:4:7ffd1aac\nW:8:7ffd2bb8\n",
       "op,size,address",
       {{0x7ffd1aac, 4, kRead}, {0x7ffd2bb8, 8, kWrite}}}};
  for (const auto& [text, names, references] : cases) {
    options.columns.names.clear();
    EXPECT_THAT(error(text), HasSubstr("--columns " + names + " takes"));
    options.columns.names = names;
    EXPECT_EQ(read(text), references);
  }
  options.columns.names.clear();
  EXPECT_THAT(error("op,block_count,lba\nR,8,2048\n"),
              HasSubstr("--address-unit 512 --size-unit 512"));
}

TEST_F(Columns, DigitsAloneAreDecimalBesideAPrefixOrAsWholeSectors) {
  read("pc,op,address\n4200992,W,0x7ffd1aac\n");
  EXPECT_THAT(counters, ElementsAre(4200992));
  EXPECT_EQ(read("Type,Offset\nRead,4096\nRead,8192\nRead,7168\n").back().address, 7168);
}

}  // namespace
}  // namespace dicecache
