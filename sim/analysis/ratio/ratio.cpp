#include "sim/analysis/ratio/ratio.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/text.hpp"
#include "hw/policy/registry.hpp"
#include "sim/analysis/policy_facts.hpp"
#include "sim/analysis/ratio/model/code_model.hpp"
#include "sim/analysis/ratio/model/reduced_models.hpp"
#include "sim/analysis/ratio/stubborn_rounds.hpp"

namespace dicecache {
namespace {

using Model = GraphMethod::Model;
using Witness = RatioAnswer::Witness;

// Hiding coins multiplies the states quickly, and only sharpens a bound, so little is spent on it.
constexpr unsigned kMostHiddenContents = 3;
constexpr std::uint64_t kMostStatesWithHiddenCoins = 4000;

unsigned bookmarks_of(const RatioQuestion& question) {
  return bookmarks_in(question.policy, question.cache.ways).value_or(0);
}

bool is_guided(const RatioQuestion& question) {
  return facts_about(question.policy).reduced_model == ReducedModel::kGuidedLayers;
}

Model model_for(const RatioQuestion& question, const Policy& policy) {
  const bool sees_coins = question.adversary == Adversary::kAdaptive && policy.traits().randomized;
  if (sees_coins || !question.cache.miss_costs.regions().empty() ||
      !draws_fairly(question.policy, question.cache, question.draw_bits)) {
    return Model::kCode;
  }
  const PolicyFacts& facts = facts_about(question.policy);
  if (facts.reduced_model == ReducedModel::kNone || policy.ways() < facts.least_ways_to_reduce) {
    return Model::kCode;
  }
  return facts.reduced_model == ReducedModel::kPhases ? Model::kPhases : Model::kLayers;
}

// The graph has an endless supply of lines at each cost, so memory must have enough of them.
void require_lines_of_every_cost(const CacheConfig& cache) {
  const std::uint64_t needed = ((4 * cache.ways) + 2) * std::uint64_t{cache.line_bytes};
  std::uint64_t outside = ~std::uint64_t{0};
  for (const MissCosts::Region& region : cache.miss_costs.regions()) {
    const std::uint64_t span = region.last - region.first;
    outside -= std::min(outside, span);
    if (span < needed || outside < needed) {
      throw InputError(fmt::format(
          "a worst case needs lines of every cost; make each miss-cost region, and the rest of "
          "memory, larger than {} bytes",
          needed));
    }
  }
}

void check_opt_ways(const RatioQuestion& question) {
  const unsigned ways = question.cache.ways;
  if (question.opt_ways < 1 || question.opt_ways > ways) {
    throw InputError(
        fmt::format("opt-ways is {}; it must be from 1 to the {} ways", question.opt_ways, ways));
  }
}

bool is_below(const GameValue& low, const GameValue& high) {
  return !low.is_infinite && (high.is_infinite || low.ratio < high.ratio);
}

RatioAnswer solve_with(const RatioQuestion& question, const GraphMethod& method) {
  RatioAnswer answer;
  answer.method = method;
  answer.game = build_game(question, method);
  const GameGraph& graph = answer.game->graph();
  answer.value = solve_game(graph, question.progress);
  answer.witness_value =
      graph.has_lotteries() ? solve_cycles(graph, question.progress) : answer.value;
  answer.witness = answer.witness_value.cycle.empty() ? Witness::kNone : Witness::kCycle;
  answer.exact = !is_below(answer.witness_value, answer.value);
  return answer;
}

void try_stubborn_rounds(const RatioQuestion& question, RatioAnswer& answer) {
  const std::optional<Fraction> ratio = stubborn_rounds_ratio(
      *make_code_model(question.policy, question.cache, 0, question.draw_bits), question.opt_ways,
      question.max_states, question.progress);
  if (ratio && is_below(answer.witness_value, {.ratio = *ratio})) {
    answer.witness = Witness::kStubbornRounds;
    answer.witness_value = {.ratio = *ratio};
    answer.exact = !is_below(answer.witness_value, answer.value);
  }
}

void try_hiding_coins(RatioQuestion question, RatioAnswer& answer) {
  question.max_states = std::min(question.max_states, kMostStatesWithHiddenCoins);
  for (unsigned hidden = 2; hidden <= kMostHiddenContents && !answer.exact; ++hidden) {
    try {
      RatioAnswer other = solve_with(question, {Model::kCode, hidden});
      if (other.exact || is_below(other.value, answer.value)) {
        answer = std::move(other);
      }
    } catch (const OutOfReach&) {
      return;
    }
  }
}

RatioAnswer answer_question(const RatioQuestion& question, const Policy& policy) {
  RatioAnswer answer = solve_with(question, {model_for(question, policy)});
  if (answer.method.model == Model::kLayers && is_guided(question) && bookmarks_of(question) > 0 &&
      policy.ways() > 1) {
    answer.exact = false;
    answer.witness = Witness::kNone;
  } else if (!answer.exact) {
    try_stubborn_rounds(question, answer);
    if (question.adversary == Adversary::kAdaptive) {
      answer.exact = true;
    } else {
      try_hiding_coins(question, answer);
    }
  }
  return answer;
}

TheoremAnswer with_bias(const TheoremAnswer& fair, const WordBias& bias) {
  if (bias.is_fair()) {
    return fair;
  }
  return {fair.proved.with(bias),
          fmt::format("This bound includes the bias of the draws. With fair ones it is {:.6f}.{}{}",
                      fair.proved.ratio.get_d(), fair.remark.empty() ? "" : " ", fair.remark)};
}

/// The graph of a policy's code shows the adversary every draw, so it gives a poorer bound than the
/// smaller model for fair draws does with the bias.
std::optional<TheoremAnswer> ratio_by_bias(const RatioQuestion& question, const Policy& policy,
                                           const WordBias& bias) {
  if (bias.starves && question.opt_ways == question.cache.ways) {
    return TheoremAnswer{
        {.ratio = 1, .is_unbounded = true},
        "A draw has more values than there are words, so some way is never evicted."};
  }
  RatioQuestion fair = question;
  fair.draw_bits = 0;
  if (bias.is_fair() || model_for(fair, policy) == Model::kCode) {
    return std::nullopt;
  }
  const auto theorem = facts_about(question.policy).theorem;
  const std::optional<ProvedRatio> known = question.opt_ways == question.cache.ways
                                               ? theorem(Spec(question.policy), question.cache.ways)
                                               : std::nullopt;
  return with_bias({known ? *known : ProvedRatio{.ratio = competitive_ratio(fair).value.ratio}, ""},
                   bias);
}

}  // namespace

std::string GraphMethod::name() const {
  if (model == Model::kCode) {
    return hidden_contents == 0 ? "code" : fmt::format("code-hiding-{}", hidden_contents);
  }
  return model == Model::kPhases ? "phases" : "layers";
}

GraphMethod GraphMethod::named(const std::string& name) {
  std::vector<GraphMethod> methods = {{Model::kPhases}, {Model::kLayers}, {Model::kCode}};
  for (unsigned hidden = 2; hidden <= kMostHiddenContents; ++hidden) {
    methods.push_back({Model::kCode, hidden});
  }
  std::vector<std::string> names;
  for (const GraphMethod& method : methods) {
    if (names.emplace_back(method.name()) == name) {
      return method;
    }
  }
  throw InputError(unknown_name("method", name, names));
}

std::unique_ptr<AdversaryGame> build_game(const RatioQuestion& question,
                                          const GraphMethod& method) {
  const unsigned ways = question.cache.ways;
  check_opt_ways(question);
  const std::unique_ptr<Policy> policy = make_policy(question.policy, question.cache);
  if (const std::string_view reason = facts_about(question.policy).why_no_graph; !reason.empty()) {
    throw OutOfReach(std::string(reason) +
                     (question.draw_bits != 0 ? ", but only with fair draws" : ""));
  }
  require_lines_of_every_cost(question.cache);
  const bool fits = method.model == model_for(question, *policy) &&
                    (method.hidden_contents == 0 || question.adversary == Adversary::kOblivious);
  if (!fits) {
    throw InputError(fmt::format("the method {} does not describe {} against this adversary",
                                 method.name(), quote(question.policy)));
  }
  std::unique_ptr<PolicyModel> model;
  if (method.model == Model::kPhases) {
    model = make_phase_model(ways);
  } else if (method.model == Model::kLayers) {
    model =
        make_layer_model(ways, bookmarks_of(question), is_guided(question), question.max_states);
  } else {
    model = make_code_model(question.policy, question.cache, method.hidden_contents,
                            question.draw_bits);
  }
  return std::make_unique<AdversaryGame>(std::move(model), question.opt_ways, question.max_states,
                                         question.progress);
}

std::optional<TheoremAnswer> ratio_by_theorem_alone(const RatioQuestion& question) {
  const PolicyFacts& facts = facts_about(question.policy);
  const std::unique_ptr<Policy> policy = make_policy(question.policy, question.cache);
  check_opt_ways(question);
  const std::optional<WordBias> bias =
      word_bias_of(question.policy, question.cache, question.draw_bits);
  if (!bias) {
    return std::nullopt;
  }
  if (facts.theorem_remark.empty()) {
    return ratio_by_bias(question, *policy, *bias);
  }
  std::optional<ProvedRatio> proved = facts.theorem(Spec(question.policy), question.cache.ways);
  const bool is_unbounded = proved && proved->is_unbounded;
  const bool is_plain =
      question.adversary == Adversary::kOblivious && question.cache.miss_costs.regions().empty();
  if (is_unbounded ? question.opt_ways == 1 : !is_plain) {
    throw OutOfReach(
        fmt::format("the ratio of {} is out of reach: its sets share state, so it has no graph, "
                    "and its theorem needs {}",
                    quote(question.policy),
                    is_unbounded ? "an optimum with two ways or more"
                                 : "an oblivious adversary and misses that all cost the same"));
  }
  return proved ? std::optional(with_bias({*proved, std::string(facts.theorem_remark)}, *bias))
                : std::nullopt;
}

RatioAnswer competitive_ratio(const RatioQuestion& question) {
  const std::unique_ptr<Policy> policy = make_policy(question.policy, question.cache);
  const auto explain = [&](const OutOfReach& reason) {
    return fmt::format("the ratio of {} at {} ways is out of reach: {}", quote(question.policy),
                       question.cache.ways, reason.what());
  };
  try {
    return answer_question(question, *policy);
  } catch (const TooManyStates& reason) {
    const bool needs_bits = facts_about(question.policy).word_bias != nullptr &&
                            !word_bias_of(question.policy, question.cache, question.draw_bits);
    throw TooManyStates(fmt::format("{}; raise --max-states{}, or use fewer {}", explain(reason),
                                    needs_bits ? " or --draw-bits" : "",
                                    bookmarks_of(question) > 0 ? "bookmarks or ways" : "ways"));
  } catch (const OutOfReach& reason) {
    throw OutOfReach(explain(reason));
  }
}

std::optional<double> states_enough_for(const std::string& policy, unsigned ways) {
  const std::optional<unsigned> bookmarks = bookmarks_in(policy, ways);
  return bookmarks ? std::optional(AdversaryGame::limit_for(layer_game_size(ways, *bookmarks)))
                   : std::nullopt;
}

std::string ratio_text(const GameValue& value) {
  return value.is_infinite ? "inf" : value.ratio.get_str();
}

}  // namespace dicecache
