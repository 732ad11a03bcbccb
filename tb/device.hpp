#pragma once

#include <stdexcept>
#include <string>

#include "hw/cache_controller.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// Whatever sits on the bench's wires as the cache.
class Device {
 public:
  virtual ~Device() = default;

  /// Called at each rising edge, before any output changes. Throws CheckFailure.
  virtual void check() {}

  /// Whether it acts on rising edges alone, so that it does not matter when the clock falls.
  virtual bool ignores_falling_edge() const { return false; }

  /// As CacheController's. Only a device that ignores the falling edge is asked.
  virtual std::uint64_t idle_cycles() const { return 0; }
  virtual void skip(std::uint64_t /*cycles*/) {}

  /// Those in which check() has compared two implementations.
  virtual std::uint64_t compared_cycles() const { return 0; }

  /// Adds its own signals to a waveform.
  virtual void trace(sc_core::sc_trace_file* /*file*/) const {}

  /// Its SystemC replacement unit, if it has one.
  virtual const ReplacementUnit* modelled_unit() const { return nullptr; }

  /// Called after the last cycle of a run that passed. A destructor may never be.
  virtual void finish() {}
};

/// The SystemC controller.
class ModelDevice final : public Device {
 public:
  ModelDevice(ControllerWires& wires, const ControllerConfig& config,
              const OverlapConfig& overlap = {})
      : controller_("controller", config, overlap) {
    bind_pins(controller_.control, wires.control);
    bind_pins(controller_.cpu, wires.cpu);
    bind_pins(controller_.memory, wires.memory);
    bind_pins(controller_.prediction, wires.prediction);
    bind_pins(controller_.overlap, wires.overlap);
  }

  bool ignores_falling_edge() const override { return true; }
  std::uint64_t idle_cycles() const override { return controller_.idle_cycles(); }
  void skip(std::uint64_t cycles) override { controller_.skip(cycles); }

  void trace(sc_core::sc_trace_file* file) const override {
    controller_.trace_inside(file, "cache.");
  }

  const ReplacementUnit* modelled_unit() const override { return &controller_.replacement_unit(); }

  /// One of the controller's own wires, such as those to its replacement unit.
  template <class Value>
  const Wire<Value>& inner_wire(const std::string& name) const {
    const std::string path = controller_.name() + ("." + name);
    const auto* wire = dynamic_cast<const Wire<Value>*>(sc_core::sc_find_object(path.c_str()));
    if (wire == nullptr) {
      throw std::logic_error("the controller has no wire " + name);
    }
    return *wire;
  }

 private:
  CacheController controller_;
};

}  // namespace dicecache
