#include "sim/sweep/output/worst_case.hpp"

#include <set>

#include "hw/base/spec.hpp"
#include "sim/analysis/fraction.hpp"
#include "sim/analysis/ratio/ratio.hpp"

namespace dicecache {
namespace {

Fraction harmonic_number(unsigned ways) {
  Fraction sum = 0;
  for (unsigned term = 1; term <= ways; ++term) {
    sum += fraction(1, term);
  }
  return sum;
}

WorstCase proved(const Fraction& ratio, bool exact = true) {
  return {WorstCase::Source::kTheorem, ratio.get_str(), exact};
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

bool has_guarantees(const Design& design, const CacheConfig& cache) {
  const bool holds_in_cost = is_opt(design.policy) || Spec(design.policy).name() == "harmonic";
  return cache.write_allocate && (cache.miss_costs.regions().empty() || holds_in_cost) &&
         (!design.randomized || design.rng.generator == Generator::kXoshiro);
}

std::optional<std::uint64_t> bookmarks_in(const std::string& policy, unsigned ways) {
  const std::set<std::string_view> bounded{"equitable", "equitable-once", "equitable-guided"};
  const Spec spec(policy);
  const std::uint64_t most = std::uint64_t{2} * ways;
  return bounded.contains(spec.name()) ? std::optional(spec.integer("bookmarks", 0, most, most))
                                       : std::nullopt;
}

// docs/guarantees.md names each theorem.
WorstCase worst_case_by_theorem(const std::string& policy, unsigned ways) {
  const std::set<std::string_view> exactly_k{"random", "harmonic", "lru", "fifo", "fwf", "nru"};
  const Spec spec(policy);
  const std::string& name = spec.name();
  const bool is_equitable = name == "equitable" || name == "equitable-once";
  if (name == "opt") {
    return proved(1);
  }
  if (exactly_k.contains(name) || (is_equitable && bookmarks_in(policy, ways) == 0)) {
    return proved(ways);
  }
  if (name == "ai") {
    const std::uint64_t rows = std::uint64_t{1} << spec.integer("i", 0, bits_for(ways));
    return proved(ways, rows == 1 || rows == ways);
  }
  if (name == "mark") {
    return proved((2 * harmonic_number(ways)) - 1);
  }
  if (name == "k2" || name == "equitable-original" ||
      (is_equitable && bookmarks_in(policy, ways) == 2 * ways)) {
    return proved(harmonic_number(ways));
  }
  if (name == "equitable-guided" && bookmarks_in(policy, ways) == 2 * ways) {
    return proved(harmonic_number(ways) + 1, false);
  }
  return {};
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
