#pragma once

#include <cstdint>

#include "hw/rng/bit_stream.hpp"
#include "hw/rng/dice.hpp"
#include "hw/rng/entropy_meter.hpp"
#include "hw/rng/short_draws.hpp"
#include "hw/rng/thrifty_toss.hpp"
#include "hw/rng/uniform_draw.hpp"

namespace dicecache {

/// The RNG block with no clock: draws from one stream, with a count of the bits taken.
class Sampler final : public Dice {
 public:
  /// `seed` is the value on the seed pins; see seed_word().
  Sampler(const RngConfig& config, std::uint64_t seed)
      : config_(config), stream_(config, seed), entropy_(config) {}

  std::uint32_t draw(std::uint32_t range) override {
    entropy_.add_draw(range);
    return take_draw(range);
  }

  std::uint32_t pick(std::uint32_t lines) override {
    entropy_.add_draw(lines);
    return take_draw(lines, true);
  }

  bool takes_words() const override { return config_.draw_bits != 0; }

  bool toss(Coin coin) override {
    entropy_.add_toss(coin.range);
    const bool stops_early = coin.is_thrifty && !takes_words() && !config_.steps_once_a_draw();
    return (stops_early ? take_thrifty_toss(coin.range) : take_draw(coin.range)) == 0;
  }

  std::uint64_t random_bits() const { return random_bits_; }
  double entropy_bits() const { return entropy_.bits(); }

  void clear_counts() {
    random_bits_ = 0;
    entropy_.clear();
  }

 private:
  std::uint32_t take_draw(std::uint32_t range, bool is_pick = false) {
    if (range < short_ranges_) {
      const ShortDraws::Draw found = short_draws_->of(range, stream_.next_byte());
      if (found.bits != ShortDraws::kUndecided) {
        stream_.skip(found.bits);
        random_bits_ += found.bits;
        return found.value;
      }
    }
    return draw_step_by_step(range, is_pick);
  }

  [[gnu::noinline]] std::uint32_t take_thrifty_toss(std::uint32_t range) {
    for (ThriftyToss thrifty(range);;) {
      ++random_bits_;
      if (const std::uint32_t next = stream_.take(1); thrifty.feed(next)) {
        return next;
      }
    }
  }

  [[gnu::noinline]] std::uint32_t draw_step_by_step(std::uint32_t range, bool is_pick) {
    if (takes_words() && (range > 1 || is_pick)) {
      random_bits_ += config_.draw_bits;
      return scale_word(stream_.take_word(config_.draw_bits), config_.draw_bits, range);
    }
    if (range <= 1) {
      return 0;
    }
    if (config_.steps_once_a_draw()) {
      ++random_bits_;
      return stream_.take_step(range);
    }
    UniformDraw uniform(range);
    for (unsigned count = bits_for(range);; count = 1) {
      random_bits_ += count;
      if (uniform.feed(stream_.take(count), count)) {
        return uniform.value();
      }
    }
  }

  RngConfig config_;
  BitStream stream_;
  const ShortDraws* short_draws_ = &ShortDraws::table();
  std::uint32_t short_ranges_ =
      stream_.can_look_ahead() && config_.draw_bits == 0 ? ShortDraws::kRanges : 0;
  std::uint64_t random_bits_ = 0;
  EntropyMeter entropy_;
};

}  // namespace dicecache
