#include "sim/sweep/output/worst_case.hpp"

#include "hw/base/spec.hpp"
#include "sim/analysis/fraction.hpp"
#include "sim/analysis/policy_facts.hpp"
#include "sim/analysis/ratio/ratio.hpp"

namespace dicecache {
namespace {

WorstCase proved(const ProvedRatio& theorem) {
  return {.source = WorstCase::Source::kTheorem, .ratio = theorem.text(), .exact = theorem.exact};
}

}  // namespace

std::string_view WorstCase::source_name() const {
  if (source == Source::kUnknown) {
    return "unknown";
  }
  return source == Source::kTheorem ? "theorem" : "computed";
}

std::optional<double> WorstCase::value() const {
  return ratio.empty() || ratio == "inf" ? std::nullopt : std::optional(Fraction(ratio).get_d());
}

bool has_guarantees(const Design& design, const SweepCache& swept) {
  const CacheConfig& cache = swept.config;
  const bool holds_in_cost =
      is_opt(design.policy) || facts_about(design.policy).theorem_holds_in_cost;
  return cache.write_allocate && !swept.hierarchy.is_inclusive() &&
         (cache.miss_costs.regions().empty() || holds_in_cost) &&
         (!design.randomized || design.rng.generator == Generator::kXoshiro);
}

WorstCase worst_case_by_theorem(const std::string& policy, unsigned ways) {
  if (is_opt(policy)) {
    return proved({.ratio = 1});
  }
  const auto theorem = facts_about(policy).theorem;
  const std::optional<ProvedRatio> known =
      theorem != nullptr ? theorem(Spec(policy), ways) : std::nullopt;
  return known ? proved(*known) : WorstCase{};
}

bool may_fit(const Design& design, const SweepCache& cache, const Budget& budget) {
  if (!budget.allows_state_bits(design.state_bits)) {
    return false;
  }
  if (!budget.worst_case) {
    return true;
  }
  const WorstCase proved = worst_case_by_theorem(design.policy, cache.config.ways);
  return has_guarantees(design, cache) &&
         (proved.ratio.empty() || budget.allows_worst_case(proved.value()));
}

WorstCase compute_worst_case(const std::string& policy, unsigned ways, std::uint64_t max_states) {
  try {
    const RatioAnswer answer = competitive_ratio(
        {.policy = policy, .cache = {.ways = ways}, .opt_ways = ways, .max_states = max_states});
    return {WorstCase::Source::kComputed, ratio_text(answer.value), answer.exact};
  } catch (const OutOfReach&) {
    return {};
  }
}

}  // namespace dicecache
