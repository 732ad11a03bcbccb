#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

namespace dicecache {

/// Follows the references that pass the filter. It tells which of them lie between --skip and
/// --length, and counts the instructions that lie there too, after the warm-up.
class TraceWindow {
 public:
  TraceWindow(std::uint64_t skip, std::optional<std::uint64_t> length)
      : skip_(skip), end_(skip + std::min(length.value_or(kNever), kNever - skip)) {}

  void set_warmup(std::uint64_t accesses) { warmup_left_ = accesses; }

  /// Call before take() for the references that these instructions make.
  void count_instructions(std::uint64_t count) {
    if (!is_skipping() && warmup_left_ == 0 && !has_ended()) {
      instructions_ += std::min(count, kNever - instructions_);
    }
  }

  /// Moves on by one reference, and says whether that is inside.
  bool take(bool is_access) { return !has_ended() && move_on(1, is_access ? 1 : 0); }

  /// Whether so many references from here on would all be treated alike.
  bool is_even_for(std::uint64_t references) const {
    if (is_skipping()) {
      return references < skip_ - place_;
    }
    return references < end_ - place_ && (warmup_left_ == 0 || references < warmup_left_);
  }

  /// As take(), for accesses that is_even_for() allows.
  bool take_accesses(std::uint64_t count) { return move_on(count, count); }

  bool has_ended() const { return place_ == end_; }
  bool is_empty() const { return place_ <= skip_; }
  std::uint64_t skip() const { return skip_; }
  std::uint64_t references_seen() const { return place_; }
  std::uint64_t instructions() const { return instructions_; }

  /// 0 without a length.
  double fraction_passed() const {
    return end_ == kNever ? 0 : static_cast<double>(place_) / static_cast<double>(end_);
  }

 private:
  static constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();

  bool is_skipping() const { return place_ < skip_; }

  bool move_on(std::uint64_t references, std::uint64_t accesses) {
    const bool is_inside = !is_skipping();
    place_ += references;
    warmup_left_ -= is_inside ? std::min(accesses, warmup_left_) : 0;
    return is_inside;
  }

  std::uint64_t skip_;
  std::uint64_t end_;
  std::uint64_t place_ = 0;
  std::uint64_t warmup_left_ = 0;
  std::uint64_t instructions_ = 0;
};

}  // namespace dicecache
