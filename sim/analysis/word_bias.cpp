#include "sim/analysis/word_bias.hpp"

#include <algorithm>

#include "hw/base/bits.hpp"

namespace dicecache {
namespace {

/// The likeliest value's chance over a fair one's, times 2^bits. Value 0 is such a value.
std::uint64_t greatest_share(std::uint32_t range, unsigned bits) {
  return range * words_for_value(0, range, bits);
}

}  // namespace

std::uint64_t words_for_value(std::uint32_t value, std::uint32_t range, unsigned bits) {
  const auto first_word = [&](std::uint64_t of) { return ((of << bits) + range - 1) / range; };
  return first_word(std::uint64_t{value} + 1) - first_word(value);
}

WordBias bias_of_retries(std::uint32_t range, unsigned bits) {
  const std::uint64_t fewest = bit(bits) / range;
  return fewest == 0 ? WordBias{.starves = true}
                     : WordBias{.factor = fraction(bit(bits), range * fewest)};
}

std::optional<WordBias> bias_of_weights(unsigned ways, std::uint64_t greatest_cost, unsigned bits) {
  const std::uint64_t slack = ways * greatest_cost;
  if (slack >= bit(bits)) {
    return std::nullopt;
  }
  return WordBias{.factor = fraction(bit(bits) + slack, bit(bits) - slack)};
}

// In floating point, since a wide cache has millions of factors. Each of them is exact.
WordBias bias_of_each_range(std::uint32_t most, unsigned bits) {
  constexpr long double kOverRounding = 1 + 0x1p-30L;
  // No ratio is of use beyond this, and it keeps the product finite.
  constexpr long double kUseless = 0x1p500L;
  long double product = 1;
  for (std::uint32_t range = 3; range <= most && product < kUseless; ++range) {
    product *=
        static_cast<long double>(greatest_share(range, bits)) / static_cast<long double>(bit(bits));
  }
  return {.factor = most < 3 ? 1 : static_cast<double>(product * kOverRounding)};
}

std::optional<WordBias> bias_of_ranks(unsigned lines, unsigned bits, unsigned most) {
  std::uint64_t share = 0;
  for (std::uint32_t range = 1; range <= lines; ++range) {
    share = std::max(share, greatest_share(range, bits));
  }
  const Fraction of_one_draw = fraction(share, bit(bits));
  const Fraction room = lines - (of_one_draw * (lines - 1));
  if (room <= 0) {
    return std::nullopt;
  }
  Fraction of_all_chains = 1;
  for (unsigned chain = 0; chain < lines; ++chain) {
    of_all_chains *= of_one_draw / room;
  }
  const Fraction factor = 1 + (lines * (of_all_chains - 1));
  return factor <= most ? std::optional(WordBias{.factor = factor}) : std::nullopt;
}

}  // namespace dicecache
