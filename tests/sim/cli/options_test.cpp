#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

/// A command that is complete, and quick whatever is added to it.
std::string tiny_run(const std::string& more) {
  return "run --workload cycle:lines=3 --length 9 --engine fast " + more;
}

using Usage = ProgramTest;

TEST_F(Usage, NoArgumentsPrintTheCommands) {
  EXPECT_THAT(output(""), testing::AllOf(HasSubstr("  run "), HasSubstr("  policies ")));
  EXPECT_THAT(output("--version"), testing::MatchesRegex("dicecache [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST_F(Usage, EachCommandsHelpHasAnExample) {
  for (const std::string command : {"run", "policies"}) {
    EXPECT_THAT(output(command + " --help"), HasSubstr("Examples:\n  dicecache " + command));
    EXPECT_EQ(output("help " + command), output(command + " --help"));
  }
}

TEST_F(Usage, MisspellingsGetTheNearestName) {
  expect_refused("polices", {"did you mean 'policies'"});
  expect_refused(tiny_run("--wayz 4"), {"'--wayz'", "did you mean '--ways'"});
  expect_refused(tiny_run("--polcy=lru"), {"did you mean '--policy'"});
  expect_refused(tiny_run("--policy lru,mrk"), {"--policy", "did you mean 'mark'"});
  expect_refused(tiny_run("--policy equitable:5"), {"write equitable:bookmarks=VALUE"});
  expect_refused(tiny_run("--write thru"), {"--write", "did you mean 'through'"});
  expect_refused("run --trace t --format lacky", {"did you mean 'lackey'"});
}

TEST_F(Usage, IncompleteOrContradictoryCommandsAreRefused) {
  dir_.write("t.din", "0 0\n");
  expect_refused("run", {"--trace", "--workload"});
  expect_refused(tiny_run("--trace t.din"), {"trace", "workload"});
  expect_refused(tiny_run("--ways"), {"--ways"});
  expect_refused(tiny_run("--events --json"), {"--events", "FILE"});
  expect_refused(tiny_run("--ways 2 --ways 4"), {"'2'", "'4'"});
  expect_refused(tiny_run("--size 32k --sets 128"), {"32 KiB", "64 KiB"});
  expect_refused(tiny_run("--write-allocate --no-write-allocate"), {"contradicts"});
  expect_refused(tiny_run("--policy k2"), {"2 ways"});
  expect_refused("policies lru", {"'lru'"});
}

TEST_F(Usage, AFailedWriteOfTheResultsIsStatus3) {
  const Outcome outcome = run_dicecache(words(tiny_run("")), {.output = "/dev/full"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("standard output"));
}

TEST_F(Usage, AReaderThatHasGoneEndsACommandQuietly) {
  // Descriptor 4 writes to a pipe whose only reader is closed before the program starts.
  const std::string script = R"(mkfifo p; exec 3<>p 4>p 3<&-; rm p; exec "$0" $1 >&4)";
  for (const std::string& line : std::vector<std::string>{
           tiny_run(""), "--help", "convert --workload cycle:lines=3 --length 1e15 --to din -o -",
           "sweep --workload cycle:lines=3 --length 9 --policy lru --out out --json"}) {
    const Outcome outcome =
        run_process({"bash", "-c", script, DICECACHE_PROGRAM, line}, {.folder = dir_.path()});
    EXPECT_EQ(outcome.status, 0) << line;
    EXPECT_THAT(outcome.err, Not(HasSubstr("standard output"))) << line;
  }
}

using Numbers = ProgramTest;

TEST_F(Numbers, SpellingsOfASizeAgree) {
  for (const char* size :
       {"16k", "16KB", "16 KiB", "16\u00a0KiB", "16kib", "16384", "16384B", "0x4000"}) {
    const Outcome outcome = run_dicecache({"policies", "--json", "--size", size});
    EXPECT_EQ(Json::parse(outcome.out)["cache"]["sets"], 32) << size;
  }
}

TEST_F(Numbers, MebibytesAreNotReadAsBytes) {
  const Json cache = json(tiny_run("--policy lru --size 128MiB --ways 2"))["cache"];
  EXPECT_EQ(cache["size"], 134217728);
  EXPECT_EQ(cache["sets"], 1048576);
}

TEST_F(Numbers, ASizeThatDoesNotFitNamesThoseThatDo) {
  expect_refused(tiny_run("--size 32KiB --ways 6"), {"--size", "24 KiB or 48 KiB"});
  expect_refused(tiny_run("--size 128"), {"512 B or 1 KiB"});
}

TEST_F(Numbers, WaysThatDoNotDivideTheDefaultSizeGet64Sets) {
  EXPECT_EQ(json(tiny_run("--ways 6"))["cache"]["sets"], 64);
  EXPECT_EQ(json(tiny_run("--ways 12"))["cache"]["size"], 49152);
  EXPECT_EQ(json(tiny_run("--ways 4"))["cache"]["sets"], 128);
}

TEST_F(Numbers, CountsAreExact) {
  const auto seed = [&](const std::string& text) {
    return first_result(tiny_run("--policy lru --seed " + text))["seed"].dump();
  };
  for (const char* text : {"1500000", "1_500_000", "1.5e6", "15E+5", "01500000", "0x16e360"}) {
    EXPECT_EQ(seed(text), "1500000") << text;
  }
  EXPECT_EQ(seed("9.007199254740993e15"), "9007199254740993");
  EXPECT_EQ(seed("18446744073709551615"), "18446744073709551615");
}

TEST_F(Numbers, NegativeFractionalAndOverflowingOnesAreRefused) {
  for (const std::string text :
       {"-1", "1.5", "1.000", "1,000", "1.25e1", "1e-3", "e3", "2e19", "18446744073709551616"}) {
    expect_refused(tiny_run("--seed " + text), {"--seed", "'" + text + "'", "whole number"});
  }
  for (const std::string text : {"-32k", "0", "1.5MiB", "32kg", "k", "17179869185GiB"}) {
    expect_refused(tiny_run("--size " + text), {"--size", "'" + text + "'"});
  }
  expect_refused(tiny_run("--ways 4294967304"), {"--ways"});
  expect_refused(tiny_run("--sets 4294967360"), {"--sets"});
}

TEST_F(Numbers, EachLimitIsNamed) {
  expect_refused("run --workload cycle:lines=3 --ways 65", {"--ways", "1 to 64"});
  expect_refused(tiny_run("--ways 65 --policy plru"), {"1 to 64"});
  expect_refused(tiny_run("--size 2GiB"), {"2^24"});
  expect_refused(tiny_run("--sets 4194304"), {"--sets", "2^24"});
  expect_refused("run --workload cycle:lines=3 --sets 48", {"power of two"});
  expect_refused(tiny_run("--line 48"), {"power of two"});
  expect_refused(tiny_run("--address-bits 12"), {"--address-bits", "13 to 64"});
  expect_refused(tiny_run("--seeds 1000001"), {"1000000"});
  expect_refused(tiny_run("--seeds 2 --seed 18446744073709551615"), {"seed"});
  expect_refused("run --workload cycle:lines=3 --line 2", {"4 to 1"});
  expect_refused("run --workload cycle:lines=3 --line 2048", {"4 to 1"});
  EXPECT_EQ(json(tiny_run("--line 2048 --ways 64"))["cache"]["line"], 2048);
}

class Config : public ProgramTest {
 protected:
  void SetUp() override { dir_.write("t.din", "0 0\n1 1000\n0 2000\n0 0\n1 1000\n"); }

  Json with_config(const std::string& text, const std::string& options = "") const {
    dir_.write("c.yaml", text);
    return json("run c.yaml " + options);
  }

  void expect_config_refused(const std::string& text,
                             const std::vector<std::string>& phrases) const {
    SCOPED_TRACE(text.substr(0, 80));
    dir_.write("c.yaml", text);
    expect_refused("run c.yaml", phrases);
  }
};

TEST_F(Config, KeysMeanWhatTheOptionsDo) {
  EXPECT_EQ(with_config("trace: t.din\nformat: din\nrefs: data\nsize: 1 KiB\nways: 2\nline: 16\n"
                        "address_bits: 32\nwrite: through\nwrite-allocate: false\n"
                        "policies: [mark, 'ai:i=1,lru']\nseed: 7\nseeds: 2\nrng: lfsr:bits=16\n"
                        "miss-cost: 0x1000-0x1fff=5\nwarmup: 1\nmemory_latency: 9\nthreads: 1\n"),
            json("run --trace t.din --format din --refs data --size 1k --ways 2 --line 16 "
                 "--address-bits 32 --write through --no-write-allocate --policy mark,ai:i=1 "
                 "--policy lru --seed 7 --seeds 2 --rng lfsr:bits=16 --miss-cost 0x1000-0x1fff=5 "
                 "--warmup 1 --memory-latency 9"));
}

TEST_F(Config, MissCostsAreAListOrAMap) {
  for (const std::string costs :
       {"[0x1000-0x1fff=10, 8192-12287=100]", "\n  0x1000-0x1fff: 10\n  0x2000-0x2fff: 100",
        "\n  - 0x1000-0x1fff: 10\n  - 0x2000-0x2fff=100"}) {
    const Json run = with_config("trace: t.din\nengine: fast\nmiss_cost: " + costs);
    EXPECT_EQ(run["results"][0]["miss_cost"], 111) << costs;
  }
}

TEST_F(Config, OptionsOverrideTheirKeysAndTheirAlternatives) {
  const std::string base = "engine: fast\npolicy: [lru, fifo]\nwrite-allocate: no\n";
  const Json run = with_config(base + "size: 64k\nworkload: cycle:lines=3\nlength: 9\n",
                               "--sets 2 --trace t.din --policy mark --write-allocate");
  EXPECT_EQ(run, json("run --engine fast --sets 2 --trace t.din --policy mark"));
  const std::string options = "--size 4k --workload cycle:lines=3 --length 9 --policy lru";
  EXPECT_EQ(with_config(base + "sets: 2\ntrace: t.din\nformat: din\n", options),
            json("run --engine fast --no-write-allocate " + options));
}

TEST_F(Config, PathsAreRelativeToTheFile) {
  dir_.write("deep/t.din", "0 0\n");
  dir_.write("deep/c.yaml", "trace: t.din\nevents: e.csv\npolicy: lru\n");
  EXPECT_EQ(first_result("run deep/c.yaml")["accesses"], 1);
  EXPECT_NE(dir_.read("deep/e.csv"), "");
  EXPECT_EQ(first_result("run deep/c.yaml --trace t.din")["accesses"], 5);
}

TEST_F(Config, FilesAsEditorsSaveThemAgree) {
  const std::string windows = "trace: t.din\r\nengine: fast\r\nways: 2\r\n";
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char letter : windows) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  const Json expected = json("run --trace t.din --engine fast --ways 2");
  for (const std::string& text :
       {windows, "\xef\xbb\xbf" + windows, little, big, "---\n" + windows + "---\n",
        std::string("trace: t.din\rengine: fast\rways: 2"),
        std::string(R"({"trace": "t.din", "engine": "fast", "ways": 2})"),
        std::string("trace: t.din\nengine: fast\nthreads: &two 2\nways: *two # note")}) {
    EXPECT_EQ(with_config(text), expected) << text;
  }
}

TEST_F(Config, FaultsNameTheFileAndTheLine) {
  const std::string first = "trace: t.din\n";
  expect_config_refused(first + "wayz: 2\n", {"c.yaml: line 2:", "did you mean 'ways'"});
  expect_config_refused(first + "ways: many\n", {"c.yaml: line 2:", "'many'", "1 to 64"});
  expect_config_refused(first + "ways:\n\nline: 16\n", {"c.yaml: line 2:", "nothing"});
  expect_config_refused(first + "ways: [2, 4]\n", {"c.yaml: line 2:", "a list"});
  expect_config_refused(first + "policy:\n  - lru\n  - mrk\n", {"c.yaml: line 4:", "'mark'"});
  expect_config_refused(first + "policy: []\n", {"c.yaml: line 2:", "empty"});
  expect_config_refused(first + "size: 32k\nways: 6\n", {"c.yaml: line 2:", "48 KiB"});
  expect_config_refused(first + "size: 32k\nsets: 2\n", {"c.yaml: line 2:", "only size or sets"});
  expect_config_refused(first + "workload: cycle:lines=3\n", {"c.yaml: line 2:", "trace"});
  expect_config_refused(first + "policy: lru\npolicies: mark\n", {"c.yaml: line 3:", "line 2"});
  expect_config_refused(first + "---\nways: 2\n", {"c.yaml: line 3:", "document"});
  expect_config_refused(first + "ways: 2: 4\n", {"c.yaml: line 2:", "YAML"});
  expect_config_refused(first + "miss-cost:\n\t0-9: 2\n", {"c.yaml: line 3:", "tabs"});
  expect_config_refused(first + "ways:\u00a02\nline: 16\n", {"c.yaml:", "no-break"});
  expect_config_refused(",", {"c.yaml: line 1:"});
  expect_config_refused("trace: gone.din\n", {"c.yaml: line 1:", "gone.din"});
  expect_refused("run t.din", {"t.din: line 1:", "--trace"});
  expect_refused("run gone.yaml", {"gone.yaml", "No such file"});
  expect_refused("run .", {"directory"});
}

TEST_F(Config, SizeAndDepthAreLimited) {
  std::string largest = "trace: t.din\nengine: fast\n#";
  largest.resize(std::size_t{1} << 20U, 'x');
  EXPECT_EQ(with_config(largest)["source"]["references"], 5);
  expect_config_refused(largest + "x", {"1 MiB"});

  const auto nested = [](std::size_t lists) {
    return "ways: " + std::string(lists, '[') + std::string(lists, ']');
  };
  expect_config_refused(nested(31), {"found a list"});
  expect_config_refused(nested(32), {"32 levels"});
  expect_config_refused(nested(20000), {"32 levels"});
}

TEST_F(Config, AliasesCannotExpandWithoutBound) {
  std::string bomb = "policy:\n  - &n0 [lru, lru]\n";
  for (int level = 1; level < 28; ++level) {
    const std::string below = "*n" + std::to_string(level - 1) + ", ";
    bomb.append("  - &n").append(std::to_string(level)).append(" [");
    bomb.append(below).append(below).append(below).append("lru]\n");
  }
  expect_config_refused(bomb, {"aliases", "1 MiB"});
  expect_config_refused("policy: &self [*self]\n", {"c.yaml: line 1:", "alias"});
}

}  // namespace
}  // namespace dicecache::test
