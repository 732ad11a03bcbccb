#include "sim/synth/synth_tools.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "hw/base/error.hpp"
#include "sim/io/descriptor.hpp"

namespace dicecache {
namespace {

std::vector<std::filesystem::path> liberty_places() {
  const char* chosen = std::getenv("DICECACHE_OSU018");
  if (chosen != nullptr && *chosen != '\0') {
    return {chosen};
  }
  return {"/usr/share/qflow/tech/osu018/osu018_stdcells.lib",
          "/usr/local/share/qflow/tech/osu018/osu018_stdcells.lib"};
}

}  // namespace

SynthTools::SynthTools() {
  try {
    nextpnr.emplace("nextpnr-ice40", "nextpnr-ice40");
  } catch (const EnvironmentError& absence) {
    gaps.push_back(fmt::format("no clock rate: {}", absence.what()));
  }
  const std::vector<std::filesystem::path> places = liberty_places();
  for (const std::filesystem::path& place : places) {
    if (std::filesystem::is_regular_file(place)) {
      liberty = std::filesystem::absolute(place);
      return;
    }
  }
  gaps.push_back(fmt::format(
      "no gates: there is no cell library at {}; set DICECACHE_OSU018 to the path of qflow's "
      "osu018_stdcells.lib, or on Debian 12 install the package qflow-tech-osu018",
      places.front().string()));
}

std::string SynthTools::identity() const {
  return fmt::format("yosys={} nextpnr={} liberty={}", yosys.run({"-V"}),
                     nextpnr ? nextpnr->run({"--version"}) : "none",
                     liberty ? file_contents(*liberty) : "none");
}

}  // namespace dicecache
