#include "sim/analysis/expect/state_distribution.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>

#include "hw/policy/registry.hpp"
#include "sim/analysis/expect/symmetry.hpp"
#include "sim/analysis/outcomes.hpp"
#include "sim/analysis/policy_facts.hpp"

namespace dicecache {
namespace {

/// A biased draw favours some ways, so their order then matters.
Symmetry symmetry_of(const Policy& policy, const std::string& spelling, const CacheConfig& cache,
                     unsigned draw_bits) {
  const auto symmetry = facts_about(spelling).symmetry;
  return symmetry != nullptr && draws_fairly(spelling, cache, draw_bits) ? symmetry(policy)
                                                                         : Symmetry{};
}

template <class Number>
class StateDistribution final : public ExpectationModel {
 public:
  StateDistribution(const ModelSetup& setup, const std::string& spelling, const CacheConfig& cache)
      : policy_(make_policy(spelling, cache)),
        symmetry_(symmetry_of(*policy_, spelling, cache, setup.draw_bits)),
        setup_(setup),
        sums_(*setup.growth) {
    if (policy_->state_bits_shared() != 0) {
      throw InputError(
          "its sets share state, so they cannot be followed one by one; estimate it with "
          "`run --seeds N`");
    }
  }

  void request(const LineRequest& line) override {
    Set& set = sets_[line.set];
    if (set.states.empty()) {
      reset(set);
    }
    if (set.surely_latest == line.tag && policy_->traits().ignores_repeats) {
      return;
    }
    if (set.reorders_ways && invalidation_reveals_way_order(symmetry_) &&
        set.history.size() < kLongestHistory) {
      set.history.push_back(line);
    }
    const Number miss = serve(set, line);
    if (line.counts) {
      sums_.add(miss, line.cost);
    }
  }

  void invalidate(std::uint32_t index, std::uint64_t tag) override {
    const auto found = sets_.find(index);
    if (found == sets_.end()) {
      return;
    }
    Set& set = found->second;
    if (set.reorders_ways && invalidation_reveals_way_order(symmetry_)) {
      recover_way_order(set);
    }
    set.surely_latest.reset();
    advance(set, [&](Words& words, const Number& chance) {
      if (const auto way = way_of(words, tag)) {
        empty_ways(words, bit(*way));
      }
      add(set, std::move(words), chance);
    });
  }

  void invalidate_all() override {
    sets_.clear();
    weight_ = 0;
  }

  ExpectedTotals finish() override { return sums_.totals(); }

 private:
  static constexpr std::size_t kLongestHistory = 4096;

  /// The tag in each way (0 if empty), the policy's registers, and last the valid ways.
  using Words = std::vector<std::uint64_t>;

  struct Set {
    std::unordered_map<Words, Number, WordsHash> states;
    std::optional<std::uint64_t> surely_latest;
    bool reorders_ways = true;
    /// Kept only to recover the order of the ways.
    std::vector<LineRequest> history;
  };

  SetState registers(Words& words) const { return SetState(&words[policy_->ways()]); }

  std::optional<unsigned> way_of(const Words& words, std::uint64_t tag) const {
    for (unsigned way = 0; way < policy_->ways(); ++way) {
      if (words[way] == tag && has_bit(words.back(), way)) {
        return way;
      }
    }
    return std::nullopt;
  }

  static void empty_ways(Words& words, WayMask ways) {
    words.back() &= ~ways;
    for (; ways != 0; ways &= ways - 1) {
      words[lowest_one(ways)] = 0;
    }
  }

  void add(Set& set, Words words, const Number& chance) {
    canonicalize(symmetry_, std::span(words).first(policy_->ways()), words.back(), registers(words),
                 set.reorders_ways);
    const auto [state, is_new] = set.states.try_emplace(std::move(words));
    weight_ -= is_new ? 0 : state_weight(state->first.size(), state->second);
    state->second += chance;
    weight_ += state_weight(state->first.size(), state->second);
    setup_.growth->charge(state->second);
    check_state_count(weight_, setup_.max_states);
  }

  /// Takes every state out of the set, for step(words, chance) to add its successors.
  template <class Step>
  void advance(Set& set, const Step& step) {
    auto before = std::exchange(set.states, {});
    set.states.reserve(before.size());
    while (!before.empty()) {
      auto state = before.extract(before.begin());
      weight_ -= state_weight(state.key().size(), state.mapped());
      step(state.key(), state.mapped());
    }
  }

  void reset(Set& set) {
    advance(set, [](Words& /*words*/, const Number& /*chance*/) {});
    Words words(policy_->ways() + policy_->layout().words() + 1);
    policy_->clear(registers(words));
    add(set, std::move(words), Number(1U));
  }

  void recover_way_order(Set& set) {
    if (set.history.size() == kLongestHistory) {
      throw InputError("the trace first invalidates a single line of a set after " +
                       std::to_string(kLongestHistory) +
                       " or more requests to it, too late to follow exactly; estimate it with "
                       "`run --seeds N`");
    }
    set.reorders_ways = false;
    reset(set);
    for (const LineRequest& line : std::exchange(set.history, {})) {
      serve(set, line);
    }
  }

  /// Returns the chance of a miss.
  Number serve(Set& set, const LineRequest& line) {
    Number miss;
    advance(set, [&](Words& words, const Number& chance) {
      if (const auto way = way_of(words, line.tag)) {
        policy_->on_hit(registers(words), *way);
      } else {
        miss += chance;
        if (line.allocates) {
          fill(set, line, words, chance);
          return;
        }
      }
      add(set, std::move(words), chance);
    });
    set.surely_latest = line.allocates ? std::optional(line.tag) : std::nullopt;
    return miss;
  }

  void fill(Set& set, const LineRequest& line, Words& words, const Number& chance) {
    StateStore before(policy_->layout());
    before.copy_set(0, registers(words));
    const Miss miss{line.set, line.tag, words.back(), words.data()};
    for_each_fill<Number>(
        *policy_, before, miss, setup_.draw_bits,
        [&](const Number& odds, unsigned way, StateStore& after) {
          Words next = words;
          std::copy_n(after.bytes().begin(), after.bytes().size(),
                      static_cast<std::byte*>(registers(next).at(0)));
          empty_ways(next, evicted_ways(policy_->traits().flushes_set, miss.valid_ways, way));
          next[way] = line.tag;
          next.back() |= bit(way);
          add(set, std::move(next), chance * odds);
        });
  }

  std::unique_ptr<Policy> policy_;
  Symmetry symmetry_;
  ModelSetup setup_;
  std::uint64_t weight_ = 0;
  std::unordered_map<std::uint32_t, Set> sets_;
  MissSums<Number> sums_;
};

}  // namespace

std::unique_ptr<ExpectationModel> make_state_distribution(const std::string& policy,
                                                          const CacheConfig& cache,
                                                          const ModelSetup& setup) {
  return make_model<StateDistribution>(setup, policy, cache);
}

}  // namespace dicecache
