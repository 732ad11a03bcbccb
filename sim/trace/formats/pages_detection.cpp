#include "sim/trace/formats/pages_detection.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "sim/trace/bytes/line_blocks.hpp"
#include "sim/trace/detection.hpp"

namespace dicecache {
namespace {

using PagesVerdict = PagesEvidence::Verdict;
using PageWords = std::vector<std::string_view>;

PageWords words_in(std::string_view line) {
  line = line.substr(0, line.find('#'));
  PageWords words;
  while (!line.empty()) {
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if(line, is_page_separator) - line.begin());
    if (length != 0) {
      words.push_back(line.substr(0, length));
    }
    line.remove_prefix(std::min(length + 1, line.size()));
  }
  return words;
}

bool is_pages_heading(std::string_view field) {
  constexpr std::array<std::string_view, 13> kHeadings{
      "sep=",     "page",   "pages",  "sequence", "reference",   "references", "request",
      "requests", "string", "number", "id",       "page_number", "page_id"};
  return std::ranges::any_of(kHeadings,
                             [&](std::string_view heading) { return is_word(field, heading); });
}

/// A list of addresses read as pages would lose which of them share a line.
bool could_name_a_page(std::string_view word) {
  const bool prefixed = is_word(word.substr(0, 2), "0x");
  const bool long_hex = word.size() >= 4 && read_number(word, 16).valid && !is_decimal(word) &&
                        word.find_first_of("0123456789") != std::string_view::npos;
  const bool long_number = word.size() >= 8 && read_number(word, 16).valid;
  return !prefixed && !long_hex && !long_number && !word.starts_with('-') &&
         std::ranges::all_of(word, is_page_letter);
}

bool fits_a_record_format(std::string_view line) {
  return std::ranges::any_of(text_formats(), [&](const TextFormat& format) {
    TextRecord record;
    return format.parse(line, 16, record) == LineStatus::kRecord && record.kind <= RefKind::kFetch;
  });
}

struct TextShape {
  std::size_t lines = 0;
  std::size_t record_lines = 0;
  std::size_t lines_of_two = 0;
  /// Lines with more words than records usually have fields.
  std::size_t long_lines = 0;
  std::size_t words = 0;
  std::size_t numbers = 0;
  std::size_t longest_word = 0;
  bool all_names = true;

  void add(std::string_view line, const PageWords& line_words) {
    ++lines;
    record_lines += fits_a_record_format(line) ? 1 : 0;
    lines_of_two += line_words.size() == 2 ? 1 : 0;
    long_lines += line_words.size() > 4 ? 1 : 0;
    words += line_words.size();
    for (const std::string_view word : line_words) {
      numbers += is_decimal(word) ? 1 : 0;
      longest_word = std::max(longest_word, word.size());
      all_names = all_names && could_name_a_page(word);
    }
  }

  bool is_mixed() const { return numbers != 0 && numbers != words; }
  bool is_terse() const { return longest_word == 1 && !is_mixed(); }
  bool runs_on() const { return 2 * long_lines >= lines; }
  bool is_one_column() const { return words == lines; }
  bool is_pairs() const { return 2 * lines_of_two > lines; }
};

/// Some lines are records, as "1 2 3 4" is din's write to address 2.
PagesVerdict weigh_against_records(const TextShape& shape) {
  if (!shape.all_names || shape.is_mixed() || shape.is_pairs() || shape.words <= 2 * shape.lines) {
    return PagesVerdict::kRecords;
  }
  const bool all_records = shape.record_lines == shape.lines;
  if (shape.numbers == 0 && all_records && (shape.words <= 3 * shape.lines || !shape.is_terse())) {
    return PagesVerdict::kRecords;
  }
  const bool is_sequence = shape.is_terse() || (shape.lines == 1 && shape.words > 3) ||
                           (!all_records && shape.runs_on()) ||
                           (2 * shape.record_lines < shape.lines && shape.longest_word <= 2);
  return is_sequence ? PagesVerdict::kPagesInDoubt : PagesVerdict::kRecordsInDoubt;
}

PagesVerdict weigh_alone(const TextShape& shape) {
  if (!shape.all_names || shape.words < 2) {
    return PagesVerdict::kUnknown;
  }
  if (shape.is_mixed()) {
    return shape.lines == 1 && shape.runs_on() ? PagesVerdict::kPagesInDoubt
                                               : PagesVerdict::kUnknown;
  }
  const bool is_list = shape.lines == 1 || shape.is_one_column() || shape.runs_on();
  const bool is_short = shape.longest_word <= (shape.numbers == 0 ? 1U : 2U);
  if (shape.is_pairs() && (shape.numbers != 0 || !is_short)) {
    return PagesVerdict::kUnknown;
  }
  if (is_list && is_short) {
    return PagesVerdict::kPages;
  }
  return is_list || is_short ? PagesVerdict::kPagesInDoubt : PagesVerdict::kUnknown;
}

}  // namespace

PagesEvidence weigh_pages(std::string_view text, bool whole) {
  constexpr std::size_t kMostLines = 1024;
  while (!whole && !text.empty() && !is_page_separator(text.back())) {
    text.remove_suffix(1);
  }
  PagesEvidence evidence;
  TextShape shape;
  bool has_record_header = false;
  std::string_view rest = text;
  while (!rest.empty() && shape.lines < kMostLines) {
    const std::string_view line = take_line(rest);
    const PageWords words = words_in(line);
    if (shape.lines == 0 && std::ranges::all_of(words, is_pages_heading)) {
      evidence.header_words += words.size();
    } else if (!words.empty()) {
      has_record_header = has_record_header || (shape.lines == 0 && is_header_row(line));
      shape.add(line, words);
    }
  }
  if (shape.lines == 0 || has_record_header) {
    return evidence;
  }
  const TextFormat* rival = detect_format(text.substr(0, text.size() - rest.size())).format;
  evidence.rival = rival == nullptr ? "" : rival->name;
  evidence.verdict = shape.record_lines != 0 ? weigh_against_records(shape) : weigh_alone(shape);
  if (rival != nullptr && evidence.verdict == PagesVerdict::kUnknown) {
    evidence.verdict = PagesVerdict::kRecords;
  }
  return evidence;
}

}  // namespace dicecache
