#pragma once

#include <cstdint>
#include <string>

#include "hw/pins.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// What only predicting and guarded policies use. The ports may be left unbound.
template <template <class> class ToCache, template <class> class FromCache>
struct PredictionPins {
  /// The address of the instruction that made the request. It goes with the request's address.
  ToCache<std::uint64_t> req_pc{"req_pc"};

  /// For one cycle after a fill: whether it raised an alarm, whether the guard served it as Mark,
  /// and how many misses of the optimum it proved.
  FromCache<bool> guard_alarm{"guard_alarm"};
  FromCache<bool> guard_fallback{"guard_fallback"};
  FromCache<std::uint32_t> guard_proved{"guard_proved"};

  template <class Visit, class... Bundles>
  static void each(const Visit& visit, Bundles&... pins) {
    visit("req_pc", pins.req_pc...);
    visit("guard_alarm", pins.guard_alarm...);
    visit("guard_fallback", pins.guard_fallback...);
    visit("guard_proved", pins.guard_proved...);
  }
};

using PredictionPorts = PredictionPins<OptionalIn, OptionalOut>;
using PredictionWires = PredictionPins<Wire, Wire>;

inline void warn_of_policy(const sc_core::sc_object& port, const std::string& text) {
  const std::string message = std::string(port.name()) + " " + text;
  SC_REPORT_WARNING("dicecache/policy", message.c_str());
}

inline void warn_of_no_program_counter(const sc_core::sc_object& port, const std::string& cause) {
  warn_of_policy(port, cause + ", so the policy sees a program counter of 0");
}

/// Call at the end of elaboration, with the port that brings the program counter.
inline void warn_if_unbound(const OptionalIn<std::uint64_t>& port, const Policy& policy) {
  if (policy.traits().reads_program_counters && port.size() == 0) {
    warn_of_no_program_counter(port, "is not bound");
  }
}

inline void warn_if_unbound(const PredictionPorts& ports, const Policy& policy) {
  warn_if_unbound(ports.req_pc, policy);
}

/// Drives the guard's pulses with what one fill has added to its counts.
inline void report_guard(PredictionPorts& ports, const GuardCounts& change) {
  ports.guard_alarm.write(change.alarms != 0);
  ports.guard_fallback.write(change.fallback_misses != 0);
  ports.guard_proved.write(static_cast<std::uint32_t>(change.proved_misses));
}

/// Call once in each cycle.
inline void count_guard_pulses(const PredictionWires& wires, GuardCounts& counts) {
  counts.alarms += wires.guard_alarm.read() ? 1U : 0U;
  counts.fallback_misses += wires.guard_fallback.read() ? 1U : 0U;
  counts.proved_misses += wires.guard_proved.read();
}

}  // namespace dicecache
