#include "sim/report/run_parameters.hpp"

#include <algorithm>
#include <utility>

namespace dicecache {

std::vector<std::string> words_of(const ParameterValue& value) {
  struct Speller {
    using Words = std::vector<std::string>;
    Words operator()(std::monostate /*nothing*/) const { return {}; }
    Words operator()(bool on) const { return {on ? "true" : "false"}; }
    Words operator()(std::uint64_t number) const { return {std::to_string(number)}; }
    Words operator()(const std::string& word) const { return {word}; }
    Words operator()(const Words& words) const { return words; }
  };
  return std::visit(Speller{}, value);
}

const std::vector<std::string>& format_1_parameters() {
  // clang-format off
  static const std::vector<std::string> names = {
      "trace", "format", "radix", "workload", "length", "refs",
      "sets", "ways", "line", "address-bits", "miss-cost", "write", "no-write-allocate",
      "policy", "seed", "seeds", "rng", "engine", "warmup", "classify", "memory-latency",
      // Only cosim has these, and it stores nothing.
      "stall-percent", "error-percent", "reset-period", "reseed-period"};
  // clang-format on
  return names;
}

std::vector<RunParameter> extra_parameters(std::vector<RunParameter> parameters) {
  std::erase_if(parameters, [](const RunParameter& parameter) {
    return std::ranges::count(format_1_parameters(), parameter.name) != 0;
  });
  return parameters;
}

std::vector<NamedValue> values_of(const std::vector<RunParameter>& parameters,
                                  const RunSetup& run) {
  std::vector<NamedValue> values;
  for (const RunParameter& parameter : parameters) {
    if (ParameterValue value = parameter.get(run); !words_of(value).empty()) {
      values.push_back({parameter.name, std::move(value)});
    }
  }
  return values;
}

}  // namespace dicecache
