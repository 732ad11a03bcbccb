#pragma once

#include "hw/cache_controller.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// Whatever sits on the bench's wires as the cache.
class Device {
 public:
  virtual ~Device() = default;

  /// Called at each rising edge, before any output changes. Throws CheckFailure.
  virtual void check() {}

  /// Adds its own signals to a waveform.
  virtual void trace(sc_core::sc_trace_file* /*file*/) const {}
};

/// The SystemC controller.
class ModelDevice final : public Device {
 public:
  ModelDevice(ControllerWires& wires, const ControllerConfig& config)
      : controller_("controller", config) {
    bind_pins(controller_.control, wires.control);
    bind_pins(controller_.cpu, wires.cpu);
    bind_pins(controller_.memory, wires.memory);
  }

  void trace(sc_core::sc_trace_file* file) const override {
    controller_.trace_inside(file, "cache.");
  }

 private:
  CacheController controller_;
};

}  // namespace dicecache
