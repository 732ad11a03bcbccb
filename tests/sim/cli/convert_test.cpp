#include <gmock/gmock.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// Every kind of reference: unaligned, of several sizes, and a write-back of the whole cache.
constexpr const char* kEveryKind = "i 1000 4\nr 203e 4\nw 3000 8\nc 3000 1\nv 2000 1\nc 0 0\n";

std::string little_endian_words(std::initializer_list<std::uint64_t> values) {
  std::string bytes;
  for (const std::uint64_t value : values) {
    for (unsigned shift = 0; shift < 64; shift += 8) {
      bytes += static_cast<char>(value >> shift);
    }
  }
  return bytes;
}

class Convert : public ProgramTest {
 protected:
  Convert() { dir_.write("in", kEveryKind); }

  void expect_written(const std::string& format, const std::string& bytes,
                      const std::vector<std::string>& losses) const {
    SCOPED_TRACE(format);
    const Outcome outcome = run("convert --trace in --format xdin -o - --to " + format);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.out, bytes);
    EXPECT_EQ(static_cast<std::size_t>(std::ranges::count(outcome.err, '\n')), losses.size())
        << outcome.err;
    for (const std::string& loss : losses) {
      EXPECT_THAT(outcome.err, HasSubstr(loss));
    }
  }
};

TEST_F(Convert, WritesEachTextFormatAndCountsItsLosses) {
  expect_written("xdin", kEveryKind, {});
  expect_written("din", "2 1000\n0 203e\n1 3000\n4 3000\n5 2000\n",
                 {"sizes: 1 reference ", "unaligned addresses: 1 ", "whole cache: 1 "});
  expect_written("lackey", "I  00001000,4\n L 0000203e,4\n S 00003000,8\n", {"invalidations: 3 "});
  expect_written("rw", "r 0x1000\nr 0x203e\nw 0x3000\n",
                 {"sizes: 3 ", "fetches and reads: 1 ", "invalidations: 3 "});
  expect_written("pin", "0x1000: R 0x1000\n0x1000: R 0x203e\n0x1000: W 0x3000\n#eof\n",
                 {"sizes: 3 ", "fetches and reads: 1 ", "invalidations: 3 "});
  expect_written("pages", "64\n128\n129\n192\n",
                 {"in a line: 3 ", "fetches and reads: 1 ", "writes: 1 ", "invalidations: 3 ",
                  "addresses: 3 "});
}

TEST_F(Convert, WritesEachBinaryFormatAndCountsItsLosses) {
  expect_written("dinero-bin",
                 little_endian_words({0x2'0004'00001000, 0x0'0004'0000203e, 0x1'0008'00003000,
                                      0x4'0001'00003000, 0x5'0001'00002000, 0x4'0000'00000000}),
                 {});
  expect_written("champsim", little_endian_words({0x1000, 0, 0x3000, 0, 0x203e, 0, 0, 0}),
                 {"sizes: 3 ", "invalidations: 3 "});
  dir_.write("in", "r 0x7000 10000\n");
  expect_written("dinero-bin",
                 little_endian_words({0x1000'00007000, 0x8000'00008000, 0x7000'00010000}),
                 {"over 65,535 bytes: 1 "});
  dir_.write("in", "i 0x10 1\nw 20 1\nr 30 1\n");
  expect_written("champsim",
                 little_endian_words({0x10, 0, 0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x30, 0, 0, 0}),
                 {"without a fetch that has room for it: 1 "});
}

TEST_F(Convert, RoundTripsKeepTheCounts) {
  // One byte each, above address 0 and in 32 bits, so that every format can hold the lines.
  std::string trace;
  std::uint32_t state = 1;
  for (int index = 0; index < 6000; ++index) {
    state = (state * 1664525) + 1013904223;
    trace += "rrwi"[state >> 30U];
    trace += " " + std::to_string(1000 + ((state >> 12U) % 1500)) + " 1\n";
  }
  dir_.write("in", trace);
  const std::string cache = " --sets 1 --ways 16 --policy lru";
  Json expected = first_result("run --trace in" + cache);
  for (const std::string name : {"t.din.gz", "t.xdin.xz", "t.bin.zst", "t.lackey.bz2",
                                 "t.champsimtrace.xz", "t.rw", "t.pin"}) {
    // From here on the formats have no fetches, and so tell of no instructions.
    if (name == "t.rw") {
      expected.erase("instructions");
      expected.erase("mpki");
    }
    output("convert --trace in -o " + name);
    EXPECT_EQ(first_result(std::string("run --trace ").append(name).append(cache)), expected)
        << name;
  }
  output("convert --trace in -o t.pages");
  EXPECT_EQ(first_result("run --trace t.pages" + cache).at("misses"), expected.at("misses"));
}

TEST_F(Convert, AWorkloadGivesTheCountsThatRunGives) {
  const std::string workload = " --workload traffic --length 3000";
  const std::string cache = " --sets 4 --ways 2 --line 16";
  output("convert -o w.txt --format xdin" + workload + cache);
  EXPECT_EQ(first_result("run --policy lru --trace w.txt" + cache),
            first_result("run --policy lru" + workload + cache));
}

TEST_F(Convert, CompressesByTheName) {
  const std::vector<std::pair<std::string, std::string>> magic_numbers = {
      {"t.din.GZ", "\x1f\x8b"},
      {"t.din.xz", "\xfd\x37zXZ"},
      {"t.din.zst", "\x28\xb5\x2f\xfd"},
      {"t.din.bz2", "BZh"}};
  for (const auto& [name, magic] : magic_numbers) {
    output("convert --trace in -o " + name);
    EXPECT_TRUE(dir_.read(name).starts_with(magic)) << name;
  }
}

TEST_F(Convert, LengthKeepsTheFirstOfTheReferencesThatRefsKeeps) {
  EXPECT_EQ(output("convert --trace in --refs data --length 2 --to xdin -o -"),
            "r 203e 4\nw 3000 8\n");
}

TEST_F(Convert, KeepsTheProgramCounterOfAFetchThatRefsDrops) {
  EXPECT_EQ(output("convert --trace in --refs data --to pin -o -"),
            "0x1000: R 0x203e\n0x1000: W 0x3000\n#eof\n");
}

TEST_F(Convert, FormatNamesTheInputUnlessItCanOnlyMeanTheOutput) {
  dir_.write("in", "r 10 4\n");
  EXPECT_EQ(output("convert --trace in --format rw --to xdin -o -"), "r 10 1\n");
  output("convert --trace in --format rw -o out.xdin");
  EXPECT_EQ(dir_.read("out.xdin"), "r 10 1\n");
  EXPECT_EQ(output("convert --trace in --format din -o -"), "0 10\n");
  EXPECT_THAT(run("convert --trace in --format din -o out.din").err, HasSubstr("trace as xdin"));
  EXPECT_EQ(dir_.read("out.din"), "0 10\n");
}

TEST_F(Convert, RefusalsLeaveNoFile) {
  expect_refused("convert --trace in -o out.txt", {"--to", "dinero-bin"});
  expect_refused("convert --trace in", {"-o FILE"});
  expect_refused("convert -o out.din", {"--trace"});
  expect_refused("convert --workload cycle:lines=3 -o out.champsim", {"reference 1", "address 0"});
  dir_.write("in", "r 10 4\nr fffffffe 4\n");
  expect_refused("convert --trace in -o out.bin.gz", {"reference 2", "33 bits"});
  dir_.write("in", "c 10 4\nr 10 4\n");
  expect_refused("convert --trace in --length 1 -o out.din", {"--length"});
  dir_.write("in", "r 10 4\nr 20 4\nr oops\n");
  expect_refused("convert --trace in -o out.din", {"line 3"});
  EXPECT_THAT(dir_.names(), ElementsAre("in"));
}

TEST_F(Convert, EndsQuietlyOnlyWhenItsOwnReaderHasHadEnough) {
  const std::string endless = R"("$0" convert --workload cycle:lines=3 --length 1e15 --to din -o )";
  const auto in_shell = [&](const std::string& rest) {
    return run_process({"bash", "-o", "pipefail", "-c", endless + rest, DICECACHE_PROGRAM},
                       {.folder = dir_.path()});
  };
  const Outcome piped = in_shell("- | head -2");
  EXPECT_EQ(piped.status, 0);
  EXPECT_EQ(piped.out, "0 0\n0 40\n");
  EXPECT_EQ(piped.err, "");
  for (const char* failing : {"- > /dev/full", ">(head -1)"}) {
    const Outcome outcome = in_shell(failing);
    EXPECT_EQ(outcome.status, 3) << failing;
    EXPECT_THAT(outcome.err, HasSubstr("cannot write"));
  }
}

TEST_F(Convert, NeverOverwritesItsInput) {
  std::filesystem::create_symlink("in", dir_.path() / "link.din");
  expect_refused("convert --trace in -o link.din", {"would be lost"});
  const Outcome piped = run_dicecache(words("convert --trace - --to din -o in"),
                                      {.folder = dir_.path(), .input = dir_.path() / "in"});
  EXPECT_EQ(piped.status, 2);
  EXPECT_EQ(dir_.read("in"), kEveryKind);
}

class Record : public ProgramTest {
 protected:
  Outcome record_script(const std::string& options, const std::string& script) const {
    std::vector<std::string> arguments = words("record " + options + " -- sh -c");
    arguments.push_back(script);
    return run_dicecache(arguments, {.folder = dir_.path()});
  }

  std::uint64_t references_in(const std::string& name) const {
    return json("run --policy lru --trace " + name).at("source").at("references");
  }
};

TEST_F(Record, KeepsTheOutputOutOfTheTraceOfAProgramThatFails) {
  const Outcome outcome =
      record_script("-o t", "echo ' L feedfacecafe,8'; echo ' S feedfacecafe,8' >&2; exit 7");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, " L feedfacecafe,8\n");
  EXPECT_THAT(outcome.err, HasSubstr(" S feedfacecafe,8\n"));
  EXPECT_THAT(outcome.err, HasSubstr("status 7"));
  EXPECT_THAT(outcome.err, HasSubstr("not compressed"));
  EXPECT_THAT(outcome.err, Not(HasSubstr("(exec)")));
  EXPECT_EQ(dir_.read("t").find("feedfacecafe"), std::string::npos);
  EXPECT_GT(references_in("t"), 10'000U);
}

TEST_F(Record, LeavesOutForkedChildrenAndSaysWhereAnExecEndsTheTrace) {
  // The loop alone makes millions of references, and the shell's start a few hundred thousand.
  const Outcome outcome =
      record_script("-o t.zst", "(i=0; while [ $i -lt 500 ]; do i=$((i+1)); done); exec true");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("(exec)"));
  EXPECT_LT(references_in("t.zst"), 2'000'000U);
}

TEST_F(Record, LengthStopsAnEndlessProgram) {
  EXPECT_EQ(record_script("-o t.xdin.gz --length 5000", "while :; do :; done").status, 0);
  EXPECT_EQ(references_in("t.xdin.gz"), 5000U);
}

TEST_F(Record, GivesEachReferenceTheLatestFetchAsItsProgramCounter) {
  std::filesystem::permissions(dir_.write("bin/valgrind", R"(#!/bin/bash
    for word; do [[ $word == --log-fd=* ]] && exec >&"${word#*=}"; done
    printf '%s\n' 'I  00400000,3' ' M 00000010,4' 'I  00400003,3' ' L 00000020,4' '==7== ')"),
                               std::filesystem::perms::owner_all);
  run_process({"env", "PATH=" + (dir_.path() / "bin").string(), DICECACHE_PROGRAM, "record", "-o",
               "t.pin", "--", "true"},
              {.folder = dir_.path()});
  EXPECT_EQ(dir_.read("t.pin"),
            "0x400000: R 0x400000\n0x400000: R 0x10\n0x400000: W 0x10\n"
            "0x400003: R 0x400003\n0x400003: R 0x20\n#eof\n");
}

TEST_F(Record, RefusalsLeaveNoFile) {
  expect_refused("record -o t.gz -- ./absent --help", {"cannot start", "./absent"});
  expect_refused("record -o t.gz", {"-- PROGRAM"});
  expect_refused("record -o t.gz true", {"put --"});
  expect_refused("record -o - -- true", {"standard output"});
  const Outcome without_valgrind = run_process(
      {"env", "PATH=" + dir_.path().string(), DICECACHE_PROGRAM, "record", "-o", "t", "--", "true"},
      {.folder = dir_.path()});
  EXPECT_EQ(without_valgrind.status, 3);
  EXPECT_THAT(without_valgrind.err, HasSubstr("package valgrind"));
  EXPECT_THAT(dir_.names(), IsEmpty());
}

TEST_F(Record, DoesNotBlameTheProgramForValgrindsFailure) {
  const auto record_under = [&](const std::string& script) {
    std::filesystem::permissions(dir_.write("bin/valgrind", "#!/bin/bash\n" + script),
                                 std::filesystem::perms::owner_all);
    return run_process({"env", "PATH=" + (dir_.path() / "bin").string(), DICECACHE_PROGRAM,
                        "record", "-o", "t", "--", "true"},
                       {.folder = dir_.path()});
  };
  const Outcome broken = record_under("echo 'exec: valgrind.bin: not found' >&2; exit 127");
  EXPECT_EQ(broken.status, 3);
  EXPECT_THAT(broken.err, HasSubstr("valgrind failed"));

  const Outcome out_of_memory = record_under(R"(
    for word; do [[ $word == --log-fd=* ]] && exec >&"${word#*=}"; done
    echo 'I  0401ab70,3'
    echo '==7==     Whatever the reason, Valgrind cannot continue.  Sorry.'
    exit 1)");
  EXPECT_EQ(out_of_memory.status, 3);
  EXPECT_THAT(out_of_memory.err, HasSubstr("Valgrind cannot continue"));
  EXPECT_THAT(out_of_memory.err, HasSubstr("valgrind failed"));
  EXPECT_EQ(references_in("t"), 1U);
}

TEST_F(Record, NeverOverwritesAnArgument) {
  dir_.write("data", "kept");
  expect_refused("record -o data -- cat ./data", {"would be lost"});
  expect_refused("record -o data -- dd if=data", {"would be lost"});
  EXPECT_EQ(dir_.read("data"), "kept");
}

}  // namespace
}  // namespace dicecache::test
