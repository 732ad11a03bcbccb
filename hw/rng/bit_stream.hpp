#pragma once

#include <cstdint>

#include "hw/base/bits.hpp"
#include "hw/rng/lfsr.hpp"
#include "hw/rng/rng_config.hpp"
#include "hw/rng/xoshiro.hpp"

namespace dicecache {

/// A cache's one stream of random bits. It advances only as bits are taken.
class BitStream {
 public:
  /// `seed` is the value on the seed pins; see seed_word().
  BitStream(const RngConfig& config, std::uint64_t seed)
      : generator_(config.generator),
        xoshiro_(Xoshiro::from_seed(seed)),
        lfsr_(config.lfsr_bits, seed) {}

  /// Up to 32 bits, the earliest highest. xoshiro's words are spent from their top bit down.
  std::uint32_t take(unsigned count) {
    if (generator_ != Generator::kXoshiro) {
      std::uint32_t bits = 0;
      for (; count > 0; --count) {
        bits = (bits << 1U) | lfsr_.next_bit();
      }
      return bits;
    }
    buffer(count);
    buffered_ -= count;
    return static_cast<std::uint32_t>((buffer_ >> buffered_) & low_bits(count));
  }

  /// Whether the next two may be called.
  bool can_look_ahead() const { return generator_ == Generator::kXoshiro; }

  /// What take(8) would give.
  std::uint8_t next_byte() {
    buffer(8);
    return static_cast<std::uint8_t>(buffer_ >> (buffered_ - 8));
  }

  /// Takes some of the bits that next_byte() has just shown.
  void skip(unsigned count) { buffered_ -= count; }

  bool overlaps() const { return generator_ == Generator::kLfsrOverlap; }

  /// The shortcut of `lfsr-overlap`: the register's low bits, for a single shift.
  /// `range` is a power of two.
  std::uint32_t take_overlapping(std::uint32_t range) {
    const std::uint32_t value = lfsr_.state() & (range - 1);
    lfsr_.next_bit();
    return value;
  }

 private:
  void buffer(unsigned count) {
    if (buffered_ < count) {
      buffer_ = (buffer_ << 32U) | xoshiro_.next_word();
      buffered_ += 32;
    }
  }

  Generator generator_;
  Xoshiro xoshiro_;
  Lfsr lfsr_;
  std::uint64_t buffer_ = 0;
  unsigned buffered_ = 0;
};

}  // namespace dicecache
