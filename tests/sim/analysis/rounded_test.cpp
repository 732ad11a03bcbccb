#include "sim/analysis/expect/rounded.hpp"

#include <gtest/gtest.h>

#include <random>

namespace dicecache::test {
namespace {

void expect_encloses(const Rounded& rounded, const Fraction& exact) {
  EXPECT_LE(Fraction(abs(exact - rounded.value())), Fraction(rounded.error())) << exact.get_d();
}

TEST(Rounded, EnclosesTheFractionThroughRandomSumsProductsAndQuotients) {
  std::mt19937 random(17);
  for (unsigned trial = 0; trial < 50; ++trial) {
    Fraction exact = fraction(1 + (random() % 1000), 1 + (random() % 1000));
    Rounded rounded(exact);
    for (unsigned step = 0; step < 100; ++step) {
      const std::uint64_t whole = 1 + (random() % 99);
      const Fraction other = fraction(random() % 50, 1 + (random() % 50));
      switch (random() % 4) {
        case 0:
          exact += other;
          rounded += Rounded(other);
          break;
        case 1:
          exact *= other;
          rounded = rounded * Rounded(other);
          break;
        case 2:
          exact *= whole;
          rounded = rounded * whole;
          break;
        default:
          exact /= whole;
          rounded = rounded / whole;
      }
      expect_encloses(rounded, exact);
    }
    EXPECT_LT(rounded.error(), (1e-13 * exact.get_d()) + 1e-100);
  }
}

// Each term is under half of the sum's last place, so the value never moves.
TEST(Rounded, CountsTermsThatASumSwallows) {
  constexpr std::uint64_t kTerms = 100'000;
  const Fraction term(0x1.fp-65);
  Rounded sum(1U);
  for (std::uint64_t count = 0; count < kTerms; ++count) {
    sum += Rounded(term);
  }
  expect_encloses(sum, 1 + (term * kTerms));
  EXPECT_LT(sum.error(), 1e-14);
}

TEST(Rounded, CountsAChanceTooSmallForAnyFloatingPointNumber) {
  Fraction exact = 1;
  Rounded rounded(1U);
  for (unsigned step = 0; step < 2000; ++step) {
    exact /= 1000;
    rounded = rounded / 1000;
  }
  EXPECT_EQ(rounded.value(), 0);
  expect_encloses(rounded, exact);
  expect_encloses(Rounded(exact), exact);
  EXPECT_LT(rounded.error(), 1e-100);
}

TEST(Rounded, KeepsTheErrorOfWhatItDroppedWhenThatIsScaledUpAgain) {
  Rounded rounded(1U);
  for (unsigned step = 0; step < 60; ++step) {
    rounded = rounded / 1000;
  }
  for (unsigned step = 0; step < 60; ++step) {
    rounded = rounded * 1000;
  }
  expect_encloses(rounded, 1);
}

}  // namespace
}  // namespace dicecache::test
