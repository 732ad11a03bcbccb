#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "hw/parts/same_cycle_core.hpp"
#include "hw/pins.hpp"
#include "hw/policy/policy.hpp"
#include "hw/prediction_pins.hpp"

namespace dicecache {

/// Between a cache and its same-cycle unit. Only `hit` and `fill` change anything.
template <template <class> class ToUnit, template <class> class FromUnit>
struct SameCyclePins {
  /// Low in a reset, and while a memory is being cleared. Hits and fills must wait for it.
  FromUnit<bool> ready{"ready"};

  /// With a fill in the same cycle, the hit is the earlier.
  ToUnit<bool> hit{"hit"};
  ToUnit<std::uint32_t> hit_set{"hit_set"};
  ToUnit<std::uint32_t> hit_way{"hit_way"};

  /// The miss being considered.
  ToUnit<std::uint32_t> set{"set"};
  ToUnit<std::uint64_t> valid_ways{"valid_ways"};
  ToUnit<std::uint64_t> allowed_ways{"allowed_ways"};
  ToUnit<std::uint64_t> tag{"tag"};
  /// They follow those within the cycle: the lowest allowed empty way, or else the policy's choice.
  /// It is not valid if no way is allowed.
  FromUnit<std::uint32_t> victim_way{"victim_way"};
  FromUnit<bool> victim_valid{"victim_valid"};

  /// The line enters `set`, in any allowed way.
  ToUnit<bool> fill{"fill"};
  ToUnit<std::uint32_t> fill_way{"fill_way"};

  template <class Visit, class... Bundles>
  static void each(const Visit& visit, Bundles&... pins) {
    visit("ready", pins.ready...);
    visit("hit", pins.hit...);
    visit("hit_set", pins.hit_set...);
    visit("hit_way", pins.hit_way...);
    visit("set", pins.set...);
    visit("valid_ways", pins.valid_ways...);
    visit("allowed_ways", pins.allowed_ways...);
    visit("tag", pins.tag...);
    visit("victim_way", pins.victim_way...);
    visit("victim_valid", pins.victim_valid...);
    visit("fill", pins.fill...);
    visit("fill_way", pins.fill_way...);
  }
};

using SameCyclePorts = SameCyclePins<In, Out>;
using SameCycleWires = SameCyclePins<Wire, Wire>;

/// The parameters of dc_same_cycle_unit that change its timing.
struct SameCycleConfig {
  /// STATE "ram", which is cleared a set a cycle. Otherwise it is as "flops" or "host".
  bool state_in_ram = false;
  /// `rst_n` may fall and rise with no clock. The reset then ends at the next rising edge.
  bool async_reset = false;
};

/// A policy's state for every set, which names its victim in the cycle of the miss.
class SameCycleUnit : public sc_core::sc_module {
 public:
  /// The type of the SystemC error that it reports for a hit or a fill that breaks its rules.
  static constexpr const char* kPinError = "dicecache/same-cycle";

  In<bool> clk{"clk"};
  In<bool> rst_n{"rst_n"};
  /// Loaded during a reset, and with `seed_load`.
  In<std::uint64_t> seed{"seed"};
  SameCyclePorts cache;
  /// Those of `set`, for a guard.
  sc_core::sc_vector<In<std::uint64_t>> way_tags;

  OptionalIn<bool> seed_load{"seed_load"};
  /// Returns every set to its state after reset. A hit or a fill beside it is lost.
  OptionalIn<bool> clear{"clear"};
  /// `req_pc` is the miss's, in the cycle before its fill.
  PredictionPorts prediction;
  /// This cycle's fill takes a word, to choose among so many values.
  OptionalOut<bool> draw{"draw"};
  OptionalOut<std::uint32_t> draw_range{"draw_range"};

  /// Throws InputError unless the policy chooses in one cycle and `rng` has draw bits.
  SameCycleUnit(const sc_core::sc_module_name& name, std::uint32_t sets,
                std::unique_ptr<Policy> policy, const RngConfig& rng,
                const SameCycleConfig& config = {});

  const Policy& policy() const { return *policy_; }
  /// For a debugger: the policy's registers in every set.
  const StateStore& states() const { return states_; }

 private:
  using SC_CURRENT_USER_MODULE = SameCycleUnit;

  void end_of_elaboration() override { warn_if_unbound(prediction, *policy_); }
  void react();
  void tick();
  void serve_cache();
  void start_clear(std::uint32_t table_rows);
  void answer();
  Miss read_miss();
  bool is_running() const { return rst_n.read() && !awaits_edge_; }

  std::uint32_t sets_;
  SameCycleConfig config_;
  std::unique_ptr<Policy> policy_;
  SameCycleCore core_;
  StateStore states_;
  std::vector<std::uint64_t> tags_;
  std::uint64_t program_counter_ = 0;
  std::uint32_t sweep_cycles_left_ = 0;
  /// An asynchronous reset has not yet been followed by a rising edge with `rst_n` high.
  bool awaits_edge_ = false;
};

}  // namespace dicecache
