#pragma once

#include <cstdio>
#include <string>
#include <systemc>

// After <systemc>, whose declarations it needs.
#include <sysc/tracing/sc_vcd_trace.h>

#include "hw/base/error.hpp"

namespace dicecache {

/// A VCD file, `stem`.vcd. SystemC's own never notices that a write failed.
class Waveform final : public sc_core::vcd_trace_file {
 public:
  explicit Waveform(const std::string& stem) : vcd_trace_file(stem.c_str()) {
    set_time_unit(1, sc_core::SC_NS);
  }

  /// Throws EnvironmentError unless all that was traced so far is in the file.
  void flush() const {
    if (fp == nullptr || std::fflush(fp) != 0 || std::ferror(fp) != 0) {
      throw EnvironmentError(std::string("cannot write the waveform to ") + filename() +
                             "; make room there, or set TMPDIR");
    }
  }
};

}  // namespace dicecache
