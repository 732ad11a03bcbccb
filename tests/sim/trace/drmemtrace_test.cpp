#include "tests/sim/trace/binary_fixture.hpp"

namespace dicecache::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum RefKind;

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

}  // namespace
}  // namespace dicecache::test
