#pragma once

#include <fstream>
#include <iterator>
#include <memory>
#include <string>
#include <systemc>

#include "hw/base/error.hpp"

namespace dicecache {

/// A VCD file, `stem`.vcd.
class Waveform {
 public:
  explicit Waveform(const std::string& stem)
      : path_(stem + ".vcd"), file_(sc_core::sc_create_vcd_trace_file(stem.c_str())) {
    file_->set_time_unit(1, sc_core::SC_NS);
  }

  sc_core::sc_trace_file* file() const { return file_.get(); }

  /// SystemC ignores a failed write, so this looks for a last line of its own.
  /// Throws EnvironmentError if that did not arrive.
  void close() {
    constexpr const char* kLastComment = "end of the waveform";
    file_->write_comment(kLastComment);
    file_.reset();
    std::ifstream written(path_, std::ios::binary);
    written.seekg(-40, std::ios::end);
    if (std::string(std::istreambuf_iterator<char>(written), {}).find(kLastComment) ==
        std::string::npos) {
      throw EnvironmentError("cannot write the waveform to " + path_ +
                             "; make room there, or set TMPDIR");
    }
  }

 private:
  struct Close {
    void operator()(sc_core::sc_trace_file* file) const { sc_core::sc_close_vcd_trace_file(file); }
  };

  std::string path_;
  std::unique_ptr<sc_core::sc_trace_file, Close> file_;
};

}  // namespace dicecache
