#pragma once

#include <cstdint>

#include "hw/cpu_pins.hpp"

namespace dicecache {

/// The payloads of the CPU side's two channels.
struct CpuRequest {
  Op op = Op::kRead;
  std::uint64_t address = 0;
  std::uint64_t data = 0;
  std::uint32_t strobes = 0;
  bool follows = false;
  /// For a cache with MSHRs, which has them on pins of their own.
  bool whole_line = false;
  bool is_fetch = false;

  static CpuRequest on(const CpuWires& cpu) {
    return {static_cast<Op>(cpu.req_op.read()), cpu.req_addr.read(), cpu.req_wdata.read(),
            cpu.req_wstrb.read(), cpu.req_follow.read()};
  }
  bool operator==(const CpuRequest&) const = default;
};

struct CpuResponse {
  std::uint64_t data = 0;
  bool error = false;
  bool hit = false;
  unsigned way = 0;

  static CpuResponse on(const CpuWires& cpu) {
    return {cpu.rsp_rdata.read(), cpu.rsp_error.read(), cpu.rsp_hit.read(), cpu.rsp_way.read()};
  }
  bool operator==(const CpuResponse&) const = default;
};

}  // namespace dicecache
