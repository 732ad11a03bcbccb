#include "sim/rtl/top.hpp"

#include "hw/policy/registry.hpp"

namespace dicecache {

const char* RtlTop::module() const {
  constexpr std::array kModules = {"dc_policy_unit", "dc_same_cycle_unit", "dc_multicycle_unit",
                                   "dc_cache", "dc_axi_cache"};
  return kModules.at(static_cast<std::size_t>(kind));
}

bool RtlTop::has_same_cycle_unit(const ControllerConfig& config) const {
  return (kind == Kind::kSameCycle || (is_cache() && config.rng.draw_bits != 0)) &&
         make_policy(config.policy, config.cache)->traits().chooses_in_one_cycle;
}

std::vector<RtlParameter> RtlTop::parameters(const ControllerConfig& config,
                                             const OverlapConfig& overlap) const {
  std::vector<RtlParameter> all =
      is_cache() ? controller_parameters(config, overlap) : replacement_unit_parameters(config);
  const PolicyTraits traits = make_policy(config.policy, config.cache)->traits();
  if (kind == Kind::kSameCycle) {
    if (!traits.chooses_in_one_cycle) {
      Spec(config.policy).reject("it takes several cycles to choose; use --top multicycle");
    }
    all.push_back({"STATE", '"' + state + '"'});
    all.push_back({"ASYNC_RESET", has_async_reset ? "1" : "0"});
  } else if (kind == Kind::kMulticycle) {
    all.push_back({"MASKS", traits.chooses_in_one_cycle ? "1" : "0"});
    // A table that takes a reset to set up has no port for a hit during a miss.
    all.push_back({"HITS_IN_MISS", traits.reset_cycles == 0 ? "1" : "0"});
  }
  if (counter_bits != 0) {
    all.push_back({"COUNTER_BITS", std::to_string(counter_bits)});
  }
  if (id_bits != 0) {
    all.push_back({"ID_BITS", std::to_string(id_bits)});
  }
  return all;
}

}  // namespace dicecache
