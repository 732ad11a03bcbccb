#pragma once

#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "hw/policy/parts/set_sample.hpp"
#include "hw/policy/policy.hpp"
#include "hw/policy/predicting/reuse_predictor.hpp"

namespace dicecache {

/// Mockingjay (Shah, Jain and Lin), but that it always allocates. Each line counts down the time
/// to its predicted reuse, and the victim is the line that is furthest from it, early or late.
class Mockingjay final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "mockingjay";
    info.options = {"bits", "sample", "spread"};
    info.usage = "mockingjay[:bits=B:sample=S:spread=0]";
    info.summary = "Predicts when each line is needed next, and evicts the furthest from then";
    info.random_bits = "0";
    info.guarantee = "at least k";
    return info;
  }

  Mockingjay(const Spec& spec, const CacheConfig& cache)
      : Policy(cache),
        bits_(static_cast<unsigned>(spec.integer("bits", 1, 16, 11))),
        sample_(spec, cache, {32}),
        predictor_(trained_, ways(), sample_.groups(), bits_),
        // The authors' 105 at 16 ways.
        longest_reuse_(predictor_.endless() - (11 * ways() / 8)),
        remaining_(
            layout_.add_array<std::uint8_t>("remaining", ways(), bits_for((2 * ways()) - 1))),
        clock_(layout_.add<std::uint8_t>("clock", bits_for(kRequestsInTick))) {
    traits_.randomized = false;
    traits_.reads_program_counters = true;
  }

  void on_hit(SetState /*state*/, unsigned /*way*/) const override {
    throw std::logic_error("mockingjay learns from a hit's request; call record_hit()");
  }

  void on_hit_request(SetState state, unsigned way, const HitRequest& request) const override {
    serve(state, way, request, true);
  }

  unsigned choose_victim(SetState state, const Miss& /*miss*/, Dice& /*dice*/) const override {
    unsigned victim = 0;
    int furthest = 0;
    for (unsigned way = 0; way < ways(); ++way) {
      const int ticks = state[remaining_][way] - never();
      // Of two that are as far, the overdue one goes.
      if (std::abs(ticks) > furthest || (ticks < 0 && -ticks == furthest)) {
        victim = way;
        furthest = std::abs(ticks);
      }
    }
    return victim;
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& /*dice*/) const override {
    serve(state, way, {miss.set, miss.tag, miss.program_counter}, false);
  }

  std::string caveat() const override { return sample_.caveat(); }

 private:
  static constexpr unsigned kRequestsInTick = 8;

  /// So many ticks stand for no reuse. A line that has them, or is as overdue, counts no further.
  int never() const { return static_cast<int>(ways()) - 1; }

  void serve(SetState state, unsigned way, const HitRequest& request, bool is_hit) const {
    const auto signature = static_cast<std::uint32_t>(
        fold_bits((2 * request.program_counter) + (is_hit ? 1 : 0), bits_));
    if (sample_.place_of(request.set) == 0) {
      predictor_.observe(trained_, {sample_.group_of(request.set), request.tag, signature});
    }
    std::uint8_t* remaining = state[remaining_];
    if (state[clock_] == 0) {
      for (unsigned other = 0; other < ways(); ++other) {
        const bool counts = std::abs(remaining[other] - never()) < never();
        remaining[other] = static_cast<std::uint8_t>(remaining[other] - (counts ? 1 : 0));
      }
    }
    state[clock_] = static_cast<std::uint8_t>((state[clock_] + 1U) % kRequestsInTick);
    const unsigned distance = predictor_.distance_of(trained_, signature).value_or(0);
    const int ticks =
        distance > longest_reuse_ ? never() : static_cast<int>(distance / kRequestsInTick);
    remaining[way] = static_cast<std::uint8_t>(ticks + never());
  }

  unsigned bits_;
  SetSample sample_;
  ReusePredictor predictor_;
  unsigned longest_reuse_;
  /// Ticks until a line's predicted reuse, plus never() so that an overdue line's are not negative.
  RegisterArray<std::uint8_t> remaining_;
  Register<std::uint8_t> clock_;
};

}  // namespace dicecache
