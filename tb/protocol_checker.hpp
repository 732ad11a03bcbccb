#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "hw/base/error.hpp"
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

/// Checks both ends of an AXI4 bus that has at most one read and one write in flight.
class AxiChecker {
 public:
  AxiChecker(const AxiWires& bus, unsigned word_bytes) : bus_(&bus), word_bytes_(word_bytes) {}

  /// Call at each rising edge out of reset. Returns whether anything was transferred.
  /// Throws CheckFailure.
  bool observe();
  void reset() { *this = AxiChecker(*bus_, word_bytes_); }

 private:
  using Fields = std::array<std::uint64_t, 5>;

  bool observe_read();
  bool observe_write();
  unsigned check_burst(const Fields& address) const;

  const AxiWires* bus_;
  unsigned word_bytes_;
  HandshakeChecker<Fields> ar_{"AXI AR"};
  HandshakeChecker<Fields> r_{"AXI R"};
  HandshakeChecker<Fields> aw_{"AXI AW"};
  HandshakeChecker<Fields> w_{"AXI W"};
  HandshakeChecker<Fields> b_{"AXI B"};
  unsigned read_beats_left_ = 0;
  /// Write data may come before its address, so the two are counted apart.
  unsigned write_beats_announced_ = 0;
  unsigned write_beats_seen_ = 0;
  bool saw_last_write_beat_ = false;
};

}  // namespace dicecache
