#pragma once

#include <cstdint>
#include <utility>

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
        lfsr_(config.is_lfsr() ? config.lfsr_bits : Lfsr::kMostBits, lfsr_seed(config, seed)),
        word_(static_cast<std::uint32_t>(seed >> 32U)) {}

  /// Up to 32 bits, the earliest highest. xoshiro's words are spent from their top bit down.
  std::uint32_t take(unsigned count) {
    if (generator_ != Generator::kXoshiro) {
      return lfsr_.next_bits(count);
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

  /// For draws of a fixed size: an LFSR's next bits, the count, or the top of one of xoshiro's
  /// words. The first of those is the seed's upper half, so that hardware has it as soon as the
  /// seed.
  std::uint32_t take_word(unsigned bits) {
    if (generator_ == Generator::kCounter) {
      return static_cast<std::uint32_t>(count_++ & low_bits(bits));
    }
    return generator_ == Generator::kXoshiro
               ? std::exchange(word_, xoshiro_.next_word()) >> (32 - bits)
               : take(bits);
  }

  /// A draw in a single step. `lfsr-overlap` gives its low bits, for a range that is a power of
  /// two. `counter` gives its count, and starts again from 0 when that is out of the range.
  std::uint32_t take_step(std::uint32_t range) {
    if (generator_ == Generator::kCounter) {
      count_ = count_ < range ? count_ : 0;
      return count_++;
    }
    const auto value = static_cast<std::uint32_t>(lfsr_.state() & (range - 1));
    lfsr_.next_bit();
    return value;
  }

 private:
  /// For words, hardware looks only at the four low bits to keep the register from being zero.
  static std::uint64_t lfsr_seed(const RngConfig& config, std::uint64_t seed) {
    return config.draw_bits != 0 && (seed & low_bits(Lfsr::kLeastBits)) == 0 ? seed | 1U : seed;
  }

  void buffer(unsigned count) {
    if (buffered_ < count) {
      buffer_ = (buffer_ << 32U) | xoshiro_.next_word();
      buffered_ += 32;
    }
  }

  Generator generator_;
  Xoshiro xoshiro_;
  Lfsr lfsr_;
  std::uint32_t word_;
  std::uint64_t buffer_ = 0;
  unsigned buffered_ = 0;
  std::uint32_t count_ = 0;
};

}  // namespace dicecache
