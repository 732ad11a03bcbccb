#include "sim/report/format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "hw/base/text.hpp"

namespace dicecache {

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, 1, ',');
  }
  return digits;
}

std::string whole_text(double mean) {
  return with_commas(static_cast<std::uint64_t>(std::round(mean)));
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(number), noun, number == 1 ? "" : "s");
}

std::string listed(std::vector<std::string> items) {
  if (items.size() < 2) {
    return join(items, "");
  }
  const std::string last = items.back();
  items.pop_back();
  return join(items, ", ") + " and " + last;
}

std::string bound_text(double bound) {
  if (bound == 0) {
    return "0";
  }
  std::string text = fmt::format("{:.1e}", bound);
  // Two digits are at least 1% apart, so these steps skip none.
  for (double raised = bound; std::stod(text) <= bound; raised *= 1.005) {
    text = fmt::format("{:.1e}", raised);
  }
  return text;
}

std::string margin_text(double percent, int decimals) {
  return fmt::format("+/-{:.{}f}%", percent == 0 ? 0 : std::max(percent, std::pow(10, -decimals)),
                     decimals);
}

std::string duration_text(double seconds) {
  constexpr double kMostOfAUnit = 100;
  if (seconds < kMostOfAUnit) {
    return fmt::format("{:.0f} s", seconds);
  }
  return seconds / 60 < kMostOfAUnit ? fmt::format("{:.0f} min", seconds / 60)
                                     : fmt::format("{:.1f} h", seconds / 3600);
}

std::string size_text(std::uint64_t bytes) {
  constexpr std::array kUnits{"B", "KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  for (; bytes != 0 && bytes % 1024 == 0 && unit + 1 < kUnits.size(); ++unit) {
    bytes /= 1024;
  }
  return fmt::format("{} {}", bytes, kUnits.at(unit));
}

std::string shape_text(const CacheConfig& cache) {
  return fmt::format("{} cache ({} x {} x {})", size_text(cache.size_bytes()),
                     counted(cache.sets, "set"), counted(cache.ways, "way"),
                     size_text(cache.line_bytes));
}

std::string draw_bits_text(unsigned draw_bits) {
  return draw_bits == 0 ? "" : ", " + counted(draw_bits, "bit") + " a draw";
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || byte == 0x7f) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += letter;
    }
  }
  return shown;
}

}  // namespace dicecache
