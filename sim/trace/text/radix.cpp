#include "sim/trace/text/radix.hpp"

#include <algorithm>

#include "sim/trace/text/line_reader.hpp"
#include "sim/trace/text/numbers.hpp"

namespace dicecache {

void RadixEvidence::add(std::string_view address) {
  constexpr std::uint64_t kAlignment = 4;
  if (!is_decimal(address)) {
    (read_whole_float(address).valid ? has_decimal_point_ : shows_hexadecimal_) = true;
    return;
  }
  const std::uint64_t value = read_number(address, 10).value;
  if (distinct_.size() < kMostCredibleDigitsAlone &&
      std::ranges::find(distinct_, value) == distinct_.end()) {
    distinct_.push_back(value);
    is_aligned_as_decimal_ = is_aligned_as_decimal_ && value % kAlignment == 0;
    is_sectors_as_decimal_ = is_sectors_as_decimal_ && value % kSectorBytes == 0;
    is_aligned_as_hexadecimal_ =
        is_aligned_as_hexadecimal_ && read_number(address, 16).value % kAlignment == 0;
  }
}

bool RadixEvidence::shows_decimal() const {
  // Fewer will do if all are whole words or even sectors, but only as decimal numbers.
  const bool is_aligned = is_aligned_as_decimal_ && !is_aligned_as_hexadecimal_;
  constexpr std::size_t kEnoughSectors = 3;
  const std::size_t if_aligned =
      is_sectors_as_decimal_ ? kEnoughSectors : kMostCredibleDigitsAlone / 2;
  const std::size_t enough = is_aligned ? if_aligned : kMostCredibleDigitsAlone;
  return !shows_hexadecimal_ && (has_decimal_point_ || distinct_.size() >= enough);
}

RadixEvidence weigh_radix(LineParser& parser, std::string_view text) {
  RadixEvidence evidence;
  TextRecords records;
  while (!text.empty() && !evidence.shows_hexadecimal()) {
    const std::string_view line = take_line(text);
    records.clear();
    if (!Fields(line).exhausted() && parser.parse(line, records) == LineStatus::kRecord) {
      for (const TextRecord& record : records) {
        evidence.add(record.address_text);
      }
    }
  }
  return evidence;
}

}  // namespace dicecache
