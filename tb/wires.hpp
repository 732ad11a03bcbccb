#pragma once

#include <string>

#include "hw/axi_pins.hpp"
#include "hw/control_pins.hpp"
#include "hw/cpu_pins.hpp"
#include "hw/overlap_pins.hpp"
#include "hw/prediction_pins.hpp"

namespace dicecache {

/// Every pin of a cache controller.
struct ControllerWires {
  ControlWires control;
  CpuWires cpu;
  AxiWires memory;
  PredictionWires prediction;
  OverlapWires overlap;

  void trace(sc_core::sc_trace_file* file, const std::string& prefix) const {
    trace_pins(file, control, prefix);
    trace_pins(file, cpu, prefix + "cpu.");
    trace_pins(file, memory, prefix + "memory.");
    trace_pins(file, prediction, prefix + "prediction.");
    trace_pins(file, overlap, prefix + "overlap.");
  }
};

}  // namespace dicecache
