// Files are built here from the layouts in each tool's source, and zips also by Python's zipfile.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <random>
#include <utility>

#include "sim/trace/trace_writer.hpp"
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
using testing::Not;
using enum RefKind;

std::string number(std::uint64_t value, unsigned bytes) {
  std::string text;
  for (unsigned byte = 0; byte < bytes; ++byte) {
    text += static_cast<char>(value >> (8 * byte));
  }
  return text;
}

std::string series(std::size_t count, const std::function<std::string(std::uint64_t)>& make) {
  std::string all;
  for (std::size_t index = 0; index < count; ++index) {
    all += make(index);
  }
  return all;
}

std::string slots(std::vector<std::uint64_t> addresses, std::size_t count) {
  addresses.resize(count);
  return series(count, [&](std::uint64_t index) { return number(addresses[index], 8); });
}

struct Instruction {
  std::uint64_t ip;
  std::vector<std::uint64_t> stores{};
  std::vector<std::uint64_t> loads{};
};

std::string as_champsim(const Instruction& instruction) {
  return number(instruction.ip, 8) + "\0\0\6\0\x1a\0\0\0"s + slots(instruction.stores, 2) +
         slots(instruction.loads, 4);
}

std::string as_cloudsuite(const Instruction& instruction, std::uint64_t last_word = 0xffff) {
  return number(instruction.ip, 8) + "\0\0\6\0\0\0\x1a\0"s + number(0, 8) +
         slots(instruction.stores, 4) + slots(instruction.loads, 4) + number(last_word, 8);
}

/// DynamoRIO's trace_entry_t.
std::string entry(unsigned type, unsigned size, std::uint64_t value, unsigned value_bytes = 8) {
  return number(type, 2) + number(size, 2) + number(value, value_bytes);
}

std::string marker(unsigned kind, std::uint64_t value) { return entry(28, kind, value); }

std::string thread_file(const std::string& entries, unsigned file_type = 0x40) {
  return entry(25, 0, 7) + marker(12, 7) + marker(9, file_type) + entry(22, 4, 71) +
         entry(24, 4, 70) + entries + entry(23, 4, 71) + entry(26, 0, 0);
}

std::string varint(std::uint64_t value) {
  std::string bytes;
  for (; value >= 0x80; value >>= 7U) {
    bytes += static_cast<char>(value | 0x80U);
  }
  return bytes + static_cast<char>(value);
}

std::string field(std::uint64_t index, std::uint64_t value) {
  return varint(index << 3U) + varint(value);
}

std::string framed(const std::string& message) { return varint(message.size()) + message; }

std::string gem5_start(const std::string& more_fields = "") {
  return "gem5"s.append(framed("\x0a\3mon"s + field(3, 1000000000000) + more_fields));
}

std::string packet(unsigned command, std::uint64_t address, unsigned size,
                   const std::string& more_fields = "") {
  return framed(field(1, 5000) + field(2, command) + field(3, address) + field(4, size) +
                more_fields);
}

class BinaryFormats : public testing::Test {
 protected:
  References read(const std::string& bytes) {
    options.trace = dir.write("t", bytes);
    remarks.clear();
    counters.clear();
    const OpenedSource opened = open_source(
        options, cache, [this](const std::string& remark) { remarks.push_back(remark); });
    format = opened.format;
    ReadingNeeds needs;
    needs.program_counters = true;
    opened.references->prepare(needs);
    References all;
    for (Batch batch = opened.references->next(); !batch.empty();
         batch = opened.references->next()) {
      all.insert(all.end(), batch.begin(), batch.end());
      counters.insert(counters.end(), batch.program_counters(),
                      batch.program_counters() + batch.size());
    }
    instructions = opened.references->instructions();
    return all;
  }

  std::string error(const std::string& bytes) {
    return input_error_of([&] { read(bytes); });
  }

  std::string output_of(const std::vector<std::string>& command, const std::string& input) const {
    const test::Outcome outcome = test::run_process(command, {dir.path(), dir.write("in", input)});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  /// `bytes` cut evenly among `names`. Of `style`, "piped" brings data descriptors.
  std::string zipped(const std::string& bytes, const std::string& names,
                     const std::string& style = "deflated") const {
    return output_of({"python3", "-c", R"(
import io, sys, zipfile
names, style, data = sys.argv[1].split(), sys.argv[2], sys.stdin.buffer.read()
class Pipe(io.BytesIO):
    def seek(self, *place): raise OSError
out = Pipe() if "piped" in style else io.BytesIO()
method = 8 if "deflated" in style else 12 if "bzip2" in style else 0
step = len(data) // max(1, sys.argv[1].count("chunk")) + 1
with zipfile.ZipFile(out, "w", method) as archive:
    for name in names:
        with archive.open(name, "w", force_zip64="wide" in style) as member:
            member.write(data[:step] if name.startswith("chunk") else b"a note")
        data = data[step:] if name.startswith("chunk") else data
sys.stdout.buffer.write(out.getvalue())
)",
                      names, style},
                     bytes);
  }

 public:
  test::TempDir dir;
  SourceOptions options;
  CacheConfig cache;
  std::string format;
  std::vector<std::string> remarks;
  std::vector<std::uint64_t> counters;
  std::optional<std::uint64_t> instructions;
};

TEST_F(BinaryFormats, CloudsuiteHasFourStores) {
  EXPECT_EQ(read(as_cloudsuite({0x400, {0x10, 0x20, 0x30, 0x40}}) +
                 as_cloudsuite({0x404, {0x50}, {0, 0, 0, 0x60}})),
            (References{{0x400, 1, kFetch},
                        {0x10, 1, kWrite},
                        {0x20, 1, kWrite},
                        {0x30, 1, kWrite},
                        {0x40, 1, kWrite},
                        {0x404, 1, kFetch},
                        {0x60, 1, kRead},
                        {0x50, 1, kWrite}}));
  EXPECT_EQ(format, "cloudsuite");
  EXPECT_THAT(counters, ElementsAre(0x400, 0x400, 0x400, 0x400, 0x400, 0x404, 0x404, 0x404));
  EXPECT_EQ(instructions, 2U);
}

TEST_F(BinaryFormats, ChampsimsTwoRecordsAreToldApartAtAnyLength) {
  std::mt19937_64 dice(1);
  for (const std::size_t length : {1U, 2U, 3U, 4U, 5U, 6U, 7U, 682U, 683U, 1024U, 3000U}) {
    for (const unsigned density : {0U, 1U, 2U, 4U}) {
      std::vector<Instruction> program;
      for (std::size_t index = 0; index < length; ++index) {
        const std::uint64_t address = 0x7f0000 + (dice() % 4 << 16U);
        program.push_back({0x10000 + 4 * index,
                           std::vector(dice() % 4 < density ? 1 + (density / 4) : 0, address),
                           std::vector(dice() % 4 < density ? 1 : 0, address)});
      }
      const References expected =
          read(series(length, [&](std::uint64_t at) { return as_champsim(program[at]); }));
      EXPECT_EQ(format, "champsim") << length << " " << density;
      for (const std::uint64_t last_word : {0ULL, 0xffffULL, 0x7ffd12345678ffffULL}) {
        EXPECT_TRUE(read(series(length, [&](std::uint64_t at) {
                      return as_cloudsuite(program[at], last_word);
                    })) == expected);
        EXPECT_EQ(format, "cloudsuite") << length << " " << density;
      }
    }
  }
}

TEST_F(BinaryFormats, AFormatThatDoesNotFitIsDoubtedAndTheFileIsNotBlamed) {
  const auto cloudsuite = [](std::uint64_t at) { return as_cloudsuite({0x400 + at}); };
  const auto champsim = [](std::uint64_t at) { return as_champsim({0x400 + at}); };
  options.format = "champsim";
  read(series(4, cloudsuite));
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("not look like champsim, but like cloudsuite")));
  EXPECT_THAT(error(series(5, cloudsuite)),
              AllOf(HasSubstr("like cloudsuite"), Not(HasSubstr("truncated"))));
  EXPECT_THAT(error(series(5, champsim) + "\1"), HasSubstr("truncated"));
  options.format = "cloudsuite";
  read(series(6, champsim));
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("not look like cloudsuite, but like champsim")));
  for (const char* name : {"champsim", "cloudsuite", "dinero-bin", "drmemtrace", "gem5"}) {
    options.format = name;
    for (const char byte : {'\0', '\xfe'}) {
      EXPECT_THAT(error(std::string(1001, byte)),
                  AllOf(HasSubstr("does not look like"), Not(HasSubstr("truncated")),
                        Not(HasSubstr("corrupt"))));
    }
  }
}

TEST_F(BinaryFormats, ArraysOfNumbersAreUnknownData) {
  std::mt19937_64 dice(2);
  const std::vector<std::function<std::uint64_t(std::uint64_t)>> kinds{
      [](std::uint64_t) { return 0; },
      [](std::uint64_t) { return 1; },
      [](std::uint64_t index) { return index; },
      [&](std::uint64_t) { return dice(); },
      [&](std::uint64_t) { return dice() % 2; },
      [&](std::uint64_t) { return 1 + dice() % 4; },
      [&](std::uint64_t) { return dice() % 200; },
      [&](std::uint64_t) { return dice() % 300000; },
      [&](std::uint64_t) { return 4096 / (1 + dice() % 4096); },
      [&](std::uint64_t) { return dice() % 8 == 0 ? dice() % 1000 : 0; },
      [&](std::uint64_t) { return 0x7ffd00000000 + (dice() % 4096 << 16U); },
      [&](std::uint64_t) { return 0x1ffeff0000 + dice() % 4096 * 8; },
      [&](std::uint64_t) { return std::bit_cast<std::uint64_t>(static_cast<double>(dice() % 9)); },
      [&](std::uint64_t) { return std::bit_cast<std::uint32_t>(static_cast<float>(dice() % 99)); }};
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    for (const unsigned width : {1U, 2U, 4U, 8U}) {
      std::string bytes =
          series(1536, [&](std::uint64_t at) { return number(kinds[kind](at), width); });
      EXPECT_THAT(error(bytes), AllOf(HasSubstr("unknown binary data"), HasSubstr("--format")))
          << kind << " " << width;
      std::ranges::reverse(bytes);
      EXPECT_THAT(error(bytes), HasSubstr("unknown binary data")) << kind << " big " << width;
    }
  }
  // libCacheSim's oracleGeneral: time, object, size and the time of its next request.
  EXPECT_THAT(error(series(8000,
                           [&](std::uint64_t at) {
                             return number(at / 9, 4) + number(dice() % 999, 8) + number(512, 4) +
                                    number(at + dice() % 99, 8);
                           })),
              HasSubstr("unknown binary data"));
}

TEST_F(BinaryFormats, WhatIsWrittenIsDetected) {
  std::mt19937_64 dice(3);
  const std::vector<std::vector<RefKind>> mixes{
      {kRead}, {kWrite}, {kFetch}, {kRead, kWrite}, {kFetch, kFetch, kRead, kWrite}};
  for (const char* name : {"champsim", "dinero-bin"}) {
    for (const std::vector<RefKind>& mix : mixes) {
      for (const std::size_t length : {1U, 2U, 3U, 4U, 5U, 6U, 9U, 12U, 30U, 3000U}) {
        const std::uint64_t step = std::uint64_t{16} << (4 * (dice() % 4));
        References references(length);
        std::ranges::generate(references, [&] {
          return Reference{step * (1 + dice() % 64), 1, mix[dice() % mix.size()]};
        });
        const auto writer = open_trace_writer(name, 64);
        std::string bytes(writer->encode(references));
        bytes += writer->finish();
        EXPECT_TRUE(read(bytes) == references) << name << " " << length;
        EXPECT_EQ(format, name);
      }
    }
  }
}

TEST_F(BinaryFormats, DineroBinOfOnlyReadsCouldBeAddresses) {
  const std::string bytes =
      series(50, [](std::uint64_t at) { return number(0x100004000 + at, 8); });
  read(bytes);
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("array of 64-bit addresses")));
  options.format = "dinero-bin";
  read(bytes);
  EXPECT_THAT(remarks, IsEmpty());
}

TEST_F(BinaryFormats, AnAddressThatStartsLikeGzipIsAnAddress) {
  EXPECT_EQ(read(number(0x2000408088b1f, 8) + number(0x2000408088b23, 8)),
            (References{{0x8088b1f, 4, kFetch}, {0x8088b23, 4, kFetch}}));
}

TEST_F(BinaryFormats, LengthStopsBeforeAFault) {
  const std::string dinero =
      series(9, [](std::uint64_t at) { return number(0x1000400001000 + at, 8); });
  const std::string entries = series(9, [](std::uint64_t at) { return entry(0, 8, at); });
  const std::string packets = series(9, [](std::uint64_t at) { return packet(1, at, 8); });
  const std::string gzipped = output_of({"gzip"}, dinero);
  const std::string zip = zipped(thread_file(entries), "chunk.0000");
  for (const std::string& bytes :
       {dinero + "abc", dinero + number(0x9000400001000, 8), gzipped.substr(0, gzipped.size() - 3),
        gzipped + "more", zip.substr(0, zip.size() - 30), thread_file(entries + entry(99, 0, 0)),
        gem5_start() + packets + "\x20\x08", gem5_start() + packets + packet(2, 0, 8)}) {
    options.skip = 2;
    options.length = 7;
    EXPECT_EQ(read(bytes).size(), 7U);
    EXPECT_THAT(remarks, IsEmpty());
    options.length = 8;
    EXPECT_THAT(error(bytes), HasSubstr(": byte "));
  }
}

TEST_F(BinaryFormats, DrmemtraceFetchesOnlyWhatWasFetched) {
  const std::string encoding = entry(47, 3, 0xe58948);
  const std::string bundle = entry(17, 2, 0x0502);
  const std::string string_loop = entry(30, 2, 0x500) + entry(0, 1, 0x90) + entry(30, 2, 0x500) +
                                  entry(29, 2, 0x500) + entry(1, 0, 0x91);
  EXPECT_EQ(read(thread_file(encoding + entry(10, 3, 0x400) + bundle + entry(1, 8, 0x80) +
                             marker(2, 999) + string_loop + entry(49, 6, 0x502))),
            (References{{0x400, 3, kFetch},
                        {0x403, 2, kFetch},
                        {0x405, 5, kFetch},
                        {0x80, 8, kWrite},
                        {0x500, 2, kFetch},
                        {0x90, 1, kRead},
                        {0x91, 1, kWrite},
                        {0x502, 6, kFetch}}));
  EXPECT_EQ(format, "drmemtrace");
  EXPECT_THAT(counters, ElementsAre(0x400, 0x403, 0x405, 0x405, 0x500, 0x500, 0x500, 0x502));
  EXPECT_EQ(instructions, 5U);
  EXPECT_THAT(remarks, IsEmpty());
}

TEST_F(BinaryFormats, DrmemtraceOf32BitProgramsHasShorterEntries) {
  EXPECT_EQ(read(entry(25, 0, 3, 4) + entry(22, 4, 71, 4) + entry(14, 5, 0x8048000, 4) +
                 entry(1, 4, 0xffffd000, 4) + entry(26, 0, 0, 4)),
            (References{{0x8048000, 5, kFetch}, {0xffffd000, 4, kWrite}}));
}

TEST_F(BinaryFormats, DrmemtraceFlushesLines) {
  const std::string trace = thread_file(entry(0, 4, 0x10) + entry(20, 64, 0x1008) +
                                        entry(18, 0, 0x2030) + entry(19, 0, 0x2080));
  const References of_data{{0x10, 4, kRead}, {0x1000, 64, kWriteBack}, {0x1000, 64, kInvalidate}};
  References all = of_data;
  for (const RefKind kind : {kWriteBack, kInvalidate}) {
    all.insert(all.end(), {{0x2030, 0x50, kind}, {0x2040, 0x40, kind}});
  }
  EXPECT_EQ(read(trace), all);
  options.refs = RefFilter::kData;
  EXPECT_EQ(read(trace), of_data);
  EXPECT_THAT(error(thread_file(entry(20, 0, 0) + entry(21, 0, 1ULL << 40U))), HasSubstr("1 MiB"));
}

TEST_F(BinaryFormats, DrmemtraceRemarksOnWhatItLeavesOutOrMerges) {
  const std::string access = entry(0, 4, 0x10);
  EXPECT_EQ(read(thread_file(entry(2, 1, 0x40) + entry(46, 1, 0x80) + access)).size(), 1U);
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("prefetches: 2")));
  EXPECT_EQ(read(thread_file(access) + thread_file(entry(22, 4, 72) + access)).size(), 2U);
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("several threads")));
  EXPECT_EQ(read(entry(25, 0, 1) + access).size(), 1U);
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("no footer")));
}

TEST_F(BinaryFormats, FilteredDrmemtraceCountsInstructionsByItsMarkers) {
  const std::string misses = entry(10, 4, 0x400) + marker(11, 60) + entry(10, 0, 0x420) +
                             entry(0, 8, 0x80) + marker(11, 100);
  EXPECT_EQ(read(thread_file(misses, 0x1c0)), (References{{0x400, 4, kFetch}, {0x80, 8, kRead}}));
  EXPECT_THAT(counters, ElementsAre(0x400, 0x420));
  EXPECT_EQ(instructions, 100U);
  EXPECT_THAT(remarks, ElementsAre(HasSubstr("filtered")));
  read(thread_file(misses + marker(23, 0) + entry(10, 4, 0x424), 0x21c0));
  EXPECT_EQ(instructions, 101U);
}

TEST_F(BinaryFormats, BadDrmemtraceNamesTheCause) {
  EXPECT_THAT(error(thread_file(entry(50, 0, 0))),
              HasSubstr("byte 60 (drmemtrace record 6): found entry type 50"));
  EXPECT_THAT(error(thread_file(entry(17, 1, 4))), HasSubstr("follows no instruction"));
  EXPECT_THAT(error(thread_file(entry(10, 1, 4) + entry(17, 9, 4))), HasSubstr("bundle of 9"));
  EXPECT_THAT(error(thread_file(entry(21, 0, 4))), HasSubstr("no start"));
  EXPECT_THAT(error(thread_file(entry(0, 4, 0x10)) + "\1"), HasSubstr("truncated"));
  EXPECT_THAT(error(slots({0xc408000000000040, 0x4000000000000047, 0x6000000000000046}, 3)),
              HasSubstr("drraw2trace"));
}

TEST_F(BinaryFormats, AZipOfChunksReadsLikeItsContent) {
  // The addresses hold the mark of a data descriptor.
  const std::string trace = thread_file(series(20000, [](std::uint64_t at) {
    return entry(0, 8, 0x08074b50 + (at * at << 32U) % (1ULL << 47U));
  }));
  const References expected = read(trace);
  for (const char* style : {"deflated", "stored", "deflated piped", "stored piped", "deflated wide",
                            "stored wide", "deflated wide piped", "stored wide piped"}) {
    EXPECT_TRUE(read(zipped(trace, "about chunk.0000 chunk.0001 note chunk.0002", style)) ==
                expected)
        << style;
    EXPECT_THAT(remarks, ElementsAre(HasSubstr("left out 'about'"))) << style;
  }
  const std::string zip = zipped(trace, "chunk.00000000");
  EXPECT_EQ(read(zip + zip).size(), 2 * expected.size());
  EXPECT_THAT(remarks, IsEmpty());
}

TEST_F(BinaryFormats, DamageToAZipIsRefused) {
  const std::string trace = thread_file(entry(0, 8, 0x123456));
  for (const char* style : {"deflated", "stored", "deflated piped", "stored piped"}) {
    const std::string zip = zipped(trace, "chunk.0000 chunk.0001", style);
    for (std::size_t size = 40; size < zip.size(); ++size) {
      EXPECT_THAT(error(zip.substr(0, size)), HasSubstr("zip data ends too early")) << size;
    }
  }
  std::string changed = zipped(trace, "chunk.0000", "stored");
  changed[changed.find("\x56\x34\x12")] = 0;
  EXPECT_THAT(error(changed), HasSubstr("'chunk.0000' has a wrong checksum"));
  changed = zipped(trace, "chunk.0000 chunk.0001");
  changed[changed.find("chunk.0001")] = 'b';
  EXPECT_THAT(error(changed), HasSubstr("not the chunks that its directory lists"));
  EXPECT_THAT(error(zipped(trace, "chunk.0000 chunk.0002")), HasSubstr("where chunk 1 is due"));
  EXPECT_THAT(error(zipped(trace, "chunk.0000", "bzip2")), HasSubstr("method 12"));
  EXPECT_THAT(error(zipped(trace, "gcc.din")), HasSubstr("a zip archive or a spreadsheet"));
}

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
}  // namespace dicecache
