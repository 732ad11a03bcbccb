#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/cli/options/option_value.hpp"
#include "sim/cli/shape.hpp"
#include "sim/engine/run.hpp"
#include "sim/report/sites/miss_places.hpp"
#include "sim/rtl/top.hpp"
#include "sim/sweep/grid/budget.hpp"
#include "sim/sweep/grid/grid.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

struct AnalysisSettings {
  std::uint64_t max_states = 2'000'000;
  bool decimal = false;
  /// The chances at which to bound the misses.
  std::vector<double> tail;
  std::filesystem::path curve;
};

struct RatioSettings {
  std::optional<unsigned> opt_ways;
  bool adaptive = false;
  std::filesystem::path witness;
  std::filesystem::path certificate;
  std::filesystem::path check;
};

struct AuditSettings {
  std::string expected;
  std::filesystem::path out;
  bool waves = false;
};

/// As written: they can only be read together.
struct MetricSettings {
  std::vector<OptionValue> points;
  std::vector<OptionValue> distances;
  std::vector<OptionValue> servers;
  std::vector<OptionValue> requests;
  std::vector<OptionValue> tasks;
  std::vector<OptionValue> traversal;
  std::vector<OptionValue> start;
};

struct ExportSettings {
  std::string name;
  std::filesystem::path out;
};

struct SweepSettings {
  /// As written, but with each range of numbers spelled out.
  std::vector<OptionValue> traces;
  std::vector<OptionValue> workloads;
  std::vector<OptionValue> sizes;
  std::vector<OptionValue> sets;
  std::vector<OptionValue> ways;
  std::vector<OptionValue> lines;
  std::vector<OptionValue> rngs;
  std::filesystem::path out;
  std::optional<std::filesystem::path> trace_folder;
  Budget budget;
  std::optional<Ranking> ranking;
  Silicon silicon;
  std::optional<std::uint32_t> sampled_from;
  std::optional<Shard> shard;
  std::optional<std::uint64_t> shards;
  std::optional<std::uint64_t> shards_at_once;
  std::vector<std::string> sbatch_options;
  bool synth = false;
  bool slurm = false;
  bool merge = false;
  bool overwrite = false;
  bool dry_run = false;
};

/// For convert and record.
struct WritingSettings {
  std::filesystem::path out;
  std::string format;
  /// With its arguments.
  std::vector<std::string> program;
  /// For run and sweep, which take a program too: where its standard output goes.
  std::filesystem::path program_output;
};

/// For run: where the misses are.
struct SiteSettings {
  std::optional<Grouping> grouping;
  std::filesystem::path cachegrind_file;
};

/// What the options said. Each value is valid alone; resolve.hpp checks them against each other.
struct Settings {
  /// Empty if there was none.
  std::filesystem::path config_file;
  /// Complete but for the number of sets, the policies and the other levels.
  RunRequest request;
  Capacity capacity;
  /// As written, since their lines may depend on the studied cache's.
  std::vector<OptionValue> inner;
  std::vector<OptionValue> outer;
  std::vector<OptionValue> policies;
  /// With --machine, the studied level's own.
  std::string machine_policy;
  /// As written. One in a config starts from that file's folder.
  std::vector<OptionValue> verilog;
  std::vector<OptionValue> cores;
  SourceOptions source;
  AnalysisSettings analysis;
  RatioSettings ratio;
  AuditSettings auditing;
  MetricSettings metric;
  RtlTop top;
  /// For synth, another spelling of --top cache.
  bool whole_controller = false;
  ExportSettings exporting;
  SweepSettings sweep;
  WritingSettings writing;
  SiteSettings sites;
  bool json = false;
  /// The values on the command line, each after its option's name.
  std::vector<std::pair<std::string, std::string>> typed;
  /// Where each option that was given stands, by name.
  std::map<std::string, std::string> origins;

  bool has(const std::string& option) const { return origins.contains(option); }

  bool has_input() const { return has("trace") || has("workload") || has("core"); }

  /// Where the relative names of the config's inputs start.
  std::filesystem::path trace_folder() const {
    return sweep.trace_folder.value_or(config_file.parent_path());
  }

  /// An input's file. "-", the standard input, stays as it is.
  std::filesystem::path path_of(const OptionValue& input) const {
    return (input.typed || input.text == "-" ? "" : trace_folder()) / input.text;
  }

  bool was_typed(const std::string& option) const {
    return std::ranges::any_of(typed, [&](const auto& value) { return value.first == option; });
  }

  /// The origin of the first of `options` that was given, or nothing.
  std::string origin_of(const std::vector<std::string>& options) const {
    for (const std::string& option : options) {
      if (const auto found = origins.find(option); found != origins.end()) {
        return found->second;
      }
    }
    return {};
  }
};

}  // namespace dicecache
