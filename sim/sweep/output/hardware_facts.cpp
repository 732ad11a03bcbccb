#include "sim/sweep/output/hardware_facts.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "hw/base/error.hpp"
#include "sim/report/format.hpp"
#include "sim/rtl/design.hpp"
#include "sim/sweep/store/identity.hpp"
#include "sim/synth/synthesis.hpp"

namespace dicecache {
namespace {

bool can_be_synthesized(const Design& design, const CacheConfig& cache) {
  try {
    check_synthesizable({.cache = cache, .rng = design.rng}, design.policy);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

HardwareFacts::HardwareFacts(Store& store, FactsWanted wanted,
                             std::function<void(const std::string&)> working,
                             std::function<void(const std::string&)> remark)
    : store_(&store), wanted_(wanted), working_(std::move(working)), remark_(std::move(remark)) {}

// Not in the constructor: a sweep with nothing to synthesize needs no Yosys.
const Digest& HardwareFacts::flow_identity() {
  if (!flow_identity_) {
    const SynthTools tools;
    for (const std::string& gap : tools.gaps) {
      if (remark_) {
        remark_(printable(gap));
      }
    }
    flow_identity_ = Digest::of_text(rtl_identity() + tools.identity());
  }
  return *flow_identity_;
}

// From all that the tools are given, so that no new parameter can be left out.
Digest HardwareFacts::synthesis_key(const Design& design, const CacheConfig& cache) {
  std::string text = fmt::format("synthesis flow={}", flow_identity().hex());
  for (const RtlParameter& parameter :
       replacement_unit_parameters({cache, design.policy, design.rng})) {
    text += fmt::format(" {}={}", parameter.name, parameter.value);
  }
  return Digest::of_text(text);
}

void HardwareFacts::synthesize_missing(const SweepCache& cache, unsigned threads) {
  std::map<std::string, std::vector<const Design*>> by_generator;
  for (const Design& design : cache.designs) {
    if (wanted_.synthesis && !design.is_twin && can_be_synthesized(design, cache.config) &&
        !store_->has(synthesis_key(design, cache.config))) {
      by_generator[design.rng.spelling()].push_back(&design);
    }
  }
  for (const auto& [generator, designs] : by_generator) {
    SynthRequest request{.cache = cache.config, .rng = designs.front()->rng, .threads = threads};
    for (const Design* design : designs) {
      request.policies.push_back(design->policy);
    }
    working_(fmt::format("synthesizing {} for the {}", counted(designs.size(), "unit"),
                         shape_text(cache.config)));
    const std::vector<SynthResult> results = synthesize(request);
    for (std::size_t index = 0; index < results.size(); ++index) {
      const SynthResult& result = results[index];
      nlohmann::json value{{"luts", result.luts}, {"flip_flops", result.flip_flops}};
      if (result.gate_equivalents) {
        value["gate_equivalents"] = *result.gate_equivalents;
      }
      if (result.fmax_mhz) {
        value["fmax_mhz"] = *result.fmax_mhz;
      }
      store_->add(synthesis_key(*designs[index], cache.config), value.dump());
    }
  }
}

std::optional<UnitCost> HardwareFacts::cost_of(const Design& design, const CacheConfig& cache) {
  if (!wanted_.synthesis || !can_be_synthesized(design, cache)) {
    return std::nullopt;
  }
  const std::optional<std::string> text = store_->find(synthesis_key(design, cache));
  if (!text) {
    return std::nullopt;
  }
  const nlohmann::json value = nlohmann::json::parse(*text);
  UnitCost cost{value.at("luts"), value.at("flip_flops")};
  if (value.contains("gate_equivalents")) {
    cost.gate_equivalents = value["gate_equivalents"].get<std::uint64_t>();
  }
  if (value.contains("fmax_mhz")) {
    cost.fmax_mhz = value["fmax_mhz"].get<double>();
  }
  return cost;
}

WorstCase HardwareFacts::worst_case_of(const Design& design, const CacheConfig& cache) {
  if (!has_guarantees(design, cache)) {
    return {};
  }
  if (WorstCase known = worst_case_by_theorem(design.policy, cache.ways); !known.ratio.empty()) {
    return known;
  }
  const Digest key = Digest::of_text(fmt::format("ratio ways={} max-states={} policy={}",
                                                 cache.ways, wanted_.max_states, design.policy));
  if (const std::optional<std::string> text = store_->find(key)) {
    const nlohmann::json value = nlohmann::json::parse(*text);
    const std::string ratio = value.at("ratio");
    return ratio.empty() ? WorstCase{}
                         : WorstCase{WorstCase::Source::kComputed, ratio, value.at("exact")};
  }
  working_(fmt::format("computing the worst case of {} at {}", printable(design.policy),
                       counted(cache.ways, "way")));
  WorstCase computed = compute_worst_case(design.policy, cache.ways, wanted_.max_states);
  store_->add(key, nlohmann::json{{"ratio", computed.ratio}, {"exact", computed.exact}}.dump());
  return computed;
}

}  // namespace dicecache
