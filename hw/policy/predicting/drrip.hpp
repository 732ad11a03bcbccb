#pragma once

#include <cstdint>
#include <string>

#include "hw/policy/parts/rereference.hpp"
#include "hw/policy/parts/set_sample.hpp"

namespace dicecache {

/// Dynamic re-reference interval prediction. A few sets always fill as SRRIP and a few bimodally,
/// and the rest follow the kind that has missed less.
class Drrip final : public RereferencePolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "drrip";
    info.options = {"sample", "spread"};
    info.usage = "drrip[:sample=S:spread=0]";
    info.summary = "Fills as srrip or as brrip, whichever misses less in a few sets";
    info.random_bits = "0";
    info.guarantee = "at least k";
    info.has_rtl = true;
    return info;
  }

  Drrip(const Spec& spec, const CacheConfig& cache)
      : RereferencePolicy(cache),
        sample_(spec, cache, {32, 16, 2}),
        sets_(cache.sets),
        duel_(trained_.add<std::uint16_t>("duel", bits_for(kDuelMost + 1), kDuelEven)),
        turn_(trained_.add<std::uint8_t>("turn", bits_for(kTurns))) {
    traits_.randomized = false;
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& /*dice*/) const override {
    const std::uint32_t place = sample_.place_of(miss.set);
    const unsigned duel = trained_[duel_];
    bool is_bimodal = duel > kDuelEven;
    if (place == 0) {
      is_bimodal = false;
      trained_.write(duel_, duel == kDuelMost ? duel : duel + 1);
    } else if (place == bimodal_place()) {
      is_bimodal = true;
      trained_.write(duel_, duel == 0 ? duel : duel - 1);
    }
    if (is_bimodal) {
      trained_.write(turn_, (trained_[turn_] + 1U) % kTurns);
    }
    enter_at(state, way, is_bimodal && trained_[turn_] != 0 ? kOldest : kNearlyOldest);
  }

  std::string caveat() const override {
    if (bimodal_place() < sets_) {
      const std::string of_plain = sample_.caveat();
      return of_plain.empty() ? sample_.caveat(bimodal_place()) : of_plain;
    }
    std::string text = "it needs ";
    text += std::to_string(bimodal_place() + 1);
    text += " sets to try both kinds of fill, and the cache has ";
    text += std::to_string(sets_);
    return text + ", so it cannot learn; use more sets, or a lower sample";
  }

 private:
  static constexpr unsigned kDuelMost = 1023;
  static constexpr std::uint16_t kDuelEven = 512;
  static constexpr unsigned kTurns = 32;

  std::uint32_t bimodal_place() const { return sample_.period() / 2; }

  SetSample sample_;
  std::uint32_t sets_;
  SharedRegister<std::uint16_t> duel_;
  SharedRegister<std::uint8_t> turn_;
};

}  // namespace dicecache
