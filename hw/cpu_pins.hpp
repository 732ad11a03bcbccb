#pragma once

#include <cstdint>

#include "hw/pins.hpp"

namespace dicecache {

/// Values of `req_op`. Any other gets an error response.
enum class Op : std::uint8_t {
  kRead,
  kWrite,
  kWriteBack,
  kInvalidate,
  kWriteBackAll,
  kInvalidateAll,
};

constexpr bool is_access(Op op) { return op == Op::kRead || op == Op::kWrite; }

/// `word` with the bytes that `strobes` selects taken from `data`.
constexpr std::uint64_t merge_bytes(std::uint64_t word, std::uint64_t data, std::uint32_t strobes) {
  std::uint64_t mask = 0;
  for (unsigned byte = 0; byte < 8; ++byte) {
    mask |= (std::uint64_t{(strobes >> byte) & 1U} * 0xffU) << (8 * byte);
  }
  return (word & ~mask) | (data & mask);
}

/// The CPU side: two valid/ready channels, with one response for each request, in order.
template <template <class> class FromCpu, template <class> class ToCpu>
struct CpuPins {
  FromCpu<bool> req_valid{"req_valid"};
  ToCpu<bool> req_ready{"req_ready"};
  FromCpu<std::uint32_t> req_op{"req_op"};
  /// Bits below the word are ignored.
  FromCpu<std::uint64_t> req_addr{"req_addr"};
  FromCpu<std::uint64_t> req_wdata{"req_wdata"};
  FromCpu<std::uint32_t> req_wstrb{"req_wstrb"};
  /// A further word of an access wider than the port. It is not counted and does not refresh the
  /// line.
  FromCpu<bool> req_follow{"req_follow"};

  ToCpu<bool> rsp_valid{"rsp_valid"};
  FromCpu<bool> rsp_ready{"rsp_ready"};
  /// Meaningful for a read without error.
  ToCpu<std::uint64_t> rsp_rdata{"rsp_rdata"};
  ToCpu<bool> rsp_error{"rsp_error"};
  /// For a read or write: whether the line was there, and the way that now holds it, if any.
  ToCpu<bool> rsp_hit{"rsp_hit"};
  ToCpu<std::uint32_t> rsp_way{"rsp_way"};

  template <class Visit, class... Bundles>
  static void each(const Visit& visit, Bundles&... pins) {
    visit("req_valid", pins.req_valid...);
    visit("req_ready", pins.req_ready...);
    visit("req_op", pins.req_op...);
    visit("req_addr", pins.req_addr...);
    visit("req_wdata", pins.req_wdata...);
    visit("req_wstrb", pins.req_wstrb...);
    visit("req_follow", pins.req_follow...);
    visit("rsp_valid", pins.rsp_valid...);
    visit("rsp_ready", pins.rsp_ready...);
    visit("rsp_rdata", pins.rsp_rdata...);
    visit("rsp_error", pins.rsp_error...);
    visit("rsp_hit", pins.rsp_hit...);
    visit("rsp_way", pins.rsp_way...);
  }
};

using CpuInitiatorPorts = CpuPins<Out, In>;
using CpuTargetPorts = CpuPins<In, Out>;
using CpuWires = CpuPins<Wire, Wire>;

}  // namespace dicecache
