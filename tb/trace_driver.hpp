#pragma once

#include <cstdint>

#include "sim/core/chance.hpp"
#include "tb/disturbances.hpp"
#include "tb/request_splitter.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// Plays the CPU: resets and seeds the cache, then offers requests back to back.
class TraceDriver {
 public:
  TraceDriver(ControllerWires& wires, const ControllerConfig& config, std::uint64_t seed,
              const Disturbances& disturbances);

  /// `batch` must live until has_requests() is false.
  void load(Batch batch) { splitter_.load(batch); }
  bool has_requests() const { return !splitter_.empty(); }

  /// No more resets or new seeds.
  void calm_down();

  /// Drives the pins for the cycle after a rising edge.
  void tick();

  /// Whether tick() changes nothing while the cache's pins stay as they are.
  bool is_idle() const;

 private:
  static constexpr unsigned kResetCycles = 2;

  void disturb();
  void offer(const CpuRequest& request);

  ControlWires* control_;
  CpuWires* cpu_;
  PredictionWires* prediction_;
  OverlapWires* overlap_;
  RequestSplitter splitter_;
  Disturbances disturbances_;
  Chance chance_;
  std::uint64_t seed_;
  unsigned reset_cycles_left_ = kResetCycles;
  /// Cycles until a disturbance, which so falls anywhere in a miss; 0 when none is due.
  unsigned reset_in_ = 0;
  unsigned reseed_in_ = 0;
};

}  // namespace dicecache
