#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/text_decoding.hpp"
#include "sim/trace/collecting/reference_collector.hpp"
#include "sim/trace/columns/column_names.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/detection.hpp"
#include "sim/trace/text/line_reader.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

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

enum class PagesVerdict : std::uint8_t {
  kRecords,         // for a format with one record a line to read or refuse
  kRecordsInDoubt,  // likewise, but it could be a sequence
  kUnknown,         // neither
  kPagesInDoubt,
  kPages,
};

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
  return std::ranges::any_of(trace_formats(), [&](const TraceFormat& format) {
    const auto record =
        format.lines() == nullptr ? std::nullopt : first_record(*format.lines(), {}, line);
    return record && record->operation_at != nullptr && record->kind <= RefKind::kFetch;
  });
}

/// A few words of a sequence may happen to be the names of columns.
bool is_record_header(std::string_view line, const PageWords& words) {
  const auto unknown = std::ranges::count(words, ColumnRole::kUnknown, role_of_name);
  return is_header_row(line) && (words.size() <= 4 || 2 * unknown <= std::ssize(words));
}

struct TextShape {
  std::size_t lines = 0;
  std::size_t record_lines = 0;
  std::size_t lines_of_two = 0;
  /// Lines with more words than records usually have fields.
  std::size_t long_lines = 0;
  std::size_t widest_line = 0;
  std::size_t words = 0;
  std::size_t numbers = 0;
  std::size_t longest_word = 0;
  bool all_names = true;

  void add(std::string_view line, const PageWords& line_words) {
    ++lines;
    record_lines += fits_a_record_format(line) ? 1 : 0;
    lines_of_two += line_words.size() == 2 ? 1 : 0;
    long_lines += line_words.size() > 4 ? 1 : 0;
    widest_line = std::max(widest_line, line_words.size());
    words += line_words.size();
    for (const std::string_view word : line_words) {
      numbers += is_decimal(word) ? 1 : 0;
      longest_word = std::max(longest_word, word.size());
      all_names = all_names && could_name_a_page(word);
    }
  }

  bool is_mixed() const { return numbers != 0 && numbers != words; }
  bool is_terse() const { return longest_word == 1 && !is_mixed(); }
  bool is_table() const { return lines > 2 && words == lines * widest_line && longest_word > 3; }
  bool runs_on() const { return 2 * long_lines >= lines && !is_table(); }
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

/// Removes the rows of headings, or Excel's "sep=", from the start. Returns their words' number.
std::size_t take_headings(std::string_view& text) {
  std::size_t count = 0;
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    const PageWords words = words_in(take_line(rest));
    if (!std::ranges::all_of(words, is_pages_heading)) {
      break;
    }
    count += words.size();
  }
  return count;
}

std::string_view whole_words(const TextStart& start) {
  std::string_view text = start.text;
  while (!start.is_whole && !text.empty() && !is_page_separator(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

TextClaim recognise_pages(const TextStart& start) {
  constexpr std::size_t kMostLines = 1024;
  const std::string_view text = whole_words(start);
  std::string_view rest = text;
  take_headings(rest);
  TextShape shape;
  for (const std::string_view line : sample_lines(rest, kMostLines)) {
    const PageWords words = words_in(line);
    if (shape.lines == 0 && is_record_header(line, words)) {
      return {};
    }
    shape.add(line, words);
  }
  if (shape.lines == 0) {
    return {};
  }
  const PagesVerdict verdict =
      shape.record_lines != 0 ? weigh_against_records(shape) : weigh_alone(shape);
  if (verdict == PagesVerdict::kRecords || !shape.all_names) {
    return {};
  }
  const std::vector<std::string_view> sample = sample_lines(text, kMostLines);
  const Detection records = detect_line_format({.sample = sample}, trace_formats());
  const bool fits_another = records.fitting.size() == sample.size();
  if (verdict == PagesVerdict::kUnknown) {
    return {.advice =
                records.format != nullptr ? "" : "for a sequence of names, give --format pages"};
  }
  if (verdict == PagesVerdict::kRecordsInDoubt) {
    return {.remark =
                "it also fits pages, where each word names a line; --format pages reads it so"};
  }
  if (verdict == PagesVerdict::kPages && !fits_another) {
    return {.claimed = true};
  }
  return {.claimed = true,
          .remark =
              "read as pages, where each word or number names a line and none is an address; "
              "--format pages confirms it, and " +
              (fits_another ? fmt::format("--format {} reads each line as {}", records.format->name,
                                          records.format->usage)
                            : "--columns reads a table of references")};
}

/// 7, 07 and 0x7 are one page. `name` is in lower case.
void drop_number_prefix(std::string& name) {
  if (name.starts_with("0x") && read_number(name, 16).valid) {
    name.erase(0, 2);
  } else if (!is_decimal(name)) {
    return;
  }
  name.erase(0, std::min(name.find_first_not_of('0'), name.size() - 1));
}

/// The n-th distinct name is a one-byte read at the start of the n-th line of memory.
class PagesTrace final : public CollectedTrace {
 public:
  PagesTrace(std::unique_ptr<ByteSource> bytes, std::size_t header_words,
             const SourceOptions& options, const CacheConfig& cache)
      : CollectedTrace(options, cache),
        text_(decode_text(std::move(bytes), name())),
        header_words_(header_words),
        line_bytes_(cache.line_bytes),
        buffer_(kBlockBytes) {}

  Batch next() override {
    collector().clear();
    while (collector().size() == 0 && !ended_) {
      const std::size_t size = text_->read_fully(buffer_);
      for (std::size_t place = 0; place < size && !collector().has_ended(); ++place) {
        take(buffer_[place]);
      }
      ended_ = size < buffer_.size() || collector().has_ended();
      if (ended_) {
        end_word();
        collector().finish(name(), "it needs a word or a number for each request");
      }
    }
    return collector().batch();
  }

 private:
  static constexpr std::size_t kBlockBytes = 16384;
  // Together these keep the table of names well under 1 GiB.
  static constexpr std::size_t kLongestName = 64;
  static constexpr std::size_t kMostPages = std::size_t{1} << 22U;

  std::optional<double> fraction_of_file() const override { return text_->fraction_read(); }

  void take(char letter) {
    const bool after_return = std::exchange(after_return_, letter == '\r');
    if (letter == '\n' || letter == '\r') {
      end_word();
      comment_.clear();
      line_number_ += letter == '\n' && after_return ? 0 : 1;
    } else if (letter == '\0') {
      reject("\\x00 is binary data; a sequence of pages is text");
    } else if (!comment_.empty()) {
      take_comment(letter);
    } else if (letter == '#' || is_page_separator(letter)) {
      end_word();
      comment_.assign(letter == '#' ? 1 : 0, '#');
    } else if (word_.size() == kLongestName) {
      reject(fmt::format("a page's name is over the limit of {} bytes; put spaces between names",
                         kLongestName));
    } else {
      word_ += lower_letter(letter);
    }
  }

  /// A spreadsheet's error would pass for a comment, and hide the rest of its row.
  void take_comment(char letter) {
    constexpr std::size_t kLongestErrorCell = 7;
    if (comment_.size() == kLongestErrorCell) {
      return;
    }
    comment_ += letter;
    if (std::ranges::find(kErrorCells, comment_) != kErrorCells.end()) {
      word_ = comment_;
      reject("this is a spreadsheet's error; put a page's name in its cell");
    }
  }

  void end_word() {
    // Files joined with cat keep their marks.
    if (word_.starts_with(kUtf8Mark)) {
      word_.erase(0, kUtf8Mark.size());
    }
    if (word_.empty()) {
      return;
    }
    if (header_words_ != 0) {
      --header_words_;
    } else {
      request();
    }
    word_.clear();
  }

  void request() {
    if (!std::ranges::all_of(word_, is_page_letter)) {
      reject("a page's name has only letters, digits, _, - and '; a remark needs # before it");
    }
    drop_number_prefix(word_);
    const std::uint64_t page = pages_.try_emplace(word_, pages_.size()).first->second;
    if (page == kMostPages) {
      reject(fmt::format("this is over the limit of {} distinct pages; write addresses, as rw does",
                         kMostPages));
    }
    const RawReference reference{.address = page * line_bytes_};
    if (const auto verdict = collector().add(reference); verdict > Admission::kFiltered) {
      reject(collector().explain(verdict, reference));
    }
  }

  [[noreturn]] void reject(const std::string& reason) const {
    throw InputError(
        fmt::format("{}: line {}: found {}: {}", name(), line_number_, quote(word_), reason));
  }

  std::unique_ptr<ByteSource> text_;
  std::size_t header_words_;
  std::uint64_t line_bytes_;
  std::vector<char> buffer_;
  std::string word_;
  /// The start of the comment in hand, if any.
  std::string comment_;
  std::unordered_map<std::string, std::uint64_t> pages_;
  std::uint64_t line_number_ = 1;
  bool after_return_ = false;
  bool ended_ = false;
};

std::unique_ptr<ReferenceSource> open_pages(std::unique_ptr<ByteSource> bytes,
                                            const TextStart& start, const SourceOptions& options,
                                            const CacheConfig& cache) {
  std::string_view text = whole_words(start);
  return std::make_unique<PagesTrace>(std::move(bytes), take_headings(text), options, cache);
}

class PagesEncoder {
 public:
  explicit PagesEncoder(std::uint32_t line_bytes) : line_bits_(std::countr_zero(line_bytes)) {}

  void put(const Reference& reference, EncodedBytes& out) {
    if (maintenance_.count_if(!reference.is_access())) {
      return;
    }
    fetches_.count_if(reference.kind == RefKind::kFetch);
    writes_.count_if(reference.kind == RefKind::kWrite);
    const std::uint64_t first = reference.address >> line_bits_;
    const std::uint64_t further = (reference.last_byte() >> line_bits_) - first;
    sizes_.count_if(reference.size != 1 || first << line_bits_ != reference.address);
    in_order_ = in_order_ && first <= next_new_page_;
    next_new_page_ = std::max(next_new_page_, first + further + 1);
    order_.count_if(!in_order_);
    for (std::uint64_t step = 0; step <= further; ++step) {
      out.decimal(first + step);
      out.text("\n");
    }
  }

  std::vector<TraceLoss> losses() const {
    return {fetches_, writes_, maintenance_, sizes_, order_};
  }

 private:
  int line_bits_;
  /// While pages first appear as 0, 1, 2 and so on, a reader puts them back where they were.
  bool in_order_ = true;
  std::uint64_t next_new_page_ = 0;
  TraceLoss fetches_ = kFetchesBecomeReads;
  TraceLoss writes_{.what = "writes", .outcome = "turned from write to read"};
  TraceLoss maintenance_ = kMaintenanceIsDropped;
  TraceLoss sizes_{.what = "sizes and offsets in a line",
                   .outcome = "became one page for each line touched"};
  TraceLoss order_{.what = "addresses",
                   .outcome = "may fall in other sets, as pages are placed in order of first use"};
};

}  // namespace

TraceFormat pages_format() {
  return {.name = "pages",
          .usage = "NAME NAME ...",
          .summary = "Words or numbers, as papers write sequences; each distinct one is a line",
          .example = "7, 0, 1, 2, 0, 3\n",
          .syntax = FreeTextSyntax{.recognise = recognise_pages, .open = open_pages},
          .depends_on_line_size = true,
          .open_writer = open_encoding<PagesEncoder>,
          // Numbers alone can look like addresses.
          .may_escape_detection = true};
}

}  // namespace dicecache
