#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>
#include <utility>

#include "tests/support/process.hpp"
#include "tests/support/sources.hpp"
#include "tests/support/temp_dir.hpp"

namespace dicecache {
namespace {

using std::string_literals::operator""s;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum RefKind;

std::string little_endian(std::uint64_t value, unsigned bytes) {
  std::string text;
  for (unsigned byte = 0; byte < bytes; ++byte) {
    text += static_cast<char>(value >> (8 * byte));
  }
  return text;
}

std::string dinero_record(std::uint64_t address, unsigned size, unsigned label) {
  return little_endian(address, 4) + little_endian(size, 2) + little_endian(label, 2);
}

/// `slots` are the two stores and then the four loads.
std::string champsim_record(std::uint64_t ip, std::vector<std::uint64_t> slots = {}) {
  std::string record = little_endian(ip, 8) + "\1\0\6\0\x1a\0\0\0"s;
  slots.resize(6);
  for (const std::uint64_t slot : slots) {
    record += little_endian(slot, 8);
  }
  return record;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t time = 0; time < times; ++time) {
    all += text;
  }
  return all;
}

References reads_of_lines(const std::vector<std::uint64_t>& lines) {
  References reads;
  reads.reserve(lines.size());
  for (const std::uint64_t line : lines) {
    reads.push_back({line * 64, 1, kRead});
  }
  return reads;
}

class Formats : public testing::Test {
 protected:
  References read(const std::string& bytes) {
    options.trace = dir.write("t", bytes);
    notices.clear();
    const OpenedSource opened = open_source(
        options, cache, [this](const std::string& notice) { notices.push_back(notice); });
    format = opened.format;
    return drain(*opened.references);
  }

  std::string error(const std::string& bytes) {
    return input_error_of([&] { read(bytes); });
  }

  /// What another program makes of `bytes`.
  std::string through(const std::string& command, const std::string& bytes) const {
    const test::Outcome outcome =
        test::run_process(test::words(command), {dir.path(), dir.write("plain", bytes)});
    EXPECT_EQ(outcome.status, 0) << command << ": " << outcome.err;
    return outcome.out;
  }

  /// Runs the program on a pipe, in 1 GiB of address space unless ASan needs more.
  test::Outcome run_piped(const std::string& bytes) const {
#ifdef __SANITIZE_ADDRESS__
    const std::string cap;
#else
    const std::string cap = "prlimit --as=1073741824";
#endif
    dir.write("piped", bytes);
    const std::string script = "cat piped | " + cap + R"( "$0" run --trace - --policy lru --json)";
    return test::run_process({"sh", "-c", script, DICECACHE_PROGRAM}, {dir.path()});
  }

  void expect_refused(const std::string& bytes, const std::string& cause) {
    EXPECT_THAT(error(bytes), HasSubstr(cause));
    const test::Outcome outcome = run_piped(bytes);
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_EQ(outcome.out, "") << cause;
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("standard input"), HasSubstr(cause)));
  }

 public:
  test::TempDir dir;
  SourceOptions options;
  CacheConfig cache;
  std::string format;
  std::vector<std::string> notices;
};

TEST_F(Formats, DineroBinHasAllSixLabels) {
  EXPECT_EQ(read(dinero_record(0xfffffffe, 300, 0) + dinero_record(0x21, 1, 1) +
                 dinero_record(0x30, 4, 2) + dinero_record(0x40, 8, 3) + dinero_record(0x50, 4, 4) +
                 dinero_record(0x60, 0, 5)),
            (References{{0xfffffffe, 300, kRead},
                        {0x21, 1, kWrite},
                        {0x30, 4, kFetch},
                        {0x40, 8, kRead},
                        {0x50, 4, kWriteBack},
                        {0, 0, kInvalidate}}));
  EXPECT_EQ(format, "dinero-bin");
}

TEST_F(Formats, AHeaderWithBlanksMayMoveTheAddress) {
  EXPECT_EQ(read("cycle op address\n10 R 10010000\n20 W 10020000\n"),
            (References{{0x10010000, 1, kRead}, {0x10020000, 1, kWrite}}));
}

TEST_F(Formats, PinMayHaveAHeaderAndANullAddress) {
  EXPECT_EQ(read("pc,op,address\n0x400:,R,0x10\n0x404:,W,(nil)\n#eof\n"),
            (References{{0x10, 1, kRead}, {0, 1, kWrite}}));
}

TEST_F(Formats, TextIsNotTakenForABinaryFormat) {
  options.format = "champsim";
  EXPECT_THAT(error(std::string(63, '0') + "\n"), HasSubstr("found text"));
}

TEST_F(Formats, ChampsimFetchesThenLoadsThenStores) {
  EXPECT_EQ(read(champsim_record(0x400000, {0, 0x20, 0x30, 0, 0, 0x7fff00000060}) +
                 champsim_record(0x400004)),
            (References{{0x400000, 1, kFetch},
                        {0x30, 1, kRead},
                        {0x7fff00000060, 1, kRead},
                        {0x20, 1, kWrite},
                        {0x400004, 1, kFetch}}));
  EXPECT_EQ(format, "champsim");
}

TEST_F(Formats, LongBinaryTracesMatchTheirTextUnderEveryFilter) {
  std::mt19937 dice(1);
  std::string dinero;
  std::string dinero_text;
  std::string champsim;
  std::string champsim_text;
  for (unsigned index = 1; index <= 14000; ++index) {
    const std::uint64_t address = dice() | 1U;
    const auto label = static_cast<unsigned>(index == 9000 ? 4 : dice() % 4);
    dinero += dinero_record(address, 8, label);
    dinero_text += fmt::format("{} {:x} 8\n", "rwimcv"[label], address);
    champsim += champsim_record(index, {label == 1 ? address : 0, 0, 0, address + 1});
    champsim_text += fmt::format("i {:x} 1\nr {:x} 1\n", index, address + 1);
    champsim_text += label == 1 ? fmt::format("w {:x} 1\n", address) : "";
  }
  for (const RefFilter filter : {RefFilter::kAll, RefFilter::kData, RefFilter::kInstr}) {
    options.refs = filter;
    EXPECT_TRUE(read(dinero) == read(dinero_text));
    EXPECT_TRUE(read(champsim) == read(champsim_text));
  }
}

TEST_F(Formats, BadBinaryRecordsNameTheirByte) {
  const std::string dinero = repeated(dinero_record(0x100, 4, 0), 5000);
  const std::string champsim = repeated(champsim_record(0x400000), 2000);
  expect_refused(dinero + "abc", "byte 40000 (dinero-bin record 5001): the last record is partial");
  expect_refused(champsim + "a", "byte 128000 (champsim record 2001): the last record is partial");
  expect_refused(dinero + dinero_record(0, 4, 6), "record 5001): found label 6");
  expect_refused(dinero + dinero_record(8, 0, 1), "record 5001): the size is 0");
  expect_refused(champsim + std::string(64, '\0'), "record 2001): found a record with no address");
  expect_refused(champsim + std::string(64, 'x'), "record 2001): found the branch flags");
  expect_refused(std::string(4096, '\0'), "binary data");
  cache.address_bits = 32;
  EXPECT_THAT(error(dinero + dinero_record(0xfffffffe, 4, 0)),
              AllOf(HasSubstr("byte 40000"), HasSubstr("--address-bits 33")));
  EXPECT_THAT(error(champsim + champsim_record(4, {0x100000000})),
              AllOf(HasSubstr("byte 128000"), HasSubstr("--address-bits 33")));
  options.format = "champsim";
  EXPECT_THAT(error(""), HasSubstr("no references"));
}

TEST_F(Formats, WideTextIsNotTakenForBinaryRecords) {
  for (const char* encoding : {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "UTF-32LE"}) {
    EXPECT_EQ(read(through("iconv -f ASCII -t "s + encoding, "0x4: W 0x1a\n#eof\n")),
              (References{{0x1a, 1, kWrite}}));
    EXPECT_THAT(notices, IsEmpty()) << encoding;
  }
}

TEST_F(Formats, PinWithoutItsEndMarkIsAnnouncedOrRefused) {
  const std::string records = "0x401: R 0x7ffd10\n0x405: W 0x7ffd28";
  const References expected{{0x7ffd10, 1, kRead}, {0x7ffd28, 1, kWrite}};
  EXPECT_EQ(read(records + "\n#eof"), expected);
  EXPECT_EQ(format, "pin");
  EXPECT_THAT(notices, IsEmpty());
  EXPECT_EQ(read(records + "\n"), expected);
  EXPECT_THAT(notices, ElementsAre(HasSubstr("#eof")));
  expect_refused(records, "cut short");
  expect_refused(records + "\n0x409: R\n#eof\n", "line 3");
}

TEST_F(Formats, PagesAreNumberedAsTheyFirstAppear) {
  for (const char* text : {"7,0,1,7,2", "a b c A d\n", "p\r\nq\r\nr\r\nP\r\nt\r\n",
                           "Page\n1\n2\n3\n1\n4\n", "# note\nx; y; z; x; q # end"}) {
    EXPECT_EQ(read(text), reads_of_lines({0, 1, 2, 0, 3})) << text;
    EXPECT_EQ(format, "pages") << text;
    EXPECT_THAT(notices, IsEmpty()) << text;
  }
  EXPECT_EQ(read(repeated("10 11 12 ", 150000)).size(), 450000U);
}

TEST_F(Formats, AGuessAtPagesIsAnnounced) {
  for (const char* text : {"1 2 3 1 4", "1 2 3\n1 4\n", "10 200 3000 10 4", "red tan sky red oak",
                           "type red sky type oak", "7\r\n0\r\n1\r\n07\r\n2\r\n"}) {
    EXPECT_EQ(read(text), reads_of_lines({0, 1, 2, 0, 3})) << text;
    EXPECT_THAT(notices, ElementsAre(HasSubstr("--format pages"))) << text;
  }
  EXPECT_EQ(read("0 100 4\n1 200 4\n"), (References{{0x100, 4, kRead}, {0x200, 4, kWrite}}));
  EXPECT_THAT(notices, testing::Contains(HasSubstr("--format pages")));
  EXPECT_EQ(read("1 2\n0 4\n"), (References{{0, 4, kWrite}, {4, 4, kRead}}));
}

TEST_F(Formats, DamagedTracesDoNotPassAsPages) {
  for (const char* text : {"x 10\ny 20\n", "7 10\n8 20\n", "hello world\n", "r"}) {
    EXPECT_THAT(error(text), AllOf(HasSubstr("line 1:"), HasSubstr("--format pages"))) << text;
  }
  // As pages these would fail, or lose which addresses share a line.
  for (const char* text : {"0x1000 0x1040 0x1080\n", "0x1a R 0x10\n", "Not found.\n"}) {
    EXPECT_THAT(error(text), AllOf(HasSubstr("line 1:"), testing::Not(HasSubstr("pages")))) << text;
  }
  for (const char* text : {"0 10\n6 20\n", "0 100 4\n7 200 4\n", "r a\nw\n", "r 10 4\nq 20 4\n"}) {
    EXPECT_THAT(error(text), HasSubstr("line 2:")) << text;
  }
  for (const char* text : {"0x1000\n0x1040\n", "7ffd10\n7ffd18\n"}) {
    read(text);
    EXPECT_EQ(format, "addresses") << text;
  }
  EXPECT_THAT(error("cycle,pc,op,address,size\n"), HasSubstr("no references"));
  options.format = "pages";
  EXPECT_EQ(read("0x10 x 10"), reads_of_lines({0, 1, 0}));
  EXPECT_THAT(error("1,2\r3,#N/A,4"), HasSubstr("line 2: found '#N/A'"));
  EXPECT_THAT(error("1 2\r\n3."), HasSubstr("line 2: found '3.'"));
  EXPECT_THAT(error(std::string(65, 'a')), HasSubstr("limit of 64 bytes"));
}

TEST_F(Formats, ATarIsRefusedWithTheCommandThatWorks) {
  dir.write("it's.din", "0 10\n");
  dir.write("b.din", "0 20\n");
  for (const char* dialect : {"gnu", "pax", "v7", "gnu -z"}) {
    expect_refused(through("tar -cf - it's.din b.din --format="s + dialect, ""),
                   "tar archive that starts with 'it's.din', 'b.din'");
  }
  const std::string message = error(through("tar -cf - it's.din", ""));
  EXPECT_THAT(message, HasSubstr("tar -xOf " + options.trace + R"( 'it'\''s.din' |)"));
}

TEST_F(Formats, DecoderMemoryIsBounded) {
  const std::string twice = through("xz", through("gzip", "0 10\n"));
  EXPECT_EQ(read(twice).size(), 1U);
  expect_refused(through("zstd", twice), "2 layers");
  // A frame header that asks for a window of 2 GiB.
  expect_refused("\x28\xb5\x2f\xfd\0\xa8\x29\0\0"s + "0 10\n", "limit of 128 MiB");
  // A stream header and a block header that asks for a dictionary of 1.5 GiB.
  const std::string block = "\2\0\x21\1\x25\0\0\0"s;
  const std::string gzipped = through("gzip", block);
  const std::string crc32 = gzipped.substr(gzipped.size() - 8, 4);
  expect_refused(twice.substr(0, 12) + block + crc32, "limit of 128 MiB");
}

TEST_F(Formats, ZstdSkippableFramesAreSkipped) {
  const std::string skippable = "\x5e\x2a\x4d\x18\3\0\0\0abc"s;
  const std::string frame = through("zstd", "0 10\n");
  EXPECT_EQ(read(skippable + frame + skippable + frame + skippable).size(), 2U);
}

class Codecs : public Formats, public testing::WithParamInterface<std::string> {
 protected:
  std::string packed(const std::string& bytes) const { return through(GetParam(), bytes); }

  static std::string noisy_din(unsigned records) {
    std::mt19937 dice(records);
    std::string text;
    for (unsigned record = 0; record < records; ++record) {
      text += fmt::format("{} {:x}\n", record % 3, dice());
    }
    return text;
  }
};

INSTANTIATE_TEST_SUITE_P(Every, Codecs, testing::Values("gzip", "xz", "zstd", "bzip2"),
                         [](const auto& codec) { return codec.param; });

TEST_P(Codecs, MembersAndPaddingReadLikeThePlainTraceFromAFileOrAPipe) {
  const std::string text = noisy_din(20000);
  const std::string members = packed(text.substr(0, 1001)) + packed("") + std::string(4, '\0') +
                              packed(text.substr(1001)) + std::string(70000, '\0');
  EXPECT_TRUE(read(members) == read(text));
  const test::Outcome outcome = run_piped(members);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr(R"("accesses":20000,)"));
}

TEST_P(Codecs, EveryTruncationIsAnError) {
  const std::string member = packed(noisy_din(5));
  const std::string whole = member + member;
  for (std::size_t size = 1; size < whole.size(); ++size) {
    const std::string message = error(whole.substr(0, size));
    // One byte of a magic number names no codec.
    if (size % member.size() > 1) {
      EXPECT_THAT(message, HasSubstr(fmt::format("byte {}: the {} data ends", size, GetParam())));
    }
    EXPECT_EQ(message == "no error", size == member.size()) << size;
  }
}

TEST_P(Codecs, DamageIsRefusedWithItsCause) {
  const std::string whole = packed(noisy_din(20000));
  expect_refused(whole.substr(0, whole.size() - 1), "cut short");
  expect_refused(whole + "0 10\n", fmt::format("byte {}: found '0 10", whole.size()));
  std::string flipped = whole;
  flipped[whole.size() / 2] ^= 0x55;
  expect_refused(flipped, GetParam() + " data is corrupt");
  expect_refused(packed(""), "no references");
  expect_refused(packed("0 10\n9 20\n"), "line 2");
}

}  // namespace
}  // namespace dicecache
