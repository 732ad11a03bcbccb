#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/core/reference.hpp"

namespace dicecache {

/// A batch that owns its references, and their program counters if it is made to keep them.
class BatchBuffer {
 public:
  explicit BatchBuffer(bool keeps_program_counters = false)
      : keeps_counters_(keeps_program_counters) {}

  Batch batch() const {
    return {{references_.data(), size_}, keeps_counters_ ? counters_.data() : nullptr};
  }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  void clear() { size_ = 0; }

  void append(const Reference& reference, std::uint64_t program_counter) {
    if (size_ == references_.size()) [[unlikely]] {
      reserve((2 * size_) + 1);
    }
    references_[size_] = reference;
    if (keeps_counters_) {
      counters_[size_] = program_counter;
    }
    ++size_;
  }

  void append(Batch batch) {
    const std::size_t start = size_;
    resize(start + batch.size());
    std::ranges::copy(batch, references_.data() + start);
    if (keeps_counters_ && batch.program_counters() != nullptr) {
      std::copy_n(batch.program_counters(), batch.size(), counters_.data() + start);
    } else if (keeps_counters_) {
      std::fill_n(counters_.data() + start, batch.size(), 0);
    }
  }

  /// Appends those that `write` puts at a pointer, up to `most`; it returns how many. Only for a
  /// buffer that keeps no program counters.
  template <class Write>
  void append_written(std::size_t most, const Write& write) {
    const std::size_t start = size_;
    resize(start + most);
    size_ = start + write(references_.data() + start);
  }

  /// Replaces the batch with one that `read(void* into, std::size_t bytes)` gives: `size`
  /// references, and then their program counters if it has any.
  template <class Read>
  void load(std::size_t size, bool has_program_counters, const Read& read) {
    keeps_counters_ = has_program_counters;
    resize(size);
    read(references_.data(), size * sizeof(Reference));
    if (keeps_counters_) {
      read(counters_.data(), size * sizeof(std::uint64_t));
    }
  }

 private:
  void reserve(std::size_t size) {
    references_.resize(std::max(size, references_.size()));
    counters_.resize(keeps_counters_ ? references_.size() : 0);
  }

  void resize(std::size_t size) {
    reserve(size);
    size_ = size;
  }

  std::vector<Reference> references_;
  std::vector<std::uint64_t> counters_;
  std::size_t size_ = 0;
  bool keeps_counters_;
};

}  // namespace dicecache
