#include "sim/synth/flow.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "sim/rtl/design.hpp"

namespace dicecache {
namespace {

namespace fs = std::filesystem;

std::string file_text(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

/// The number after the first colon that follows all the markers in turn, or 0.
double number_after(const std::string& text, std::initializer_list<const char*> markers) {
  std::size_t place = 0;
  for (const char* marker : markers) {
    place = text.find(marker, place);
  }
  place = text.find(':', place);
  return place == std::string::npos ? 0 : std::strtod(&text[place + 1], nullptr);
}

std::string elaboration_script(const ControllerConfig& config, SynthTop top) {
  const bool whole = top == SynthTop::kController;
  const fs::path folder = rtl_folder();
  std::string script = "read_verilog -sv -defer";
  for (const fs::path& source : rtl_sources()) {
    script += " rtl/" + source.lexically_relative(folder).string();
  }
  script += "\nchparam";
  for (const RtlParameter& parameter :
       whole ? controller_parameters(config) : replacement_unit_parameters(config)) {
    script += fmt::format(" -set {} {}", parameter.name, parameter.value);
  }
  return script + fmt::format(" $abstract\\{0}\nhierarchy -check -top {0}\n",
                              whole ? "dc_cache_controller" : "dc_replacement_unit");
}

bool ran_out_of_room(const std::string& log) {
  constexpr std::array kSigns = {"Unable to place cell", "Unable to find legal placement",
                                 "Failed to expand region", "failed to place",
                                 "Unable to find a placement location"};
  return std::ranges::any_of(kSigns,
                             [&](const char* sign) { return log.find(sign) != std::string::npos; });
}

}  // namespace

fs::path SynthTools::find_liberty() {
  const char* chosen = std::getenv("DICECACHE_OSU018");
  std::vector<fs::path> candidates = {"/usr/share/qflow/tech/osu018/osu018_stdcells.lib",
                                      "/usr/local/share/qflow/tech/osu018/osu018_stdcells.lib"};
  if (chosen != nullptr && *chosen != '\0') {
    candidates = {chosen};
  }
  for (const fs::path& candidate : candidates) {
    if (fs::is_regular_file(candidate)) {
      return fs::absolute(candidate);
    }
  }
  throw EnvironmentError(
      fmt::format("there is no cell library at {}; install the Debian package qflow-tech-osu018, "
                  "or set DICECACHE_OSU018 to the path of osu018_stdcells.lib",
                  candidates.front().string()));
}

SynthFlow::SynthFlow(SynthTools tools, const ControllerConfig& config, SynthTop top)
    : tools_(std::move(tools)) {
  // Cells are named after their source's path, and names steer the tools. With these links the
  // result is the same wherever the RTL lies, and no script holds a path that needs quoting.
  fs::create_directory_symlink(rtl_folder(), file("rtl"));
  fs::create_symlink(tools_.liberty, file("cells.lib"));
  run_yosys(elaboration_script(config, top) + R"(
    rename -top netlist
    proc
    setattr -mod -set keep_hierarchy 1 *dc_ram*
    flatten
    hierarchy -top netlist
    opt -fast -nodffe -nosdff
    write_rtlil elaborated.il
    blackbox *dc_ram*
    write_json elaborated.json)");
  elaborated_ = count_cells(file("elaborated.json"));
}

double SynthFlow::gate_equivalents() const {
  const double nand_area = number_after(file_text(tools_.liberty), {"(NAND2X1)", "area"});
  if (nand_area <= 0) {
    throw EnvironmentError(tools_.liberty.string() +
                           " gives no area for NAND2X1; the Debian package qflow-tech-osu018 has "
                           "the right file");
  }
  // A cell left unmapped would count as no area.
  run_yosys(R"(
    read_rtlil elaborated.il
    blackbox *dc_ram*
    synth -top netlist -noabc
    dfflibmap -liberty cells.lib
    abc -liberty cells.lib -script +strash;dc2;dch;amap
    opt_clean
    select -assert-none t:$_*
    tee -o area.txt stat -liberty cells.lib)");
  const double area = number_after(file_text(file("area.txt")), {"Chip area"});
  if (area <= 0) {
    throw CheckFailure("Yosys reported no area for the logic");
  }
  return area / nand_area;
}

CellCounts SynthFlow::map_to_ice40(bool with_block_ram) const {
  // Left to itself, Yosys builds a memory of few rows from flip-flops.
  run_yosys(
      fmt::format(R"(
    read_rtlil elaborated.il
    {}
    synth_ice40 -top netlist
    write_json logic.json
    setattr -mod -unset keep_hierarchy
    flatten
    opt_clean
    write_json flat.json)",
                  with_block_ram ? "setattr -set ram_style \"block\" m:*" : "blackbox *dc_ram*"));
  return count_cells(file("logic.json"));
}

fs::path SynthFlow::write_verilog() const {
  run_yosys(R"(
    read_json flat.json
    hierarchy -top netlist
    splitnets
    opt_clean -purge
    rename -hide
    write_verilog -noattr netlist.v)");
  return file("netlist.v");
}

std::optional<double> SynthFlow::place_and_route(bool with_block_ram) const {
  write_timing_harness(file(with_block_ram ? "flat.json" : "logic.json"), file("harnessed.json"));
  try {
    tools_.nextpnr.run({"--hx8k", "--package", "ct256", "--json", "harnessed.json", "--top",
                        "netlist", "--seed", "1", "--freq", "50", "--timing-allow-fail", "--report",
                        "timing.json", "--log", "nextpnr.log", "--quiet"},
                       folder_.path());
  } catch (const EnvironmentError&) {
    if (ran_out_of_room(file_text(file("nextpnr.log")))) {
      return std::nullopt;
    }
    throw;
  }
  return reported_fmax_mhz(file("timing.json"));
}

void SynthFlow::run_yosys(const std::string& script) const {
  if (!(std::ofstream(file("script.ys")) << script << '\n' << std::flush)) {
    throw EnvironmentError("cannot write " + file("script.ys").string());
  }
  tools_.yosys.run({"-q", "-s", "script.ys"}, folder_.path());
}

}  // namespace dicecache
