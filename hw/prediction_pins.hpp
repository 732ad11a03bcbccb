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

/// Call at the end of elaboration.
inline void warn_if_unbound(const PredictionPorts& ports, const Policy& policy) {
  if (policy.traits().reads_program_counters && ports.req_pc.size() == 0) {
    const std::string message = std::string(ports.req_pc.name()) +
                                " is not bound, so the policy sees a program counter of 0";
    SC_REPORT_WARNING("dicecache/policy", message.c_str());
  }
}

/// Call once in each cycle.
inline void count_guard_pulses(const PredictionWires& wires, GuardCounts& counts) {
  counts.alarms += wires.guard_alarm.read() ? 1U : 0U;
  counts.fallback_misses += wires.guard_fallback.read() ? 1U : 0U;
  counts.proved_misses += wires.guard_proved.read();
}

}  // namespace dicecache
