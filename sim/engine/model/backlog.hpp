#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>

#include "sim/core/batch_buffer.hpp"

namespace dicecache {

/// References that wait until their cache's choices are known.
class Backlog {
 public:
  std::size_t size() const { return references_.size(); }
  const Reference& operator[](std::size_t place) const { return references_[place]; }

  void append(Batch batch) {
    if (const std::uint64_t* counters = batch.program_counters(); counters != nullptr) {
      counters_.resize(size());
      counters_.insert(counters_.end(), counters, counters + batch.size());
    }
    references_.insert(references_.end(), batch.begin(), batch.end());
  }

  /// The oldest, valid until the next call.
  Batch take(std::size_t count) {
    for (taken_.clear(); taken_.size() < count; references_.pop_front()) {
      taken_.append(references_.front(), counters_.empty() ? 0 : counters_.front());
      if (!counters_.empty()) {
        counters_.pop_front();
      }
    }
    return taken_.batch();
  }

 private:
  std::deque<Reference> references_;
  std::deque<std::uint64_t> counters_;
  BatchBuffer taken_{true};
};

}  // namespace dicecache
