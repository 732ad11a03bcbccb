#include <algorithm>
#include <bit>
#include <random>

#include "sim/trace/trace_writer.hpp"
#include "tests/sim/trace/binary_fixture.hpp"

namespace dicecache::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using enum RefKind;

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

}  // namespace
}  // namespace dicecache::test
