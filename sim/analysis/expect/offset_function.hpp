#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <unordered_map>
#include <vector>

#include "sim/analysis/layer_odds.hpp"

namespace dicecache {

/// The layers of one set. Each is a run of the recency order, so it is known by the time at which
/// it begins, and a request takes O(ways) however many lines are tracked.
/// An empty way stands as a nameless line in a last layer of its own.
class OffsetFunction {
 public:
  explicit OffsetFunction(unsigned ways) : sizes_(ways, 1), begins_(ways) {}

  const LayerSizes& sizes() const { return sizes_; }
  unsigned tracked() const { return std::reduce(sizes_.begin(), sizes_.end()); }

  std::optional<unsigned> layer_of(std::uint64_t tag) const {
    const auto found = last_use_.find(tag);
    if (found == last_use_.end() || found->second < begins_.back()) {
      return std::nullopt;
    }
    unsigned layer = 0;
    while (found->second < begins_[layer]) {
      ++layer;
    }
    return layer;
  }

  /// Whether its line is cached whatever the draws were.
  bool is_revealed(unsigned layer) const {
    return std::all_of(sizes_.begin(), sizes_.begin() + layer + 1,
                       [](unsigned size) { return size == 1; });
  }

  /// The layer that an untracked line counts as: the last if a way is empty or it is forgiven.
  unsigned layer_for_new_line(unsigned most_tracked) const {
    const bool has_empty_way = begins_.back() == 0;
    return has_empty_way || tracked() == most_tracked ? static_cast<unsigned>(sizes_.size() - 1)
                                                      : 0;
  }

  void request(std::uint64_t tag, unsigned layer, bool is_new) {
    if (layer + 1 < sizes_.size()) {
      sizes_[layer + 1] += sizes_[layer] - (is_new ? 0 : 1);
    }
    for (; layer > 0; --layer) {
      sizes_[layer] = sizes_[layer - 1];
      begins_[layer] = begins_[layer - 1];
    }
    sizes_[0] = 1;
    begins_[0] = ++now_;
    last_use_[tag] = now_;
    if (is_new && last_use_.size() > std::size_t{4} * tracked()) {
      std::erase_if(last_use_, [&](const auto& use) { return use.second < begins_.back(); });
    }
  }

  /// The tags in each layer, in order.
  std::vector<std::vector<std::uint64_t>> layers() const {
    std::vector<std::vector<std::uint64_t>> tags(sizes_.size());
    for (const auto& use : last_use_) {
      if (const auto layer = layer_of(use.first)) {
        tags[*layer].push_back(use.first);
      }
    }
    std::ranges::for_each(tags, std::ranges::sort);
    return tags;
  }

 private:
  LayerSizes sizes_;
  std::vector<std::uint64_t> begins_;
  std::unordered_map<std::uint64_t, std::uint64_t> last_use_;
  std::uint64_t now_ = 0;
};

}  // namespace dicecache
