#pragma once

#include <gmpxx.h>

#include <cstdint>

namespace dicecache {

using Fraction = mpq_class;

/// GMP's own constructor does not reduce, and its arithmetic assumes that someone did.
inline Fraction fraction(std::uint64_t numerator, std::uint64_t denominator = 1) {
  Fraction value(numerator, denominator);
  value.canonicalize();
  return value;
}

}  // namespace dicecache
