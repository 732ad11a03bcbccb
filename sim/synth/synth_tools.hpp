#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sim/io/tool.hpp"

namespace dicecache {

/// What this machine has for synthesis.
struct SynthTools {
  /// Throws EnvironmentError without Yosys. The rest is optional.
  SynthTools();

  /// Differs wherever the figures may: with each version, and with what is missing.
  std::string identity() const;

  Tool yosys{"yosys", "yosys"};
  std::optional<Tool> nextpnr;
  /// $DICECACHE_OSU018 if that is set, else where Debian or qflow installs it.
  std::optional<std::filesystem::path> liberty;
  /// For each that is missing: the figure that is lost, and how to get it.
  std::vector<std::string> gaps;
};

}  // namespace dicecache
