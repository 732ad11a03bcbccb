#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "tb/axi_memory.hpp"
#include "tb/cpu_request.hpp"
#include "tb/device.hpp"
#include "tb/overlap/overlapping_memory.hpp"

namespace dicecache::test {

inline void clock_once(Wire<bool>& clk) {
  for (const bool level : {false, true}) {
    clk.write(level);
    sc_core::sc_start(5, sc_core::SC_NS);
  }
}

/// A controller and a memory, clocked by hand, with no scoreboard between the test and the pins.
template <class Memory>
class Rig : public sc_core::sc_module {
 public:
  explicit Rig(const ControllerConfig& config, unsigned latency = 5,
               const OverlapConfig& overlap = {}, const sc_core::sc_module_name& name = "rig")
      : sc_module(name),
        contents(config.word_bytes()),
        device_(wires, config, overlap),
        memory_(wires, contents, config.word_bytes(), latency, {}),
        failing_memory_(wires, contents, config.word_bytes(), latency, {.error_percent = 100}) {
    SC_METHOD(serve_memory);
    sensitive << wires.control.clk.posedge_event();
    dont_initialize();
  }

  void reset() {
    wires.control.rst_n.write(false);
    wires.cpu.rsp_ready.write(true);
    clock_once(wires.control.clk);
    wires.control.rst_n.write(true);
    while (!wires.cpu.req_ready.read()) {
      clock_once(wires.control.clk);
    }
  }

  /// Offers the requests back to back. `cycles` becomes the time from the first to the last edge.
  std::vector<CpuResponse> send(const std::vector<CpuRequest>& requests) {
    CpuWires& cpu = wires.cpu;
    std::vector<CpuResponse> responses;
    std::size_t sent = 0;
    for (cycles = 0; cycles < 100'000; ++cycles) {
      cpu.req_valid.write(sent < requests.size());
      if (sent < requests.size()) {
        const CpuRequest& request = requests[sent];
        cpu.req_op.write(static_cast<std::uint32_t>(request.op));
        cpu.req_addr.write(request.address);
        cpu.req_wdata.write(request.data);
        cpu.req_wstrb.write(request.strobes);
        cpu.req_follow.write(request.follows);
        wires.overlap.req_whole_line.write(request.whole_line);
        sent += cpu.req_ready.read() ? 1 : 0;
      }
      if (cpu.rsp_valid.read()) {
        responses.push_back(CpuResponse::on(cpu));
      }
      clock_once(wires.control.clk);
      if (responses.size() == requests.size()) {
        return responses;
      }
    }
    ADD_FAILURE() << "the controller hangs";
    return std::vector<CpuResponse>(requests.size());
  }

  void idle(unsigned for_cycles) {
    for (; for_cycles > 0; --for_cycles) {
      clock_once(wires.control.clk);
    }
  }

  CpuResponse read(std::uint64_t address) { return send({{Op::kRead, address}})[0]; }
  CpuResponse write(std::uint64_t address, std::uint64_t data, std::uint32_t strobes = 0xff) {
    return send({{Op::kWrite, address, data, strobes}})[0];
  }
  CpuResponse maintain(Op op, std::uint64_t address = 0) { return send({{op, address}})[0]; }

  ControllerWires wires;
  SparseMemory contents;
  bool memory_fails = false;
  std::uint64_t cycles = 0;
  unsigned refills = 0;

 private:
  using SC_CURRENT_USER_MODULE = Rig;

  void serve_memory() {
    if (!wires.control.rst_n.read()) {
      memory_.reset();
    } else {
      refills += wires.memory.arvalid.read() && wires.memory.arready.read() ? 1U : 0U;
      (memory_fails ? failing_memory_ : memory_).tick();
    }
  }

  ModelDevice device_;
  Memory memory_;
  Memory failing_memory_;
};

using ControllerRig = Rig<AxiMemory>;
using OverlapRig = Rig<OverlappingMemory>;

}  // namespace dicecache::test
