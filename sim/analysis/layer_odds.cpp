#include "sim/analysis/layer_odds.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {

LayerSizes sizes_after(LayerSizes sizes, unsigned requested, bool is_new) {
  sizes[requested] -= is_new ? 0 : 1;
  LayerSizes after(sizes.size() + 1);
  after[0] = 1;
  for (unsigned layer = 0; layer < sizes.size(); ++layer) {
    after[layer_after(layer, requested)] += sizes[layer];
  }
  after.pop_back();
  return after;
}

// The chance is the mean, over a request for each line that is not yet revealed, of the chance
// after it. Each such request reveals one line more, so the recursion ends.
const std::vector<Fraction>& LayerOdds::cached(const LayerSizes& sizes) {
  if (const auto found = known_.find(sizes); found != known_.end()) {
    return found->second;
  }
  const auto layers = static_cast<unsigned>(sizes.size());
  const auto revealed = static_cast<unsigned>(
      std::ranges::find_if(sizes, [](unsigned size) { return size != 1; }) - sizes.begin());
  std::vector<Fraction> odds(layers, 1);
  unsigned hidden_lines = 0;
  for (unsigned requested = revealed; requested < layers; ++requested) {
    hidden_lines += sizes[requested];
    const std::vector<Fraction>& after = cached(sizes_after(sizes, requested, false));
    for (unsigned layer = revealed; layer < layers; ++layer) {
      if (const unsigned moved = layer_after(layer, requested); moved < layers) {
        odds[layer] += after[moved] * (sizes[requested] - (layer == requested ? 1 : 0));
      }
    }
  }
  for (unsigned layer = revealed; layer < layers; ++layer) {
    odds[layer] /= hidden_lines;
  }
  if (known_.size() >= most_remembered_) {
    throw InputError("Equitable's chances need more than " + std::to_string(most_remembered_) +
                     " states; raise --max-states, or use fewer ways or bookmarks");
  }
  return known_.emplace(sizes, std::move(odds)).first->second;
}

}  // namespace dicecache
