#pragma once

#include <cstdint>
#include <unordered_map>

#include "hw/base/bits.hpp"

namespace dicecache {

/// A whole address space of words. Each starts with a value of its own, so data from a wrong
/// address is noticed, and only words that differ from that value take room.
class SparseMemory {
 public:
  using Words = std::unordered_map<std::uint64_t, std::uint64_t>;

  explicit SparseMemory(unsigned word_bytes) : word_mask_(low_bits(8 * word_bytes)) {}

  std::uint64_t read(std::uint64_t address) const {
    const auto found = changed_.find(address);
    return found == changed_.end() ? first_value(address) : found->second;
  }

  void write(std::uint64_t address, std::uint64_t value) {
    if (value == first_value(address)) {
      restore(address);
    } else {
      changed_[address] = value;
    }
  }

  void restore(std::uint64_t address) { changed_.erase(address); }
  const Words& changed() const { return changed_; }

 private:
  std::uint64_t first_value(std::uint64_t address) const { return scramble(address) & word_mask_; }

  std::uint64_t word_mask_;
  Words changed_;
};

}  // namespace dicecache
