#include "sim/sweep/output/advice_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/spec.hpp"
#include "hw/base/text.hpp"
#include "sim/report/format.hpp"
#include "sim/report/text_table.hpp"
#include "sim/sweep/output/worst_case.hpp"

namespace dicecache {
namespace {

std::string figures_text(const Grid& grid, const Point& best, std::string_view rate_words) {
  if (grid.weighs_misses()) {
    return fmt::format(
        "{:.0f}{}", best.miss_cost.mean,
        best.cost_over_opt ? fmt::format(", {:.2f} times OPT", *best.cost_over_opt) : "");
  }
  return fmt::format(
      "{:.2f}%{}{}{}", 100 * best.rate_of(best.misses.mean),
      best.misses_interval ? fmt::format(" +/-{:.2f}%", 100 * best.rate_of(*best.misses_interval))
                           : "",
      rate_words,
      best.misses_over_opt ? fmt::format(", {:.2f} times OPT", *best.misses_over_opt) : "");
}

std::string all_traces_text(const Overall& overall) {
  return overall.inputs() == 2 ? "both traces" : "all " + counted(overall.inputs(), "trace");
}

std::string mean_text(const Overall& overall, const Point& best) {
  return fmt::format("{:.2f} times {}", best.miss_cost.mean,
                     overall.is_against_opt() ? "OPT" : "each trace's best");
}

std::string worst_input_text(const Overall& overall, const Point& best) {
  const Overall::WorstInput& worst = overall.worst_input(best);
  if (worst.ratio <= 1) {
    return "No design that may be chosen does better on any trace.";
  }
  return fmt::format("It does worst on {}, with {:.2f} times {}.", printable(worst.name),
                     worst.ratio, overall.is_against_opt() ? "OPT" : "the best there");
}

std::string worst_case_text(const WorstCase& worst) {
  return fmt::format("at worst {:.2f} times OPT ({}, {})", worst.value().value_or(0),
                     worst.exact ? "exact" : "an upper bound",
                     worst.source == WorstCase::Source::kTheorem ? "by a theorem" : "computed");
}

}  // namespace

std::string AdviceText::name_of(const Point& point) const {
  const Design& design = *point.design;
  const bool names_generator = grid_->has_several_generators && design.randomized;
  return printable(design.policy) + (names_generator ? " on " + design.rng.spelling() : "");
}

std::vector<std::string> AdviceText::doubts(const Recommendation& advice) const {
  constexpr std::size_t kMostNamed = 6;
  std::vector<std::string> rivals;
  for (const Point* rival : advice.within_noise) {
    if (rivals.size() == kMostNamed) {
      rivals.push_back(fmt::format("and {} more", advice.within_noise.size() - kMostNamed));
      break;
    }
    rivals.push_back(name_of(*rival));
  }
  std::vector<std::string> doubts = advice.fewest_misses->caveats;
  for (std::string& caveat : doubts) {
    caveat = fmt::format("Beware of {}.", caveat);
  }
  if (!rivals.empty()) {
    doubts.push_back("Equal, or within the noise: " + join(rivals, ", ") + ".");
  }
  if (advice.lacks_seeds) {
    doubts.emplace_back("One seed cannot tell a difference from noise; try --seeds 10.");
  }
  return doubts;
}

std::string AdviceText::paragraph(const std::string& heading, const std::string& figures,
                                  const Recommendation& advice) const {
  if (advice.fewest_misses == nullptr) {
    return heading + "\n  no policy to recommend: each is opt, or is over the budget\n";
  }
  std::string text = fmt::format("{}\n  {:<17}{}, {}", heading,
                                 grid_->weighs_misses() ? "least cost:" : "fewest misses:",
                                 name_of(*advice.fewest_misses), figures);
  for (const std::string& doubt : doubts(advice)) {
    text += wrapped(doubt, kRemarkIndent);
  }
  const Point* const safest = advice.best_guarantee;
  text += fmt::format("  best guarantee:  {}\n",
                      safest == nullptr
                          ? "none is known to be bounded"
                          : name_of(*safest) + ", " + worst_case_text(safest->worst_case));
  if (advice.unknown_guarantees != 0) {
    text += wrapped(fmt::format("The worst case of {} is unknown.",
                                counted(advice.unknown_guarantees, "design")),
                    kRemarkIndent);
  }
  return text;
}

std::string AdviceText::sentences(const std::string& place, const std::string& figures,
                                  const Recommendation& advice) const {
  const std::string limits = budget_->limits_anything() ? " with " + budget_->text() : "";
  if (advice.fewest_misses == nullptr) {
    return fmt::format("There is no design{} to recommend for {}.", limits, place);
  }
  const std::string merit =
      advice.candidates == 1
          ? fmt::format("it is the only design{}, and {}", limits,
                        grid_->weighs_misses() ? "costs" : "misses")
          : fmt::format("of {} designs{}, it {} least,", with_commas(advice.candidates), limits,
                        grid_->weighs_misses() ? "costs" : "misses");
  std::vector<std::string> all = doubts(advice);
  all.insert(all.begin(), fmt::format("Choose {} for {}: {} {}", name_of(*advice.fewest_misses),
                                      place, merit, figures));
  if (const Point* safest = advice.best_guarantee) {
    all.push_back(fmt::format("The best guarantee is that of {}, {}.", name_of(*safest),
                              worst_case_text(safest->worst_case)));
  }
  return join(all, " ");
}

std::string AdviceText::paragraph(const InputCachePair& pair, const Recommendation& advice) const {
  const Point* const best = advice.fewest_misses;
  return paragraph(
      printable(grid_->input_of(pair).name) + ", " + shape_text(grid_->cache_of(pair).config),
      best == nullptr ? "" : figures_text(*grid_, *best, "") + "\n", advice);
}

std::string AdviceText::sentences(const InputCachePair& pair, const Recommendation& advice) const {
  const Point* const best = advice.fewest_misses;
  return sentences(fmt::format("the {} on {}", shape_text(grid_->cache_of(pair).config),
                               printable(grid_->input_of(pair).name)),
                   best == nullptr ? "" : figures_text(*grid_, *best, " of accesses") + ".",
                   advice);
}

std::string AdviceText::paragraph(const SweepCache& cache, const Overall& overall,
                                  const Recommendation& advice) const {
  const Point* const best = advice.fewest_misses;
  return paragraph(fmt::format("Across {}, by geometric mean, {}", all_traces_text(overall),
                               shape_text(cache.config)),
                   best == nullptr ? ""
                                   : mean_text(overall, *best) + "\n" +
                                         wrapped(worst_input_text(overall, *best), kRemarkIndent),
                   advice);
}

std::string AdviceText::sentences(const SweepCache& cache, const Overall& overall,
                                  const Recommendation& advice) const {
  const Point* const best = advice.fewest_misses;
  return sentences(
      fmt::format("the {} across {}", shape_text(cache.config), all_traces_text(overall)),
      best == nullptr ? ""
                      : fmt::format("{} by geometric mean. {}", mean_text(overall, *best),
                                    worst_input_text(overall, *best)),
      advice);
}

std::string AdviceText::tried(const SweepCache& cache) const {
  // By name, in the order of the designs.
  std::vector<std::pair<std::string, std::vector<std::string>>> families;
  std::size_t count = 0;
  for (const Design& design : cache.designs) {
    if (is_opt(design.policy) || !may_fit(design, cache, *budget_)) {
      continue;
    }
    const std::string name = Spec::name_of(design.policy);
    auto family = std::ranges::find(families, name, &decltype(families)::value_type::first);
    auto& members = (family == families.end() ? families.emplace_back(name, 0) : *family).second;
    if (std::ranges::count(members, design.policy) == 0) {
      members.push_back(design.policy);
      ++count;
    }
  }
  std::vector<std::string> names;
  names.reserve(families.size());
  for (const auto& [name, members] : families) {
    names.push_back(members.size() == 1 ? printable(members.front())
                                        : fmt::format("{} ({} settings)", name, members.size()));
  }
  if (count == 0) {
    return fmt::format("No policy can fit the budget in the {}.", shape_text(cache.config));
  }
  return fmt::format("Tried the {} that could fit the budget in the {}: {}.",
                     count == 1 ? "one design" : counted(count, "design"), shape_text(cache.config),
                     listed(names));
}

}  // namespace dicecache
