#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

// The C interface between this program and a Verilated controller.
namespace dicecache {

struct RtlPin {
  /// As in the SystemC bundles: `rsp_way`.
  std::string name;
  /// As in a waveform: `cpu.rsp_way`.
  std::string path;
  bool is_input;
  unsigned bits;
};

/// The control, CPU, memory, prediction and overlap pins in their bundles' order, then victim_valid
/// and victim_way.
const std::vector<RtlPin>& rtl_pins();
std::size_t rtl_pin_index(const std::string& name);

/// In the order of rtl_pins().
using PinValues = std::array<std::uint64_t, 72>;

/// `dicecache_create`: an instance whose registers and memories are random.
using ShimCreate = void* (*)(int seed);
/// `dicecache_evaluate`: takes the inputs, settles, and stores the outputs. It returns false once
/// an assertion has failed.
using ShimEvaluate = bool (*)(void* instance, std::uint64_t* pins);
/// `dicecache_write_coverage`, which exists only in a build with coverage.
using ShimWriteCoverage = void (*)(void* instance, const char* file);
/// `dicecache_destroy`
using ShimDestroy = void (*)(void* instance);

/// The C++ that exports those for the Verilated class Vtop.
std::string shim_source();

/// The Verilator configuration file that keeps the inner signals which the shim reads.
std::string shim_configuration();

}  // namespace dicecache
