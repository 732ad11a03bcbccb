#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "hw/base/bits.hpp"

namespace dicecache {

/// A set of small numbers that finds its next member in a few steps: a bit for each number, above
/// those a bit for each word that is not zero, and so on.
class BitTree {
 public:
  static constexpr std::size_t kNone = ~std::size_t{0};

  /// For numbers below `size`.
  explicit BitTree(std::size_t size) {
    do {
      size = (size / 64) + 1;
      layers_.emplace_back(size);
    } while (size > 1);
  }

  bool contains(std::size_t number) const {
    return has_bit(layers_.front()[number / 64], number % 64);
  }

  void insert(std::size_t number) {
    for (std::vector<std::uint64_t>& layer : layers_) {
      layer[number / 64] |= bit(number % 64);
      number /= 64;
    }
  }

  void erase(std::size_t number) {
    for (std::vector<std::uint64_t>& layer : layers_) {
      layer[number / 64] &= ~bit(number % 64);
      number /= 64;
      if (layer[number] != 0) {
        return;
      }
    }
  }

  void clear() {
    for (std::vector<std::uint64_t>& layer : layers_) {
      std::ranges::fill(layer, 0);
    }
  }

  /// The least member that is `number` or more, or kNone. `number` may be the size.
  std::size_t first_from(std::size_t number) const {
    for (std::size_t height = 0; height < layers_.size(); ++height) {
      const std::vector<std::uint64_t>& layer = layers_[height];
      const std::size_t word = number / 64;
      const std::uint64_t rest = word < layer.size() ? layer[word] & ~low_bits(number % 64) : 0;
      if (rest != 0) {
        number = (word * 64) + lowest_one(rest);
        while (height-- > 0) {
          number = (number * 64) + lowest_one(layers_[height][number]);
        }
        return number;
      }
      number = word + 1;
    }
    return kNone;
  }

 private:
  std::vector<std::vector<std::uint64_t>> layers_;
};

}  // namespace dicecache
