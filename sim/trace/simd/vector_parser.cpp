#include "sim/trace/simd/vector_parser.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "hw/base/bits.hpp"

namespace dicecache {

VectorParser::VectorParser(const VectorLayout& layout, unsigned radix, unsigned address_bits)
    : radix_(radix) {
  clean_.last_address = low_bits(address_bits);
  clean_.address_mask = layout.address_mask;
  clean_.sized = layout.size_radix.has_value();
  clean_.size_radix = std::min(layout.size_radix.value_or(16), radix);
  for (std::size_t byte = 0; byte < clean_.size_digits.size(); ++byte) {
    const auto letter = static_cast<char>(byte);
    const FieldNumber digit = read_number({&letter, 1}, clean_.size_radix);
    clean_.size_digits[byte] =
        digit.valid ? static_cast<std::uint8_t>(digit.value) : CleanLines::kForeign;
  }
  clean_.size_digits[' '] = clean_.size_digits['\t'] = clean_.size_digits[','] =
      CleanLines::kSeparator;
}

void VectorParser::learn(std::string_view line, const TextRecord& record, unsigned references) {
  const std::string_view address = record.address_text;
  const auto operation_bytes = static_cast<std::size_t>(address.data() - line.data());
  const bool prefixed = address.size() > 2 && lower_letter(address[1]) == 'x';
  const std::string_view head = line.substr(0, operation_bytes + (prefixed ? 2 : 0));
  const bool address_first = Fields(line).next().data() == address.data();
  // A quote changes how the rest of the line is cut into fields.
  if (address_first || record.kind > RefKind::kFetch || head.size() > LineHead::kMaxBytes ||
      head.find('"') != std::string_view::npos || (radix_ != 16 && !prefixed) ||
      address.find(' ') != std::string_view::npos) {
    return;
  }
  std::uint64_t text = 0;
  std::memcpy(&text, head.data(), head.size());
  const std::uint64_t meaning = (clean_.sized ? 0 : record.size) |
                                (static_cast<std::uint64_t>(record.kind) << LineHead::kKindShift) |
                                (std::uint64_t{references} << LineHead::kReferencesShift);
  const std::uint64_t mask = low_bits(8 * static_cast<unsigned>(head.size()));
  clean_.heads[LineHead::slot(text)] = {text, mask, meaning, head.size()};
  clean_.one_each = clean_.one_each && references == 1;
  clean_.drops_fetches =
      clean_.drops_fetches || (references == 0 && record.kind == RefKind::kFetch);
  if (!clean_.sized && head.size() == 2 && head[1] == ' ') {
    const auto letter = static_cast<std::uint8_t>(head[0] ^ '0');
    const std::size_t index = letter & 0xfU;
    clean_.brief.letters[index] = letter;
    clean_.brief.kinds[index] = static_cast<std::uint8_t>(record.kind);
    clean_.brief.size = static_cast<std::uint32_t>(record.size);
  }
}

Scanned VectorParser::scan_now(std::string_view text, Reference* out, std::size_t wanted) {
  const Scanned scanned = scan_clean_lines(clean_, text, out, wanted);
  if (scanned.lines >= kShortRun) {
    next_pause_ = 0;
  } else {
    pause_ = next_pause_;
    next_pause_ = std::min((2 * next_pause_) + 1, kLongestPause);
  }
  return scanned;
}

}  // namespace dicecache
