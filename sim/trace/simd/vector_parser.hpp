#pragma once

#include <cstddef>
#include <string_view>

#include "sim/trace/simd/vector_scan.hpp"
#include "sim/trace/text/line_syntax.hpp"

namespace dicecache {

/// The fast path of a text trace. It knows no operation by itself: it takes only lines that start
/// exactly like one that the plain parser has accepted, and never reports an error.
class VectorParser {
 public:
  VectorParser(const VectorLayout& layout, unsigned radix, unsigned address_bits);

  /// Remembers that lines which start like `line` give that many `references`.
  void learn(std::string_view line, const TextRecord& record, unsigned references);

  /// As scan_clean_lines(), but after short runs it sits out more and more calls, so that text
  /// which is not clean costs little.
  Scanned scan(std::string_view text, Reference* out, std::size_t wanted) {
    if (pause_ != 0) {
      --pause_;
      return {};
    }
    return scan_now(text, out, wanted);
  }

  /// Whether learn() is worth its time.
  bool attentive() const { return pause_ <= kShortRun; }

 private:
  static constexpr std::size_t kShortRun = 4;
  static constexpr std::size_t kLongestPause = 256;

  Scanned scan_now(std::string_view text, Reference* out, std::size_t wanted);

  CleanLines clean_;
  unsigned radix_;
  std::size_t pause_ = 0;
  std::size_t next_pause_ = 0;
};

}  // namespace dicecache
