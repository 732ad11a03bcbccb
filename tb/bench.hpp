#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "hw/controller_config.hpp"
#include "hw/overlap_config.hpp"
#include "sim/core/access_event.hpp"
#include "sim/core/simulation.hpp"
#include "tb/disturbances.hpp"

namespace dicecache {

class Device;
struct ControllerWires;

/// Called while the bench is being elaborated.
using DeviceFactory =
    std::function<std::unique_ptr<Device>(ControllerWires&, const ControllerConfig&)>;

struct BenchConfig {
  ControllerConfig controller{};
  std::uint64_t seed = 1;
  unsigned memory_latency = 40;
  Disturbances disturbances{};
  EventSink on_event{};
  /// The waveform goes to this name plus ".vcd". Empty for none.
  std::string wave_stem{};
  /// Empty for the SystemC controller.
  DeviceFactory make_device{};
  OverlapConfig overlap{};
};

/// A cache in its SystemC testbench. A failed check throws CheckFailure, naming the cycle.
///
/// SystemC elaborates once in a process: make every bench before feeding any. Each has its own
/// clock, which runs only while it is fed, so benches do not affect each other.
std::unique_ptr<Simulation> make_bench(const BenchConfig& config);

}  // namespace dicecache
