#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tests/hw/policy/one_set.hpp"
#include "tests/hw/policy/tracked_lines.hpp"

namespace dicecache::test {

/// Calls `run(dice)` for every outcome of its draws, then `visit(result, odds)`: one in `odds`.
template <class Run, class Visit>
void for_each_outcome(const Run& run, const Visit& visit) {
  std::vector<std::pair<std::vector<std::uint32_t>, std::uint64_t>> pending{{{}, 1}};
  while (!pending.empty()) {
    const auto [values, odds] = std::move(pending.back());
    pending.pop_back();
    ScriptedDice dice(values);
    auto result = run(dice);
    if (dice.wanted_range() == 0) {
      visit(std::move(result), odds);
    }
    for (std::uint32_t value = 0; value < dice.wanted_range(); ++value) {
      pending.emplace_back(values, odds * dice.wanted_range());
      pending.back().first.push_back(value);
    }
  }
}

/// Turns fair draws into the draw that a policy sees. Tests plant biases here.
using DrawRule = std::uint32_t (*)(Dice& fair, std::uint32_t range);

inline std::uint32_t fair_draw(Dice& fair, std::uint32_t range) { return fair.draw(range); }

class RuledDice final : public Dice {
 public:
  RuledDice(Dice& fair, DrawRule rule) : fair_(&fair), rule_(rule) {}

  std::uint32_t draw(std::uint32_t range) override { return range <= 1 ? 0 : rule_(*fair_, range); }

 private:
  Dice* fair_;
  DrawRule rule_;
};

/// The exact distribution of a set's state along a sequence of letters.
class Outcomes {
 public:
  explicit Outcomes(const OneSet& start, DrawRule rule = fair_draw) : rule_(rule) {
    states_.emplace("", Weighted{start, 1});
  }

  Outcomes& request(std::string_view letters) {
    for (const char letter : letters) {
      step(tag_of(letter));
    }
    return *this;
  }

  const mpq_class& expected_misses() const { return expected_misses_; }

  /// The chance of each cache content, written as sorted letters.
  std::map<std::string, mpq_class> contents() const {
    std::map<std::string, mpq_class> chances;
    for (const auto& [key, state] : states_) {
      std::string letters = letters_by_way(state.set);
      std::erase(letters, '-');
      std::ranges::sort(letters);
      chances[letters] += state.chance;
    }
    return chances;
  }

 private:
  struct Weighted {
    OneSet set;
    mpq_class chance;
  };

  void step(std::uint64_t tag) {
    std::map<std::string, Weighted> next;
    for (const auto& entry : states_) {
      const Weighted& before = entry.second;
      const auto serve = [&](Dice& fair) {
        RuledDice dice(fair, rule_);
        OneSet set = before.set;
        const bool missed = set.request(tag, dice).missed;
        return std::pair{std::move(set), missed};
      };
      for_each_outcome(serve, [&](const std::pair<OneSet, bool>& after, std::uint64_t odds) {
        const mpq_class chance = before.chance / odds;
        if (after.second) {
          expected_misses_ += chance;
        }
        next.try_emplace(merge_key(after.first), after.first, 0).first->second.chance += chance;
      });
    }
    states_ = std::move(next);
  }

  static std::string letters_by_way(const OneSet& set) {
    std::string letters;
    for (unsigned way = 0; way < set.policy().ways(); ++way) {
      letters += has_bit(set.valid(), way) ? static_cast<char>(set.tag(way)) : '-';
    }
    return letters;
  }

  /// With fair dice, it does not matter to Equitable which entry holds a line. The comparison with
  /// ListEquitable shows that, and merging on it leaves n! states for n tracked lines.
  std::string merge_key(const OneSet& set) const {
    std::string key;
    if (rule_ == fair_draw && is_layered(set)) {
      for (const TrackedLine& line : tracked_lines(set)) {
        key += static_cast<char>(line.tag);
        key += static_cast<char>((line.layer * 8) + (line.uses * 2) + (line.cached ? 1 : 0));
      }
      return key;
    }
    key = letters_by_way(set);
    for (const std::byte byte : set.state_bytes()) {
      key += static_cast<char>(byte);
    }
    return key;
  }

  DrawRule rule_;
  std::map<std::string, Weighted> states_;
  mpq_class expected_misses_;
};

}  // namespace dicecache::test
