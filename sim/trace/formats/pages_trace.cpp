#include "sim/trace/formats/pages_trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/text_decoding.hpp"
#include "sim/trace/formats/fields.hpp"
#include "sim/trace/formats/pages_detection.hpp"
#include "sim/trace/reference_gate.hpp"

namespace dicecache {
namespace {

/// 7, 07 and 0x7 are one page. `name` is in lower case.
void drop_number_prefix(std::string& name) {
  if (name.starts_with("0x") && read_number(name, 16).valid) {
    name.erase(0, 2);
  } else if (!is_decimal(name)) {
    return;
  }
  name.erase(0, std::min(name.find_first_not_of('0'), name.size() - 1));
}

class PagesTrace final : public ReferenceSource {
 public:
  PagesTrace(std::unique_ptr<ByteSource> bytes, std::size_t header_words,
             const SourceOptions& options, const CacheConfig& cache)
      : name_(trace_name(options.trace)),
        text_(decode_text(std::move(bytes), name_)),
        header_words_(header_words),
        line_bytes_(cache.line_bytes),
        gate_(options.refs, cache.address_bits),
        buffer_(kBlockBytes) {}

  Batch next() override {
    batch_.clear();
    while (batch_.empty() && !ended_) {
      const std::size_t size = text_->read_fully(buffer_);
      for (const char letter : std::span(buffer_).first(size)) {
        take(letter);
      }
      ended_ = size < buffer_.size();
      if (ended_) {
        end_word();
        gate_.require_accesses(name_, "it needs a word or a number for each request");
      }
    }
    return batch_;
  }

  std::optional<double> fraction_read() const override { return text_->fraction_read(); }

 private:
  static constexpr std::size_t kBlockBytes = 16384;
  // Together these keep the table of names well under 1 GiB.
  static constexpr std::size_t kLongestName = 64;
  static constexpr std::size_t kMostPages = std::size_t{1} << 22U;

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
    constexpr std::array<std::string_view, 7> kErrorCells{"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                                          "#NAME?", "#NUM!",   "#NULL!"};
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
    const std::uint64_t address = page * line_bytes_;
    const auto verdict = gate_.judge(RefKind::kRead, address, 1);
    if (verdict == ReferenceGate::Verdict::kPass) {
      batch_.push_back({address, 1, RefKind::kRead});
    } else if (verdict != ReferenceGate::Verdict::kFiltered) {
      reject(gate_.explain(verdict, address, 1));
    }
  }

  [[noreturn]] void reject(const std::string& reason) const {
    throw InputError(
        fmt::format("{}: line {}: found {}: {}", name_, line_number_, quote(word_), reason));
  }

  std::string name_;
  std::unique_ptr<ByteSource> text_;
  std::size_t header_words_;
  std::uint64_t line_bytes_;
  ReferenceGate gate_;
  std::vector<char> buffer_;
  std::string word_;
  /// The start of the comment in hand, if any.
  std::string comment_;
  std::unordered_map<std::string, std::uint64_t> pages_;
  std::vector<Reference> batch_;
  std::uint64_t line_number_ = 1;
  bool after_return_ = false;
  bool ended_ = false;
};

}  // namespace

OpenedSource open_pages_trace(std::unique_ptr<ByteSource> bytes, std::size_t header_words,
                              const SourceOptions& options, const CacheConfig& cache) {
  return {std::make_unique<PagesTrace>(std::move(bytes), header_words, options, cache),
          std::string(kPagesFormat), std::nullopt};
}

}  // namespace dicecache
