#include <algorithm>
#include <set>
#include <sstream>

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

class Export : public ProgramTest {
 protected:
  void TearDown() override { unsetenv("DICECACHE_RTL"); }

  Outcome shell(const std::string& script) const {
    return run_process({"sh", "-c", script, DICECACHE_PROGRAM}, {.folder = dir_.path()});
  }

  void expect_silent(const std::string& script) const {
    const Outcome outcome = shell(script);
    EXPECT_EQ(outcome.status, 0) << script;
    EXPECT_EQ(outcome.out + outcome.err, "") << script;
  }

  /// Warnings go to standard error. Newer versions report their statistics on standard output.
  void expect_clean_lint(const std::string& arguments) const {
    expect_silent("verilator --lint-only -Wall " + arguments + " > /dev/null");
  }

  /// Lints a module of just what `export` printed, where nothing drives or reads the signals.
  void expect_pastable(const std::string& printed, const std::string& files) const {
    dir_.write("pasted.sv", "module pasted;\n" + printed + "endmodule\n");
    expect_clean_lint("-Wno-UNDRIVEN -Wno-UNUSED " + files + " pasted.sv");
  }

  /// The modules that Yosys finds in use when it is given all of the RTL.
  std::set<std::string> modules_in_use(const Json& exported) const {
    const std::string top = exported.at("top");
    std::string script = "read_verilog -sv -defer";
    fs::create_directory_symlink(DICECACHE_SOURCE_DIR "/rtl", dir_.path() / "rtl");
    std::istringstream sources(dir_.read("rtl/dicecache.f"));
    for (std::string source; sources >> source;) {
      script += " rtl/" + source;
    }
    script += "\nchparam";
    for (const auto& parameter : exported.at("parameters").items()) {
      script += " -set " + parameter.key() + " " + parameter.value().get<std::string>();
    }
    dir_.write("list.ys", script + " $abstract\\" + top + "\nhierarchy -top " + top +
                              "\ntee -o modules.txt ls\n");
    EXPECT_EQ(shell("yosys -q -s list.ys").status, 0);
    const std::vector<std::string> names =
        words(shell("echo $(grep -o 'dc_[a-z_]*' modules.txt) | tr -d '\\n'").out);
    return {names.begin(), names.end()};
  }

  void use_rtl_with(const std::string& file, const std::string& from, const std::string& to) const {
    const fs::path copy = dir_.path() / "edited";
    fs::remove_all(copy);
    fs::copy(DICECACHE_SOURCE_DIR "/rtl", copy, fs::copy_options::recursive);
    std::string text = dir_.read(copy / file);
    dir_.write(copy / file, text.replace(text.find(from), from.size(), to));
    setenv("DICECACHE_RTL", copy.c_str(), 1);
  }
};

struct Design {
  std::string name;
  std::string options;
};

class ExportSample : public Export, public testing::WithParamInterface<Design> {};

TEST_P(ExportSample, HoldsJustItsModulesAndPassesTheTools) {
  const Json exported = json("export --address-bits 20 --sets 4 -o x.sv " + GetParam().options);
  std::set<std::string> expected = {"x", "x_dc_pkg"};
  for (const std::string& module : modules_in_use(exported)) {
    expected.insert(module == exported.value("top", "") ? "x" : "x_" + module);
  }
  EXPECT_EQ(exported.at("modules").get<std::set<std::string>>(), expected);
  EXPECT_EQ(shell("grep -cE '^(module|package) ' x.sv").out,
            std::to_string(expected.size()) + "\n");
  expect_clean_lint("x.sv");
  EXPECT_EQ(shell("yosys -q -p 'read_verilog -sv x.sv; hierarchy -check -top x'").status, 0);
  expect_pastable(exported.at("instantiation"), "x.sv");
}

INSTANTIATE_TEST_SUITE_P(
    Rtl, ExportSample,
    testing::Values(
        Design{"Stateless", "--policy harmonic --ways 3 --miss-cost 0-0xff=6 --rng lfsr:bits=8"},
        Design{"NothingToDraw", "--policy equitable:bookmarks=0 --ways 2 --counter-bits 5"},
        Design{"BlockingCache", "--top cache --policy random --ways 2 --rng lfsr-overlap:bits=8"},
        Design{"AxiCache", "--top axi-cache --policy lru --ways 2 --line 8 --queue-depth 8"},
        Design{"GuardedOverlap", "--top cache --policy guarded-fifo --ways 2 --line 4 --mshrs 2"}),
    [](const auto& design) { return design.param.name; });

TEST_F(Export, GivesTheWidthsOfThePorts) {
  const Json exported = json("export --policy lru --sets 32 --ways 6 --address-bits 40 -o x.sv");
  constexpr int kTagBits = 40 - 5 - 6;
  EXPECT_THAT(exported.at("ports").get<std::vector<Json>>(),
              testing::IsSupersetOf<Json>(
                  {Json{{"name", "way_tags_i"}, {"direction", "input"}, {"bits", 6 * kTagBits}},
                   Json{{"name", "victim_way_o"}, {"direction", "output"}, {"bits", 3}}}));
}

TEST_F(Export, TwoFilesServeInOneDesign) {
  const std::string first = output("export --policy mark --ways 2 -o l1-policy.sv");
  const std::string second = output("export --policy lru --ways 4 --name outer -o l2.sv");
  EXPECT_THAT(first, HasSubstr("\nl1_policy u_l1_policy ("));
  EXPECT_THAT(second, HasSubstr("\nouter u_outer ("));
  expect_pastable(first + second, "l1-policy.sv l2.sv");
}

// cosim builds whatever dicecache.f lists. This Verilator drops the parameters that it would set.
TEST_F(Export, AFileMatchesTheModelInEveryCycle) {
  const std::string cache = " --sets 2 --ways 3 --line 16 --mshrs 2 --policy guarded-bip:width=2";
  dir_.write("only/dicecache.f", "dc_cache.sv\n");
  output("export --top cache --counter-bits 64 -o only/dc_cache.sv" + cache);
  fs::permissions(dir_.write("bin/verilator", R"(#!/bin/sh
for word; do shift; case $word in -G*) ;; *) set -- "$@" "$word";; esac; done
PATH=${PATH#*:} exec verilator "$@"
)"),
                  fs::perms::owner_all);
  const Outcome outcome =
      shell("XDG_CACHE_HOME='" DICECACHE_TEST_CACHE
            "' PATH=$PWD/bin:$PATH DICECACHE_RTL=only \"$0\" cosim --json --workload traffic "
            "--length 6000 --memory-latency 3 --stall-percent 20 --reset-period 1500" +
            cache);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Json result = Json::parse(outcome.out).at("results").at(0);
  EXPECT_GT(result.at("compared_cycles"), 6000);
  EXPECT_GT(result.at("guard_alarms"), 0);
  EXPECT_GT(result.at("random_bits"), 100);
}

TEST_F(Export, CarriesTheLicenceAndACommandThatMakesItAgain) {
  dir_.write("l1.yaml",
             "trace: absent.din\nseeds: 4\nsize: 3KiB\nways: 3\nrng: lfsr:bits=16\nmshrs: 4\n"
             "write-allocate: false\nmiss-cost: {0-0xff: 3}\npolicy: [harmonic, opt]\n");
  for (const std::string top : {"unit", "cache"}) {
    const Outcome outcome = run("export l1.yaml --counter-bits 9 --name l1 -o a.sv --top " + top);
    EXPECT_THAT(outcome.err, HasSubstr("skipping opt"));
    ASSERT_EQ(shell(R"sh(eval "\"\$0\" $(sed -n 's|^//   dicecache ||p' a.sv)")sh").status, 0);
    EXPECT_EQ(dir_.read("l1.sv"), dir_.read("a.sv"));
  }
  expect_silent("sed 's|^// \\?||' a.sv >bare; ! grep -vxFf bare '" DICECACHE_SOURCE_DIR
                "/LICENSE'");
}

TEST_F(Export, TheUsersTextStaysText) {
  output("export --policy mark --ways 2 -o x.sv");
  const std::string odd = "a\nendmodule *\\\r`define.sv";
  const Outcome outcome =
      run_dicecache({"export", "--policy", "\nmark\r\n", "--ways", "2", "--name", "x", "-o", odd},
                    {.folder = dir_.path()});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(dir_.read(odd), dir_.read("x.sv"));
  expect_pastable(outcome.out, "x.sv");
}

TEST_F(Export, RefusesAndLeavesTheOldFile) {
  dir_.write("x.sv", "old");
  dir_.write("c.yaml", "policy: [mark, lru]\n");
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"--policy opt", "opt has no RTL"},
      {"--policy guarded-mockingjay", "has no RTL"},
      {"", "name the policy"},
      {"c.yaml", "one policy"},
      {"--policy mark --seed 2", "simulation"},
      {"--policy mark --mshrs 2", "--top cache"},
      {"--policy mark --top cache --id-bits 2", "--top axi-cache"},
      {"--policy mark --top axi-cache --mshrs 0", "1 to 8"},
      {"--policy mark --top l2", "axi-cache"},
      {"--policy mark --name 1st", "cannot name a module"},
      {"--policy mark --name a;b", "cannot name a module"},
      {"--policy mark --name design", "reserved word"},
      {"--policy mark --name clk_i", "uses the name"}};
  for (const auto& [options, phrase] : refusals) {
    expect_refused("export -o x.sv " + options, {phrase});
  }
  expect_refused("export --policy mark", {"-o"});
  expect_refused("export --policy mark -o -", {"name a file"});
  expect_refused("export --policy mark -o 8way.sv", {"--out", "--name"});
  expect_refused("export c.yaml --policy mark -o c.yaml", {"is the config"});
  EXPECT_EQ(shell(R"(ulimit -f 4; "$0" export --policy mark -o x.sv)").status, 3);
  EXPECT_EQ(dir_.read("x.sv"), "old");
  EXPECT_THAT(dir_.names(), ElementsAre("c.yaml", "x.sv"));
}

TEST_F(Export, FollowsTheRtlsOwnText) {
  use_rtl_with("unit/dc_policy_unit.sv", "WAYS > 64", "WAYS > 4");
  expect_refused("export --policy lru -o x.sv", {"RTL refuses", "WAYS must be"});
  expect_refused("export --policy lru --ways 2 -o edited/dc_pkg.sv", {"source of the RTL"});

  use_rtl_with("unit/dc_policy_unit.sv", "if (MAX_RANGE > 1) begin", "if (1) begin");
  EXPECT_THAT(json("export --policy lru -o x.sv").at("modules").dump(), HasSubstr("x_dc_xoshiro"));

  use_rtl_with("common/dc_ram.sv", "endmodule", "");
  const Outcome broken = run("export --policy lru -o x.sv");
  EXPECT_EQ(broken.status, 3);
  EXPECT_THAT(broken.err, HasSubstr("dc_ram.sv"));
}

}  // namespace
}  // namespace dicecache::test
