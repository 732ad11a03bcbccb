#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "hw/controller_config.hpp"
#include "sim/io/scratch_folder.hpp"
#include "sim/io/tool.hpp"
#include "sim/synth/netlist.hpp"

namespace dicecache {

constexpr const char* kSynthDevice = "iCE40 HX8K ct256";
constexpr std::uint64_t kDeviceLogicCells = 7680;
constexpr std::uint64_t kDeviceBlockRams = 32;

enum class SynthTop : std::uint8_t { kReplacementUnit, kController };

/// Making one throws an EnvironmentError that names the package of whatever is missing.
struct SynthTools {
  /// $DICECACHE_OSU018 if that is set, else where Debian or qflow installs it.
  static std::filesystem::path find_liberty();

  Tool yosys{"yosys", "yosys"};
  Tool nextpnr{"nextpnr-ice40", "nextpnr-ice40"};
  std::filesystem::path liberty = find_liberty();
};

/// The tools' steps for one design, in a scratch folder.
class SynthFlow {
 public:
  /// Runs Yosys' front end.
  SynthFlow(SynthTools tools, const ControllerConfig& config, SynthTop top);

  /// After the front end's optimization: the memories, and no iCE40 cells yet.
  const CellCounts& elaborated() const { return elaborated_; }

  /// The logic's area in osu018 cells over that of NAND2X1.
  double gate_equivalents() const;

  /// Maps the logic to iCE40, and the memories to block RAM if asked.
  CellCounts map_to_ice40(bool with_block_ram) const;

  /// After map_to_ice40(true): that netlist as Verilog, in a module named `netlist`.
  std::filesystem::path write_verilog() const;

  /// After map_to_ice40(): the clock rate in MHz, or nothing if the device has no room.
  /// Without block RAM, registers stand in for the memories.
  std::optional<double> place_and_route(bool with_block_ram) const;

 private:
  std::filesystem::path file(const char* name) const { return folder_.path() / name; }
  void run_yosys(const std::string& script) const;

  SynthTools tools_;
  ScratchFolder folder_;
  CellCounts elaborated_;
};

}  // namespace dicecache
