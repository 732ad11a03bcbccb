#include "sim/sweep/sbatch_options.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <sstream>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

/// sbatch takes any start of an option's name that no other option shares, and rejects the rest.
/// No option's whole name is the start of one of these.
void refuse_harmful(const std::string& name) {
  const auto abbreviates = [&](std::string_view option) { return option.starts_with(name); };
  const auto shown = [&](const char* option) {
    return name == option ? name : fmt::format("{} (the start of {})", name, option);
  };
  if (abbreviates("array")) {
    throw InputError(
        fmt::format("--sbatch cannot set {}; --shards sets the number of tasks, and "
                    "--shards-at-once how many run at a time",
                    shown("array")));
  }
  for (const char* option :
       {"quiet", "test-only", "wrap", "help", "usage", "version", "autocomplete"}) {
    if (abbreviates(option)) {
      throw InputError(fmt::format("--sbatch cannot pass on --{}: the sweep's jobs would not work",
                                   shown(option)));
    }
  }
}

/// sbatch's rule for a variable that stands for a switch.
bool sbatch_switch_is_on(const char* value) {
  if (value == nullptr) {
    return false;
  }
  char* end = nullptr;
  const bool is_nonzero = std::strtol(value, &end, 10) != 0 && *end == '\0';
  return *value == '\0' || to_lower(value) == "yes" || is_nonzero;
}

}  // namespace

SbatchOptions::SbatchOptions(const std::vector<std::string>& options)
    : waits(sbatch_switch_is_on(std::getenv("SBATCH_WAIT"))) {
  std::string cluster_list;
  for (const char* variable : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}) {
    if (const char* value = std::getenv(variable); value != nullptr) {
      cluster_list = value;
    }
  }
  for (const std::string& option : options) {
    const std::string text = option.substr(option.starts_with("--") ? 2 : 0);
    const std::size_t equals = text.find('=');
    const std::string name = text.substr(0, equals);
    if (name.empty() || name.starts_with('-')) {
      throw InputError("--sbatch takes a long option of sbatch, such as time=10:00, not " +
                       quote(option));
    }
    refuse_harmful(name);
    // Every shorter start of these three names is shared with another option.
    if (text == "wait") {
      waits = true;
      continue;
    }
    if (name == "clusters" || name == "cluster") {
      cluster_list = equals == std::string::npos ? "" : text.substr(equals + 1);
    }
    words.push_back("--" + text);
    if (equals == std::string::npos) {
      // If the option needs a value, it takes the next word. This one can be spared.
      words.emplace_back("--parsable");
    }
  }
  std::istringstream names(cluster_list);
  for (std::string name; std::getline(names, name, ',');) {
    clusters.push_back(name);
  }
}

}  // namespace dicecache
