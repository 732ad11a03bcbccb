#include "sim/cli/options/several_values.hpp"

#include <array>
#include <filesystem>
#include <system_error>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/base/spec.hpp"
#include "hw/base/text.hpp"
#include "sim/sweep/grid/ranges.hpp"

namespace dicecache {
namespace {

bool has_range_or_bars(const std::string& text) {
  return text.find("..") != std::string::npos || text.find('|') != std::string::npos;
}

bool is_several_numbers(const std::string& text) {
  return has_range_or_bars(text) || text.find_first_of(",-", 1) != std::string::npos;
}

bool is_several_specs(const std::string& text) {
  if (has_range_or_bars(text) || Spec::split_list(text).size() > 1) {
    return true;
  }
  try {
    // What is left to expand is a term in k.
    return expand_spelling(text, CacheConfig{}.ways) != std::vector{std::string(trim(text))};
  } catch (const InputError&) {
    return false;
  }
}

/// A list of policies is cut at its commas, so bookmarks=0,2 leaves a bare number.
bool is_several_policies(const std::string& text) {
  return is_several_specs(text) || text.find_first_not_of("0123456789") == std::string::npos;
}

bool is_several_traces(const std::string& text) {
  std::error_code error;
  if (std::filesystem::exists(text, error)) {
    return std::filesystem::is_directory(text, error);
  }
  return std::filesystem::is_regular_file(text.substr(0, text.find(',')), error);
}

struct SweptOption {
  std::string_view name;
  bool (*is_several)(const std::string&);
  const char* example;
};

const SweptOption* swept_option(std::string_view name) {
  static constexpr auto kSwept = std::to_array<SweptOption>({
      {"size", is_several_numbers, "--size 8KiB,32KiB or --size 4KiB..64KiB"},
      {"sets", is_several_numbers, "--sets 16,64 or --sets 16..256"},
      {"ways", is_several_numbers, "--ways 2,4,8 or --ways 2..8"},
      {"line", is_several_numbers, "--line 32,128 or --line 16..128"},
      {"rng", is_several_specs, "--rng xoshiro,lfsr:bits=8"},
      {"policy", is_several_policies,
       "--policy 'equitable:bookmarks=0|2|4..2k', where k is the number of ways"},
      {"workload", is_several_specs,
       "--workload 'cycle:lines=k+1|2k,uniform:lines=8..12', where k is the number of ways"},
      {"trace", is_several_traces, "--trace a.din --trace b.din or --trace FOLDER"},
  });
  for (const SweptOption& option : kSwept) {
    if (option.name == name) {
      return &option;
    }
  }
  return nullptr;
}

}  // namespace

void refuse_several(std::string_view option, const std::string& message) {
  if (const SweptOption* swept = swept_option(option)) {
    throw SeveralValues(message, swept->example);
  }
  throw InputError(message);
}

bool stands_for_several(std::string_view option, const std::string& text) {
  const SweptOption* swept = swept_option(option);
  return swept != nullptr && !text.empty() && swept->is_several(text);
}

}  // namespace dicecache
