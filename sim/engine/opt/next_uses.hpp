#pragma once

#include <cstdint>
#include <deque>
#include <unordered_map>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/core/reference.hpp"

namespace dicecache {

/// A whole trace, a line at a time, with each access linked to the next use of its line.
/// It takes 12 bytes a step, beside the table of distinct lines.
class NextUses {
 public:
  static constexpr std::uint64_t kNever = low_bits(55);

  struct [[gnu::packed]] Step {
    /// Index of the next access to the line; kNever if it has none before it is invalidated.
    std::uint64_t next_use : 55;
    /// A write-back or invalidation of the whole cache.
    bool is_for_all : 1;
    RefKind kind;
    std::uint32_t line;

    bool is_access() const { return kind <= RefKind::kFetch; }
  };

  explicit NextUses(const CacheConfig& cache) : offset_bits_(cache.offset_bits()) {}

  void append(Batch batch);

  /// Gives the steps from `first` on as references of one byte.
  void rebuild(std::size_t first, std::span<Reference> references) const;

  const std::deque<Step>& steps() const { return steps_; }
  std::uint64_t line_address(const Step& step) const {
    return lines_[step.line].number << offset_bits_;
  }

 private:
  struct Line {
    std::uint64_t number;
    std::uint64_t last_use;
  };

  std::uint32_t index_of(std::uint64_t line_number);
  void append_access(std::uint64_t line_number, RefKind kind);
  void append_maintenance(const Reference& reference);

  unsigned offset_bits_;
  // A deque, because a vector would need three times the room while it grows.
  std::deque<Step> steps_;
  std::vector<Line> lines_;
  std::unordered_map<std::uint64_t, std::uint32_t> line_indices_;
  /// Uses before this step were cut off by an invalidation of the whole cache.
  std::uint64_t epoch_ = 0;
};

}  // namespace dicecache
