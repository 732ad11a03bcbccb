#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/text/line_syntax.hpp"

namespace dicecache {

/// Hexadecimal is not credible for this many distinct numbers without a letter among them.
inline constexpr std::size_t kMostCredibleDigitsAlone = 32;

/// Watches addresses of unknown radix, for a sign of which it is.
class RadixEvidence {
 public:
  void add(std::string_view address);

  /// Whether an address had 0x or a letter.
  bool shows_hexadecimal() const { return shows_hexadecimal_; }
  bool shows_decimal() const;

 private:
  /// Read as decimal; only the first few.
  std::vector<std::uint64_t> distinct_;
  bool shows_hexadecimal_ = false;
  bool has_decimal_point_ = false;
  bool is_aligned_as_decimal_ = true;
  bool is_aligned_as_hexadecimal_ = true;
  bool is_sectors_as_decimal_ = true;
};

/// The evidence in the lines of `text`, as a parser for hexadecimal finds their addresses.
RadixEvidence weigh_radix(LineParser& parser, std::string_view text);

}  // namespace dicecache
