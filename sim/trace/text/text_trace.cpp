#include "sim/trace/text/text_trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/line_blocks.hpp"
#include "sim/trace/bytes/text_decoding.hpp"
#include "sim/trace/collecting/reference_collector.hpp"
#include "sim/trace/simd/vector_parser.hpp"
#include "sim/trace/text/detection.hpp"
#include "sim/trace/text/header_row.hpp"

namespace dicecache {
namespace {

std::string known_records(std::span<const TraceFormat> formats) {
  std::vector<std::string> records;
  for (const TraceFormat& format : formats) {
    if (format.lines() != nullptr) {
      records.push_back(fmt::format("{} ({})", format.name, format.usage));
    }
  }
  return "each line should be a record of " + join(records, ", ");
}

std::string_view describe_fault(LineStatus status) {
  switch (status) {
    case LineStatus::kBadOperation:
      return "the operation is missing or unknown (a title or a remark needs # before it)";
    case LineStatus::kBadAddress:
      return "the address is missing or malformed";
    case LineStatus::kBadSize:
      return "the size is missing or malformed";
    default:
      return "it has a field too many";
  }
}

/// Which field of `line` starts at `field`, counting from 0.
std::size_t column_of(std::string_view field, std::string_view line) {
  std::size_t column = 0;
  for (Fields fields(line); !fields.exhausted() && fields.next().data() != field.data();) {
    ++column;
  }
  return column;
}

class TextTrace final : public CollectedTrace {
 public:
  TextTrace(std::unique_ptr<ByteSource> bytes, const SourceOptions& options,
            const CacheConfig& cache, Notice notice, const TextProbe& probe)
      : CollectedTrace(options, cache),
        name_(trace_name(options.trace)),
        formats_(probe.formats),
        format_(options.format.empty() ? nullptr : &find_format(options.format, formats_)),
        detected_(format_ == nullptr),
        radix_(options.radix.value_or(16)),
        notice_(std::move(notice)),
        blocks_(decode_text(std::move(bytes), name_), probe.block_bytes),
        vector_lines_(probe.vector_lines) {
    skip_to_first_record();
    if (detected_) {
      detect();
    }
    if (radix_ != 16 && !syntax().takes_radix) {
      throw InputError(fmt::format("{}: {} addresses are always hexadecimal; leave out --radix",
                                   name_, format_->name));
    }
    check_column_order();
    radix_in_doubt_ = syntax().takes_radix && !options.radix;
    parser_ = syntax().open_parser(context());
    if (const std::optional<VectorLayout>& layout = syntax().vector;
        layout && !options.plain_parser) {
      vector_ = std::make_unique<VectorParser>(*layout, radix_, cache.address_bits);
    }
  }

  const TraceFormat& format() const { return *format_; }

  Batch next() override {
    collector().clear();
    while (collector().size() < kBatchReferences && !collector().has_ended() && next_line()) {
      parse_line();
      take_clean_lines();
    }
    if (collector().size() == 0) {
      finish();
    }
    return collector().batch();
  }

 private:
  /// Few enough that a batch is still in the first-level cache when the engine reads it.
  static constexpr std::size_t kBatchReferences = 768;

  const LineSyntax& syntax() const { return std::get<LineSyntax>(format_->syntax); }
  LineContext context() const { return {.radix = radix_, .header = header_}; }

  std::optional<double> fraction_of_file() const override { return blocks_.fraction_read(); }

  void take_clean_lines() {
    if (!vector_ || block_.empty() || collector().size() >= kBatchReferences) {
      return;
    }
    const std::size_t wanted = kBatchReferences - collector().size();
    Reference* const room = collector().room_for_accesses(wanted + kScanSlack);
    if (room == nullptr) {
      return;
    }
    const Scanned scanned = vector_->scan(block_, room, wanted);
    block_.remove_prefix(scanned.bytes);
    line_number_ += scanned.lines;
    if (collector().keeps_program_counters()) {
      collector().take_unfiltered(scanned.references, scanned.fetches);
    } else {
      collector().take_filtered(scanned.references, scanned.fetches);
    }
    if (vector_lines_ != nullptr) {
      *vector_lines_ += scanned.lines;
    }
  }

  /// Moves to the next line that is neither blank nor a comment.
  bool next_line() {
    while (!block_.empty() || next_block()) {
      bool has_zero = false;
      line_ = take_line(block_, [&](std::size_t place) { has_zero |= place < kMaxTextLineBytes; });
      ++line_number_;
      // A crash can leave a run of zeros in place of records, even in a line's ignored rest.
      if (has_zero) {
        throw InputError(fmt::format(
            "{}: line {}: found binary data (a zero byte); a trace is text, one record a line",
            name_, line_number_));
      }
      if (line_.size() > kMaxTextLineBytes) {
        reject("the line is over the limit of 1 MiB; put each record on a line of its own");
      }
      // Files joined with cat keep their marks.
      if (line_.starts_with(kUtf8Mark)) {
        line_.remove_prefix(kUtf8Mark.size());
      }
      if (!Fields(line_).exhausted()) {
        return true;
      }
    }
    return false;
  }

  bool next_block() {
    block_ = blocks_.next();
    return !block_.empty();
  }

  void skip_to_first_record() {
    bool found = next_line();
    // Excel's way to name the delimiter.
    if (found && is_word(Fields(line_).next(), "sep=")) {
      found = next_line();
    }
    if (found && is_header_row(line_)) {
      header_ = line_;
      found = next_line();
    }
    if (!found) {
      collector().finish(name_, known_records(formats_));
    }
    // Put the line back: it lies just before the rest of the block.
    block_ = std::string_view(&line_.front(), block_.data() + block_.size());
    --line_number_;
  }

  void detect() {
    const Detection detection = detect_line_format(block_, header_, formats_);
    if (detection.format == nullptr) {
      next_line();
      reject("this fits no known format; " + known_records(formats_) + ", or a # comment");
    }
    if (detection.undecided) {
      refuse_tie(name_, *detection.format, *detection.rival);
    }
    format_ = detection.format;
    if (const TraceFormat* decimal = decimal_reading()) {
      format_ = decimal;
    } else if (detection.rival != nullptr) {
      remark(fmt::format(
          "read as {0} ({1}), but it also fits {2}; --format {0} or --format {2} decides",
          format_->name, format_->usage, detection.rival->name));
    }
  }

  /// The format that --radix 10 points to in place of the detected one, if any.
  const TraceFormat* decimal_reading() const {
    if (radix_ == 16 || syntax().if_decimal.empty()) {
      return nullptr;
    }
    const TraceFormat& decimal = find_format(syntax().if_decimal, formats_);
    return first_record(std::get<LineSyntax>(decimal.syntax), context(), line_) ? &decimal
                                                                                : nullptr;
  }

  /// Fields go by position, so "op,size,address" would be read with sizes for addresses.
  void check_column_order() {
    const std::optional<std::size_t> named = address_column(header_, line_);
    const std::optional<TextRecord> record = first_record(syntax(), context(), line_);
    if (!named || !record) {
      return;
    }
    if (const std::size_t column = column_of(record->address_text, line_); column != *named) {
      next_line();
      reject(
          fmt::format("the header has the address in column {}, but {} has it in column {}; "
                      "reorder the columns as {}",
                      *named + 1, format_->name, column + 1, format_->usage));
    }
  }

  void parse_line() {
    records_.clear();
    const LineStatus status = parser_->parse(line_, records_);
    if (status == LineStatus::kRecord) {
      if (records_.size() > kMostRecordsInLine) {
        reject(fmt::format("the line is over the limit of {} references", kMostRecordsInLine));
      }
      for (const TextRecord& record : records_) {
        admit(record);
      }
    } else if (status != LineStatus::kNoRecord) {
      reject_record(status);
    }
  }

  void admit(const TextRecord& record) {
    radix_in_doubt_ = radix_in_doubt_ && is_decimal(record.address_text);
    if (record.address.too_wide) {
      reject(fmt::format("the address is wider than the limit of 64 bits{}",
                         radix_in_doubt_ ? kRadixHint : ""));
    }
    RawReference reference{
        .address = record.address.value, .size = record.size, .kind = record.kind};
    const ReferenceGate::Verdict verdict = collector().add(reference);
    if (verdict > ReferenceGate::Verdict::kFiltered) {
      reject(fmt::format("{}{}", collector().explain(verdict, reference),
                         radix_in_doubt_ ? kRadixHint : ""));
    }
    if (record.modifies && verdict == ReferenceGate::Verdict::kPass) {
      reference.kind = RefKind::kWrite;
      collector().add(reference);
    }
    // A fetch that the filter drops still gives later references their program counter.
    const bool is_kept =
        verdict == ReferenceGate::Verdict::kPass || collector().keeps_program_counters();
    const unsigned references = record.modifies ? 2 : 1;
    teach(record, is_kept ? references : 0);
  }

  /// The vector parser keeps no tallies, so it starts only when finish() has no more use for any.
  void teach(const TextRecord& record, unsigned references) {
    if (vector_ && vector_->attentive() && !radix_in_doubt_ && records_.size() == 1) {
      vector_->learn(line_, record, references);
    }
  }

  void finish() {
    collector().finish(name_, std::string(syntax().if_empty));
    if (std::exchange(radix_in_doubt_, false)) {
      remark(
          "no address has 0x or a letter; they were read as hexadecimal (radix 16), and "
          "--radix 10 reads them as decimal");
    }
  }

  void remark(const std::string& text) const {
    if (notice_) {
      notice_(name_ + ": " + text);
    }
  }

  [[noreturn]] void reject_record(LineStatus status) const {
    const bool unterminated = block_.empty() && line_.data() + line_.size() == block_.data();
    reject(fmt::format("{}{}; a record of {} is {}{}{}", describe_fault(status),
                       unterminated ? ", so the file may be cut short" : "", format_->name,
                       format_->usage, radix_ == 16 ? "" : ", with decimal addresses (--radix 10)",
                       detected_ ? " (the format was detected; --format overrides it)" : ""));
  }

  [[noreturn]] void reject(const std::string& reason) const {
    throw InputError(
        fmt::format("{}: line {}: found {}: {}", name_, line_number_, quote(line_), reason));
  }

  static constexpr std::string_view kRadixHint = "; if addresses are decimal, use --radix 10";

  std::string name_;
  std::span<const TraceFormat> formats_;
  const TraceFormat* format_;
  bool detected_;
  unsigned radix_;
  /// True while every address so far could also be decimal, and the user has not said.
  bool radix_in_doubt_ = false;
  std::string header_;
  std::unique_ptr<LineParser> parser_;
  TextRecords records_;
  Notice notice_;
  LineBlocks blocks_;
  std::string_view block_;
  std::string_view line_;
  std::uint64_t line_number_ = 0;
  std::unique_ptr<VectorParser> vector_;
  std::uint64_t* vector_lines_;
};

}  // namespace

OpenedSource open_text_trace(std::unique_ptr<ByteSource> bytes, const SourceOptions& options,
                             const CacheConfig& cache, Notice notice, const TextProbe& probe) {
  auto trace =
      std::make_unique<TextTrace>(std::move(bytes), options, cache, std::move(notice), probe);
  std::string format(trace->format().name);
  return {std::move(trace), std::move(format), std::nullopt};
}

}  // namespace dicecache
