#include <gtest/gtest.h>

#include <cstdint>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/rng/sampler.hpp"

namespace dicecache {
namespace {

/// A linear map over GF(2), by the images of the unit vectors.
using BitMatrix = std::vector<std::uint64_t>;

std::uint64_t image(const BitMatrix& matrix, std::uint64_t state) {
  std::uint64_t sum = 0;
  for (; state != 0; state &= state - 1) {
    sum ^= matrix[lowest_one(state)];
  }
  return sum;
}

BitMatrix one_step(unsigned bits) {
  BitMatrix step;
  for (unsigned index = 0; index < bits; ++index) {
    Lfsr lfsr(bits, bit(index));
    lfsr.next_bit();
    step.push_back(lfsr.state());
  }
  return step;
}

/// Those of 2^bits - 1. One that first divides 2^order - 1 is 1 more than a multiple of that order.
std::vector<std::uint64_t> primes_of_period(unsigned bits) {
  std::vector<std::uint64_t> primes;
  for (unsigned order = 2; order <= bits; ++order) {
    std::uint64_t rest = bits % order == 0 ? low_bits(order) : 1;
    const auto divide_out = [&](std::uint64_t prime) {
      while (rest % prime == 0) {
        rest /= prime;
      }
    };
    for (const std::uint64_t prime : primes) {
      divide_out(prime);
    }
    for (std::uint64_t tried = order + 1; tried * tried <= rest; tried += order) {
      if (rest % tried == 0) {
        divide_out(primes.emplace_back(tried));
      }
    }
    if (rest > 1) {
      primes.push_back(rest);
    }
  }
  return primes;
}

TEST(Lfsr, HasTheFullPeriodAtEveryWidth) {
  ASSERT_EQ(primes_of_period(32), (std::vector<std::uint64_t>{3, 5, 17, 257, 65537}));
  for (unsigned bits = 4; bits <= 64; ++bits) {
    std::vector<BitMatrix> jumps = {one_step(bits)};
    while (jumps.size() < bits) {
      BitMatrix twice = jumps.back();
      for (std::uint64_t& column : twice) {
        column = image(jumps.back(), column);
      }
      jumps.push_back(twice);
    }
    const auto after = [&](std::uint64_t steps) {
      std::uint64_t state = 1;
      for (; steps != 0; steps &= steps - 1) {
        state = image(jumps[lowest_one(steps)], state);
      }
      return state;
    };
    Lfsr stepped(bits, 1);
    for (unsigned step = 0; step < 1000; ++step) {
      stepped.next_bit();
    }
    EXPECT_EQ(after(1000 % low_bits(bits)), stepped.state()) << bits;
    EXPECT_EQ(after(low_bits(bits)), 1U) << bits;
    for (const std::uint64_t prime : primes_of_period(bits)) {
      EXPECT_NE(after(low_bits(bits) / prime), 1U) << bits << " bits, " << prime;
    }
  }
}

// Lockstep tries only a few widths.
TEST(Lfsr, HasTheTapsOfTheRtlAtEveryWidth) {
  std::map<std::string, std::uint64_t> in_rtl;
  std::ifstream source(DICECACHE_SOURCE_DIR "/rtl/rng/dc_lfsr.sv");
  const std::string marker = ": taps = 64'h";
  for (std::string line; std::getline(source, line);) {
    if (const std::size_t place = line.find(marker); place != std::string::npos) {
      std::istringstream labels(line.substr(0, place));
      for (std::string label; std::getline(labels >> std::ws, label, ',');) {
        in_rtl[label] = std::stoull(line.substr(place + marker.size()), nullptr, 16);
      }
    }
  }
  for (unsigned bits = 4; bits <= 64; ++bits) {
    const BitMatrix step = one_step(bits);
    std::uint64_t taps = 0;
    for (unsigned index = 0; index < bits; ++index) {
      taps |= has_bit(step[index], bits - 1) ? bit(index) : 0;
    }
    const std::string label = std::to_string(bits);
    EXPECT_EQ(in_rtl.at(in_rtl.contains(label) ? label : "default"), taps) << bits;
  }
}

Sampler sampler_of(const char* generator, unsigned draw_bits, std::uint64_t seed = 1) {
  RngConfig config = RngConfig::parse(generator);
  config.draw_bits = draw_bits;
  return {config, seed};
}

std::string digits_drawn(Sampler sampler, std::uint32_t range, unsigned count) {
  std::string digits;
  while (digits.size() < count) {
    digits += std::to_string(sampler.draw(range));
  }
  return digits;
}

TEST(Words, AreScaledToTheRange) {
  EXPECT_EQ(digits_drawn(sampler_of("counter", 3), 3, 10), "0001112200");
  EXPECT_EQ(digits_drawn(sampler_of("counter", 2), 6, 6), "013401");
  EXPECT_EQ(scale_word(0xffffffffU, 32, Dice::kMaxRange), Dice::kMaxRange - 1);
}

TEST(Words, AreAnLfsrsNextBits) {
  // By s[n + 4] = s[n] + s[n + 1], the stream is 100 010 011 010 111.
  EXPECT_EQ(digits_drawn(sampler_of("lfsr:bits=4", 3), 8, 7), "4232742");
}

TEST(Words, AreTheTopsOfTheSeedAndThenOfXoshirosOutputs) {
  constexpr std::uint64_t kSeed = 0xabcdef0123456789U;
  Sampler sampler = sampler_of("xoshiro", 12, kSeed);
  Xoshiro outputs = Xoshiro::from_seed(kSeed);
  EXPECT_EQ(sampler.draw(4096), 0xabcU);
  for (int turn = 0; turn < 9; ++turn) {
    EXPECT_EQ(sampler.draw(4096), outputs.next_word() >> 20U);
  }
}

TEST(Words, AreCountedWholeAndOnlyADrawOfOneValueIsFree) {
  Sampler sampler = sampler_of("xoshiro", 5);
  sampler.draw(1);
  EXPECT_EQ(sampler.random_bits(), 0U);
  sampler.pick(1);
  sampler.draw(2);
  sampler.toss({2, true});
  sampler.draw(1024);
  EXPECT_EQ(sampler.random_bits(), 4U * 5);
  // The last draw has no more entropy than its word.
  EXPECT_EQ(sampler.entropy_bits(), 0 + 1 + 1 + 5);
}

TEST(Words, MustFitTheGenerator) {
  EXPECT_NO_THROW((RngConfig{Generator::kLfsr, 8, 8}.validate()));
  EXPECT_THROW((RngConfig{Generator::kLfsr, 8, 9}.validate()), InputError);
  EXPECT_THROW((RngConfig{Generator::kLfsrOverlap, 8, 3}.validate()), InputError);
  EXPECT_THROW((RngConfig{Generator::kXoshiro, 32, 33}.validate()), InputError);
}

TEST(Counter, WithoutWordsTakesEachValueInTurn) {
  EXPECT_EQ(digits_drawn(sampler_of("counter", 0), 3, 7), "0120120");
}

}  // namespace
}  // namespace dicecache
