#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "sim/engine/run.hpp"
#include "sim/trace/open_source.hpp"

// The options that change a run's results, read back from the run. A stored result's key, the JSON
// and the command that reproduces a run are all made from these.
namespace dicecache {

/// All that was asked of one run.
struct RunSetup {
  const RunRequest& request;
  const SourceOptions& source;
};

/// Nothing stands for an option that need not be given, and a list for one that is repeated.
using ParameterValue =
    std::variant<std::monostate, bool, std::uint64_t, std::string, std::vector<std::string>>;

struct RunParameter {
  /// The option's, without the dashes.
  std::string name;
  ParameterValue (*get)(const RunSetup&);
};

struct NamedValue {
  std::string name;
  ParameterValue value;
};

/// The value as it would be typed: one word for each time that the option is given.
std::vector<std::string> words_of(const ParameterValue& value);

/// The options that format 1 of the store's keys and of the JSON deals with in its own way.
/// The list is closed, since users have stored both.
const std::vector<std::string>& format_1_parameters();

/// Those that are not in that list.
std::vector<RunParameter> extra_parameters(std::vector<RunParameter> parameters);

/// Of those that have one in this run.
std::vector<NamedValue> values_of(const std::vector<RunParameter>& parameters, const RunSetup& run);

}  // namespace dicecache
