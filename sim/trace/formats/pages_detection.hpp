#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dicecache {

/// What the start of a text says about its being a `pages` sequence.
struct PagesEvidence {
  enum class Verdict : std::uint8_t {
    kRecords,         // for a format with one record a line to read or refuse
    kRecordsInDoubt,  // likewise, but it could be a sequence
    kUnknown,         // neither
    kPagesInDoubt,
    kPages,
  };

  Verdict verdict = Verdict::kRecords;
  /// A format that some of the lines fit, if any.
  std::string_view rival;
  /// How many of the first words are a header row or Excel's "sep=", and no pages.
  std::size_t header_words = 0;
};

/// `text` is decoded, and may stop anywhere unless it is `whole`.
PagesEvidence weigh_pages(std::string_view text, bool whole);

/// Letters, digits, _, - and '. Other signs are refused, or "3." would be another page than "3".
constexpr bool is_page_letter(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  if (byte >= 0x80) {
    // In UTF-8 these three start the wide spaces, the punctuation and the byte-order mark.
    return byte != 0xc2 && byte != 0xe2 && byte != 0xef;
  }
  return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z') || letter == '_' || letter == '-' || letter == '\'';
}

constexpr bool is_page_separator(char letter) {
  return std::string_view(" \n,;\t\v\f\"\x1a").find(letter) != std::string_view::npos;
}

}  // namespace dicecache
