// That an option's row is all it takes to reach a stored result's key, the JSON and the command
// that reproduces a run.
#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "sim/cli/command_line.hpp"
#include "sim/cli/reproduction.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/cli/sweep_grid.hpp"
#include "sim/report/json_report.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_dir.hpp"

namespace dicecache::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;

Settings settings_of(const std::string& line) {
  const std::vector<Command> commands = all_commands();
  const Invocation invocation = parse_command_line(commands, words(line));
  return gather_settings(invocation.command->groups, invocation.assignments, {});
}

std::string first_key(const Grid& grid) {
  const InputCachePair& pair = grid.pairs.front();
  return grid.parameters_of({&pair, grid.cache_of(pair).designs.data(), grid.common.first_seed});
}

/// No option sets this, so a made-up one can.
Option made_up_option() {
  return {.name = "plain-parser", .help = "", .get = [](const RunSetup& run) {
            return unless_empty(run.source.plain_parser ? "very plain" : "");
          }};
}

TEST(RunParameters, EveryOptionOfASimulationSaysWhetherItChangesResults) {
  for (const Command& command :
       {run_command(), cosim_command(), expect_command(), sweep_command()}) {
    EXPECT_NO_THROW(run_parameters(command.groups)) << command.name;
  }
  const OptionGroup forgetful{.title = "", .options = {{.name = "new", .help = ""}}};
  EXPECT_THAT([&] { run_parameters({forgetful}); },
              testing::ThrowsMessage<std::logic_error>(HasSubstr("--new")));
}

TEST(RunParameters, ThoseOfFormat1AreAllInTheTable) {
  std::vector<std::string> names;
  for (const RunParameter& parameter : run_parameters(cosim_command().groups)) {
    names.push_back(parameter.name);
  }
  EXPECT_THAT(names, testing::IsSupersetOf(format_1_parameters()));
}

// Otherwise no sweep that was stored before the option would be found again.
TEST(RunParameters, AnExtraOneHasNoValueByDefault) {
  const Settings settings = settings_of("sweep --workload uniform:lines=9");
  EXPECT_THAT(values_of(extra_parameters(run_parameters(sweep_command().groups)),
                        {settings.request, settings.source}),
              IsEmpty());
}

TEST(RunParameters, EachOfFormat1ChangesTheKey) {
  const TempDir dir;
  const std::string trace = " --trace " + dir.write("t", "r 10\n").string();
  const std::string workload = " --workload uniform:lines=9";
  // What both sweeps have, and then what only the second has.
  const std::map<std::string, std::pair<std::string, std::string>> changes = {
      {"format", {trace, "rw"}},
      {"radix", {trace, "10"}},
      {"length", {workload, "7"}},
      {"refs", {workload, "data"}},
      {"sets", {workload, "2"}},
      {"ways", {workload + " --sets 4", "2"}},
      {"line", {workload + " --sets 4", "32"}},
      {"address-bits", {workload, "40"}},
      {"miss-cost", {workload, "0-63=2"}},
      {"write", {workload, "through"}},
      {"no-write-allocate", {workload, "true"}},
      {"policy", {workload, "mark"}},
      {"seed", {workload, "2"}},
      {"rng", {workload, "lfsr"}},
      {"engine", {workload, "systemc"}},
      {"warmup", {workload, "3"}},
      {"classify", {workload, "true"}},
      {"memory-latency", {workload + " --engine systemc", "9"}}};
  const auto key = [](const std::string& options) {
    return first_key(resolve_grid(settings_of("sweep" + options)));
  };
  EXPECT_NE(key(workload), key(workload + "0"));
  for (const RunParameter& parameter : run_parameters(sweep_command().groups)) {
    // A trace is known by its content, and each of several seeds is a run.
    const bool is_apart = parameter.name == "trace" || parameter.name == "seeds";
    if (is_apart || parameter.name == "workload" || !extra_parameters({parameter}).empty()) {
      continue;
    }
    const auto& [both, value] = changes.at(parameter.name);
    std::string changed = both;
    changed.append(" --").append(parameter.name).append("=").append(value);
    EXPECT_NE(key(both), key(changed)) << parameter.name;
  }
}

TEST(RunParameters, ANewOneChangesTheKeyOnlyWhenItIsUsed) {
  Grid grid = resolve_grid(settings_of("sweep --workload uniform:lines=9"));
  const std::string released = first_key(grid);
  grid.extra_parameters = extra_parameters(run_parameters({{"", {made_up_option()}}}));
  EXPECT_EQ(first_key(grid), released);
  grid.inputs.front().source.plain_parser = true;
  EXPECT_EQ(first_key(grid), released + " --plain-parser=10:very plain");
}

TEST(RunParameters, TheSizeOfAWordIsInTheKey) {
  const std::string sweep = "sweep --workload uniform:lines=9 --policy mark --rng lfsr";
  EXPECT_EQ(first_key(resolve_grid(settings_of(sweep + " --draw-bits 8"))),
            first_key(resolve_grid(settings_of(sweep))) + " --draw-bits=1:8");
}

TEST(RunParameters, ANewOneReachesTheJsonAndTheReproduction) {
  Command command = run_command();
  command.groups.push_back({"", {made_up_option()}});
  const RunRequest request;
  SourceOptions source;
  EXPECT_FALSE(run_head_json(summarize(command, {request, source}, "", {})).contains("options"));
  source.plain_parser = true;
  EXPECT_EQ(run_head_json(summarize(command, {request, source}, "", {}))["options"].dump(),
            R"({"plain_parser":"very plain"})");
  EXPECT_THAT(reproduction(command, {request, source}, "lru", 1),
              EndsWith(" --plain-parser 'very plain'"));
}

TEST(RunParameters, AReproductionHasEveryValueThatWasGiven) {
  const std::string options =
      " --workload traffic --length 50 --refs data --sets 4 --ways 3 --line 16 --address-bits 33"
      " --miss-cost 0x0-0xf=2 --miss-cost 0x20-0x2f=3 --write through --no-write-allocate"
      " --policy mark --seed 6 --rng lfsr:bits=8 --draw-bits 5 --engine rtl --warmup 5 --classify"
      " --memory-latency 7 --stall-percent 8 --reseed-period 9";
  const Settings settings = settings_of("cosim" + options + " --seeds 3 --threads 2 --json");
  const RunRequest request = resolve_request(settings);
  EXPECT_THAT(reproduction(cosim_command(), {request, settings.source}, "mark", 6),
              EndsWith(" cosim" + options));
}

}  // namespace
}  // namespace dicecache::test
