#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "tests/sim/trace/text_fixture.hpp"
#include "tests/support/public_traces.hpp"

namespace dicecache {
namespace {

using std::string_literals::operator""s;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum RefKind;

std::string widened(const std::string& text, std::size_t unit_bytes, bool big_endian) {
  const std::string zeros(unit_bytes - 1, '\0');
  std::string wide;
  for (const char letter : text) {
    wide += big_endian ? zeros + letter : letter + zeros;
  }
  return wide;
}

std::string replaced(const std::string& text, char from, const std::string& to) {
  std::string result;
  for (const char letter : text) {
    result += letter == from ? to : std::string(1, letter);
  }
  return result;
}

TEST_F(TextTraces, DinRoundsToWordsAndIgnoresTheRest) {
  EXPECT_EQ(read("0 13 any text\n1 0x20\n2 ffffffffffffffff\n3 4\n4 8\n5 c\n"),
            (References{{0x10, 4, kRead},
                        {0x20, 4, kWrite},
                        {0xfffffffffffffffc, 4, kFetch},
                        {4, 4, kRead},
                        {8, 4, kWriteBack},
                        {12, 4, kInvalidate}}));
  EXPECT_EQ(format, "din");
}

TEST_F(TextTraces, XdinHasHexSizesAndWholeCacheCommands) {
  EXPECT_EQ(read("r 13 10 d1\nw 20 1\ni 30 4\nm 40 8\nc 50 4\nv 60 0\n"),
            (References{{0x13, 16, kRead},
                        {0x20, 1, kWrite},
                        {0x30, 4, kFetch},
                        {0x40, 8, kRead},
                        {0x50, 4, kWriteBack},
                        {0, 0, kInvalidate}}));
  EXPECT_EQ(format, "xdin");
}

TEST_F(TextTraces, LackeySplitsModifyAndSkipsValgrindsLines) {
  EXPECT_EQ(read("==7== Lackey\n--7-- warning\nSB 0400\nI  0400,3\n L 1ffefff0a8,16\n"
                 " S 20,8\n M 30,4\n==7== \n"),
            (References{{0x400, 3, kFetch},
                        {0x1ffefff0a8, 16, kRead},
                        {0x20, 8, kWrite},
                        {0x30, 4, kRead},
                        {0x30, 4, kWrite}}));
  EXPECT_EQ(format, "lackey");
}

TEST_F(TextTraces, RwTakesEitherOrder) {
  for (const char* text :
       {"r 1a\nw 2b\n", "l 0x1a 3\ns 0x2b 1\n", "LD 0x1A\nST 0x2B\n", "1a R\n2b W\n",
        "1a,R,3.0E+01,note\n2b,W,n/a\n", "0x1A READ  30\n0x2B WRITE 160\n", "load 1a\nSTORE 2b\n",
        "7:\tread\t0x1a\n9:\twrite\t0x2b\n", "7 R 1a\n9 W 2b\n", "7: R 0x1a\n9: W 0x2b\n"}) {
    EXPECT_EQ(read(text), (References{{0x1a, 1, kRead}, {0x2b, 1, kWrite}})) << text;
    EXPECT_EQ(format, "rw") << text;
  }
}

TEST_F(TextTraces, FilesAsPeopleSaveThemReadLikeCleanOnes) {
  for (const std::string clean :
       {"0 1a\n1 2b\n2 3c\n", "r 1a 4\nw 2b 10\ni 3c 2\n", "L 1a,4\nM 2b,10\nI 3c,2\n",
        "r 1a\nw 2b\n", "1a READ 1\n2b WRITE 2\n"}) {
    const References expected = read(clean);
    std::string swapped = clean;
    for (char& letter : swapped) {
      letter = static_cast<char>(letter >= 'A' ? letter ^ ' ' : letter);
    }
    const std::string windows = replaced(clean, '\n', "\r\n");
    const std::string csv = replaced(clean, ' ', ",");
    for (const std::string& saved :
         {swapped, windows, csv, replaced(clean, '\n', "\r"), replaced(clean, ' ', "\t"),
          replaced(csv, ',', " ; "), "\"" + replaced(replaced(csv, ',', R"(",")"), '\n', "\"\n\""),
          replaced(clean, '\n', " # note\n\n,,\n"), "\xef\xbb\xbf" + clean, "# caf\xe9\n" + clean,
          (clean.starts_with("1a") ? "Addr,Type,Cycle\n" : "Access type,Address,Size\n") + csv,
          "sep=,\n" + csv, clean.substr(0, clean.size() - 1), clean + "\x1a",
          "\xff\xfe" + widened(windows, 2, false), "\xfe\xff" + widened(clean, 2, true),
          widened(clean, 2, false), widened(clean, 2, true),
          "\xff\xfe\0\0"s + widened(clean, 4, false)}) {
      EXPECT_EQ(read(saved), expected) << saved;
    }
  }
}

TEST_F(TextTraces, LongTracesSurviveBlockBoundariesAndKeepLineNumbers) {
  std::string text = "#" + std::string((1U << 20U) - 1, 'x') + "\r\n";
  References expected;
  for (std::uint64_t index = 0; index < 100000; ++index) {
    text += fmt::format(" M {:x},8\r\n", index * 977);
    expected.push_back({index * 977, 8, kRead});
    expected.push_back({index * 977, 8, kWrite});
  }
  EXPECT_TRUE(read(text) == expected);
  EXPECT_THAT(error(text + " M 12"), AllOf(HasSubstr("line 100002:"), HasSubstr("cut short")));
  EXPECT_THAT(error(text + " M 12,4 #\0\0\0"s),
              AllOf(HasSubstr("line 100002:"), HasSubstr("zero")));
}

TEST_F(TextTraces, AGuessBetweenFormatsIsAnnounced) {
  EXPECT_EQ(format_of("r 1a 4\nw 2b 8\n"), "xdin");
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_EQ(format_of(" L 1a,4\n S 2b,8\n"), "lackey");
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_EQ(format_of("r 1a 100\nw 2b 135\n"), "xdin");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("--format rw")));
  EXPECT_EQ(format_of("L,1a,4\nS,2b,8\n"), "lackey");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("--format rw")));
  EXPECT_EQ(format_of("r 0x10 16\nw 0x20 16\n"), "xdin");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("sizes are hexadecimal")));
  EXPECT_EQ(format_of("r 1a 7\nw 2b 9\nr 1a 15\nr 1a 22\nr 1a 30\n"), "rw");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("number in column 3")));
  options.format = "RW";
  EXPECT_EQ(read("r 1a 100\n"), (References{{0x1a, 1, kRead}}));
  EXPECT_THAT(notices, IsEmpty());
}

TEST_F(TextTraces, AddressesOfDigitsAloneGetARadixNotice) {
  EXPECT_EQ(read("r 100\n"), (References{{256, 1, kRead}}));
  EXPECT_THAT(notices, ElementsAre(AllOf(HasSubstr("hexadecimal"), HasSubstr("--radix 10"))));
  for (const char* text : {"r 100\nr 1f\n", "r 0x100\n", "0 100\n0 1f0\n"}) {
    read(text);
    EXPECT_THAT(notices, IsEmpty()) << text;
  }
  for (const char* text : {"0 100\n", "r 100 4\n", " L 100,4\n", "100\n", "address\n100\n"}) {
    EXPECT_EQ(read(text).at(0).address, 256U) << text;
    EXPECT_THAT(notices, ElementsAre(HasSubstr("--radix 10"))) << text;
  }
  options.radix = 10;
  EXPECT_EQ(read("r 100 16\nw 0x100 0x10\n"), (References{{100, 16, kRead}, {256, 16, kWrite}}));
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_THAT(error("r 100\nr 1f\n"), HasSubstr("line 2:"));
  EXPECT_EQ(read(" L 100,16\n"), (References{{100, 16, kRead}}));
  EXPECT_EQ(read("1 102\n"), (References{{100, 4, kWrite}}));
  EXPECT_EQ(read("r 100 12345\n"), (References{{100, 1, kRead}}));
  options.radix = 16;
  EXPECT_EQ(read(" L 100,16\n"), (References{{256, 16, kRead}}));
  EXPECT_EQ(read("address,size\n100,10\n"), (References{{256, 16, kRead}}));
}

std::string reads_of_steps(unsigned count, unsigned step) {
  std::string text;
  for (unsigned index = 0; index < count; ++index) {
    text += fmt::format("r {}\n", 1000 + (index * step));
  }
  return text;
}

TEST_F(TextTraces, ManyAddressesOfDigitsAloneAreDecimal) {
  EXPECT_EQ(read(reads_of_steps(31, 1)).at(0).address, 0x1000U);
  EXPECT_EQ(read(reads_of_steps(32, 1)).at(0).address, 1000U);
  EXPECT_THAT(notices, ElementsAre(AllOf(HasSubstr("as decimal"), HasSubstr("--radix 16"))));
  EXPECT_EQ(read(reads_of_steps(15, 8)).at(0).address, 0x1000U);
  EXPECT_EQ(read(reads_of_steps(16, 8)).at(0).address, 1000U);
  EXPECT_EQ(read(reads_of_steps(5000, 1) + "r 1a\n").at(0).address, 0x1000U);
  EXPECT_THAT(notices, IsEmpty());
}

TEST_F(TextTraces, ARadixThatTurnsOutWrongAfterTheStartIsAnError) {
  EXPECT_THAT(error(reads_of_steps(50000, 1) + "r 1a\n"),
              AllOf(HasSubstr("line 50001"), HasSubstr("--radix 16")));
  EXPECT_THAT(error(reads_of_steps(50000, 0) + reads_of_steps(100, 1)),
              HasSubstr("give --radix 10"));
}

TEST_F(TextTraces, AWholeNumberMayHaveADecimalPointButNoExponent) {
  EXPECT_EQ(read("r 100.0\nw 200\n"), (References{{100, 1, kRead}, {200, 1, kWrite}}));
  EXPECT_EQ(read("r 4.096E+03\nw 1.23450000e+04\n"),
            (References{{4096, 1, kRead}, {12345, 1, kWrite}}));
  for (const char* number : {"100.5", "100.000", "9007199254740994.0"}) {
    EXPECT_THAT(error(fmt::format("r 1\nr {}\n", number)), HasSubstr("malformed")) << number;
  }
  for (const char* text : {"r 2.1E+09\n", "r 1.00E+02\n", "r 4.096E+04\n", "r 1\nr 2e+09\n",
                           "op;address\nr;2,1E+09\n"}) {
    EXPECT_THAT(error(text), HasSubstr("digits were lost")) << text;
  }
}

TEST_F(TextTraces, HexadecimalMayBePaddedWithBlanks) {
  for (const char* text :
       {"r 0x    1a\nw 0x2b\n", "0x  1a R 5\n0x  2b W 6\n", "op,address\nr,0x 1a\nw,0x  2b\n"}) {
    EXPECT_EQ(read(text), (References{{0x1a, 1, kRead}, {0x2b, 1, kWrite}})) << text;
  }
}

TEST_F(TextTraces, ASizeMayHaveAnExponentUnlessItWasRounded) {
  EXPECT_EQ(read("address,size\n0x10,8.00E+00\n0x20,1.28e2\n"),
            (References{{0x10, 8, kRead}, {0x20, 128, kRead}}));
  EXPECT_THAT(error("address,size\n0x10,1.02E+03\n"), HasSubstr("size is missing or malformed"));
}

TEST_F(TextTraces, BadRecordsNameTheFileTheLineAndTheCause) {
  for (const auto& [text, line, cause] : std::vector<std::tuple<std::string, int, std::string>>{
           {"0 10\n6 20\n", 2, "operation"},
           {"0 10\n\n# note\n1", 4, "cut short"},
           {"r 10 4\nw 20", 2, "size is missing"},
           {" L 10,4\n S 20,", 2, "size is missing"},
           {"0x10 READ\n0x20 WRI", 2, "cut short"},
           {"r 10\nw 0x", 2, "address"},
           {"r 10\nw -20\n", 2, "found 'w -20'"},
           {"r,10\nr,,4\nr,20\n", 2, "address is missing"},
           {" L 10,4\n M 10,4 L 20,4\n", 2, "too many"},
           {"r zzzz\nr 10\n", 1, "address"},
           {"r address\nr 10\n", 1, "address"},
           {"op deadbeef\nr 10\n", 1, "operation"},
           {"r 10\nop address\n", 2, "operation"},
           {"r,10\nr,\"1,024\"\n", 2, "address is missing or malformed"},
           {"My run,,\npc,address,op\n0x1a,0x2b,r\n", 1, "before the header"},
           {"hello world\n", 1, "no known format"},
           {"0x1a R 0x10\n", 1, "no known format"},
           {"r,10\n#N/A,20\n", 2, "spreadsheet's error"},
           {"r 10 0\n", 1, "size is 0"},
           {"r 10 100001\n", 1, "1 MiB"},
           {" L 10,18446744073709551617\n", 1, "1 MiB"},
           {"r 10000000000000000\n", 1, "64 bits"},
           {"r ffffffffffffffff 2\n", 1, "wrap around"},
           {"r 10\nr 10 " + std::string(1U << 24U, 'x'), 2, "16 MiB"}}) {
    EXPECT_THAT(error(text),
                AllOf(HasSubstr(fmt::format("t.txt: line {}:", line)), HasSubstr(cause)));
  }
  EXPECT_EQ(read("r 10 100000\n"), (References{{0x10, 1U << 20U, kRead}}));
}

TEST_F(TextTraces, OtherFilesAreCalledWhatTheyAre) {
  std::string tar = "r 10\n" + std::string(507, '\0');
  tar.replace(257, 5, "ustar");
  EXPECT_THAT(error(tar), HasSubstr("tar archive"));
  EXPECT_THAT(error("PK\x03\x04"), HasSubstr("zip"));
  EXPECT_THAT(error("\x30\x01\0\0\x04\0\x02\0"s), HasSubstr("binary data"));
  EXPECT_THAT(error("\xff\xfe" + widened("r 10\n", 2, false) + "r"), HasSubstr("cut short"));
}

TEST_F(TextTraces, ATraceWithNoAccessIsAnError) {
  for (const char* text : {"", "\n# note\n", "op,address\n", "==7== Lackey\n", "c 0 0\n"}) {
    EXPECT_THAT(error(text), HasSubstr("no references")) << text;
  }
  options.refs = RefFilter::kInstr;
  EXPECT_THAT(error("r 1a\nw 2b\n"), HasSubstr("--refs instr removed all 2"));
}

TEST_F(TextTraces, WidthIsCheckedToTheLastByteOfWhatPassesTheFilter) {
  cache.address_bits = 32;
  EXPECT_EQ(read("r fffffffc 4\n").size(), 1U);
  EXPECT_THAT(error("r fffffffd 4\n"), HasSubstr("--address-bits 33"));
  EXPECT_THAT(error("r 0 4\nv 100000000 4\n"), HasSubstr("--address-bits 33"));
  options.refs = RefFilter::kData;
  EXPECT_EQ(read("i 100000000 4\nw 8 4\nc 0 0\n"),
            (References{{8, 4, kWrite}, {0, 0, kWriteBack}}));
  options.refs = RefFilter::kInstr;
  EXPECT_EQ(read("I 8,4\n M 100000000,4\n"), (References{{8, 4, kFetch}}));
}

TEST_F(TextTraces, AMissingFileAFolderAndAnUnknownFormatAreNamed) {
  options.trace = DICECACHE_SOURCE_DIR "/absent.din";
  EXPECT_THAT(input_error_of([&] { read_source(options); }), HasSubstr("absent.din: cannot read"));
  options.trace = DICECACHE_SOURCE_DIR;
  EXPECT_THAT(input_error_of([&] { read_source(options); }), HasSubstr("directory"));
  options.format = "lacky";
  EXPECT_THAT(error("r 10\n"), HasSubstr("did you mean 'lackey'"));
}

/// Every reference of these traces lies within one line.
unsigned lru_misses(const References& references, const CacheConfig& cache) {
  std::map<std::uint32_t, std::vector<std::uint64_t>> sets;
  unsigned misses = 0;
  for (const Reference& reference : references) {
    std::vector<std::uint64_t>& tags = sets[cache.set_of(reference.address)];
    misses += std::erase(tags, cache.tag_of(reference.address)) == 0 ? 1 : 0;
    tags.insert(tags.begin(), cache.tag_of(reference.address));
    tags.resize(std::min<std::size_t>(tags.size(), cache.ways));
  }
  return misses;
}

TEST_F(TextTraces, PublicTracesGiveTheirPublishedMisses) {
  if (test::public_traces().empty()) {
    GTEST_SKIP() << test::kNoPublicTraces;
  }
  for (const auto& [file, shape, misses] :
       std::vector<std::tuple<std::string, CacheConfig, unsigned>>{
           {"yi.trace", {16, 2, 16}, 5},
           {"dave.trace", {4, 1, 16}, 3},
           {"trans.trace", {4, 4, 8}, 26},
           {"gcc.txt", {32, 2, 16}, 8322 + 7680},
           {"cc1.din", {128, 4, 16}, 1218}}) {
    options.trace = test::public_traces() / file;
    options.refs = file.ends_with(".trace") ? RefFilter::kData : RefFilter::kAll;
    EXPECT_EQ(lru_misses(read_source(options, shape), shape), misses) << file;
  }
}

}  // namespace
}  // namespace dicecache
