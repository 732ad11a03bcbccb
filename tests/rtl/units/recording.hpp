#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <string>
#include <vector>

#include "hw/pins.hpp"
#include "sim/rtl/design.hpp"
#include "tests/support/temp_dir.hpp"

namespace dicecache::test {

/// The pins of a SystemC unit, cycle by cycle, with a SystemVerilog module that replays them into
/// its RTL twin. A pin has the name of the RTL's port.
class Recording {
 public:
  using Reader = std::function<std::string()>;

  void input(const std::string& name, const Reader& read) { pins_.push_back({name, read, ""}); }

  template <class Value>
  void input(const std::string& name, const Wire<Value>& wire) {
    input(name, reader_of(wire));
  }

  /// `when` is an expression of recorded pins, and says when the output means anything.
  template <class Value>
  void output(const std::string& name, const Wire<Value>& wire, const std::string& when = "1") {
    pins_.push_back({name, reader_of(wire), when});
  }

  /// Notes the pins as they are, and whether a rising edge follows.
  void add_line(bool has_edge) {
    for (const Pin& pin : pins_) {
      lines_ += pin.read() + ' ';
    }
    lines_ += has_edge ? "1\n" : "0\n";
  }

  /// Writes NAME.txt, and NAME.sv with the module NAME. `glue` is more of that module's text, and
  /// `more_ports` connects it.
  void save(const TempDir& folder, const std::string& name, const std::string& top,
            const std::vector<RtlParameter>& parameters, const std::string& glue = "",
            const std::string& more_ports = "") const {
    std::vector<std::string> settings;
    settings.reserve(parameters.size());
    for (const RtlParameter& parameter : parameters) {
      settings.push_back(fmt::format(".{}({})", parameter.name, parameter.value));
    }
    std::string wires;
    std::string ports = more_ports;
    std::string reads;
    std::string checks;
    for (const Pin& pin : pins_) {
      wires +=
          fmt::format("  logic [{}:0] {} = 0;\n", pin.name == "way_tags_i" ? 127 : 63, pin.name);
      reads += fmt::format(
          "      if ($fscanf(file, \"%h\", value) != 1) has_ended = 1; {} <= value;\n", pin.name);
      if (pin.when.empty()) {
        ports += fmt::format(", .{0}({0})", pin.name);
      } else {
        checks +=
            fmt::format("      if ({1} && dut.{0} != {0}) wrong = \"{0}\";\n", pin.name, pin.when);
      }
    }
    folder.write(name + ".txt", lines_);
    folder.write(name + ".sv",
                 fmt::format(kModule, fmt::arg("name", name), fmt::arg("top", top),
                             fmt::arg("settings", fmt::join(settings, ", ")),
                             fmt::arg("wires", wires + glue), fmt::arg("ports", ports),
                             fmt::arg("reads", reads), fmt::arg("checks", checks)));
  }

 private:
  struct Pin {
    std::string name;
    Reader read;
    /// Empty for an input.
    std::string when;
  };

  template <class Value>
  static Reader reader_of(const Wire<Value>& wire) {
    return [&wire] { return fmt::format("{:x}", std::uint64_t{wire.read()}); };
  }

  // Its own gated steps spare the simulator all work for a module that is done. The first two lines
  // are not compared, as they are the reset that ends the random start. Verilator 5.006 forgets a
  // file that only $fscanf reads.
  static constexpr const char* kModule = R"(module {name} (input logic tick, output logic done = 0);
  int file = 0, line = 0;
  string wrong;
  logic [127:0] value;
  logic clk_i = 0, has_edge = 0, is_loaded = 0, has_ended = 0;
  wire step = tick && !done;
{wires}  {top} #({settings}) dut (.clk_i{ports});
  always @(posedge step) begin
    if (file == 0) file = $fopen("{name}.txt", "r");
    is_loaded <= !is_loaded;
    clk_i <= is_loaded && has_edge;
    if (!is_loaded) begin
{reads}      if ($fscanf(file, "%h", value) != 1) has_ended = 1; has_edge <= value;
      if (has_ended) begin
        $display("{name} matched in %0d lines", line);
        done <= 1;
      end
    end else begin
      wrong = "";
{checks}      if (line > 1 && wrong != "") begin
        $display("{name}: %s differs in line %0d", wrong, line + 1);
        done <= 1;
      end
      line++;
    end
  end
endmodule
)";

  std::vector<Pin> pins_;
  std::string lines_;
};

}  // namespace dicecache::test
