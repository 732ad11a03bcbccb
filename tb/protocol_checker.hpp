#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/overlap_config.hpp"
#include "hw/overlap_pins.hpp"
#include "tb/cpu_request.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// The rule of every valid/ready channel: once valid, the offer stands unchanged until taken.
template <class Payload>
class HandshakeChecker {
 public:
  explicit HandshakeChecker(const char* channel) : channel_(channel) {}

  /// Call at each rising edge. Returns whether a transfer happens. Throws CheckFailure.
  template <class ReadPayload>
  bool observe(bool valid, bool ready, const ReadPayload& read_payload) {
    if (waiting_ && (!valid || !(read_payload() == *waiting_))) {
      throw CheckFailure(std::string(channel_) +
                         (valid ? " changed its payload" : " dropped valid") + " before ready");
    }
    if (!valid || ready) {
      waiting_.reset();
    } else if (!waiting_) {
      waiting_ = read_payload();
    }
    return valid && ready;
  }

  void reset() { waiting_.reset(); }

 private:
  const char* channel_;
  std::optional<Payload> waiting_;
};

/// Checks both ends of an AXI4 bus whose writes have one ID, and whose reads have one each.
class AxiChecker {
 public:
  /// By default, one read and one write may be in flight.
  struct Limits {
    unsigned reads = 1;
    unsigned writes = 1;
    const OverlapWires* ids = nullptr;
  };

  AxiChecker(const AxiWires& bus, unsigned word_bytes) : AxiChecker(bus, word_bytes, {}) {}
  AxiChecker(const AxiWires& bus, unsigned word_bytes, Limits limits)
      : bus_(&bus), word_bytes_(word_bytes), limits_(limits) {}

  /// Call at each rising edge out of reset. Returns whether anything was transferred.
  /// Throws CheckFailure.
  bool observe() {
    // Every rule is about an offer that stands now, or that stood at the last edge.
    const bool had_offer = std::exchange(has_offer_, bus_->any_valid());
    return (had_offer || has_offer_) && observe_channels();
  }
  void reset() { *this = AxiChecker(*bus_, word_bytes_, limits_); }

 private:
  using Fields = std::array<std::uint64_t, 6>;

  bool observe_channels();
  bool observe_read();
  bool observe_write();
  void match_writes();
  unsigned check_burst(const Fields& address) const;

  const AxiWires* bus_;
  unsigned word_bytes_;
  Limits limits_;
  bool has_offer_ = false;
  HandshakeChecker<Fields> ar_{"AXI AR"};
  HandshakeChecker<Fields> r_{"AXI R"};
  HandshakeChecker<Fields> aw_{"AXI AW"};
  HandshakeChecker<Fields> w_{"AXI W"};
  HandshakeChecker<Fields> b_{"AXI B"};
  std::array<unsigned, OverlapConfig::kMaxMshrs> read_beats_left_{};
  /// Write data may come before its address, so the two are counted apart until they are matched.
  std::deque<unsigned> write_beats_announced_;
  std::deque<unsigned> write_beats_ended_;
  unsigned write_beats_seen_ = 0;
  unsigned whole_writes_ = 0;
};

}  // namespace dicecache
