#include "sim/analysis/layer_odds.hpp"

#include <algorithm>
#include <numeric>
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

const std::vector<Fraction>& LayerOdds::cached(const LayerSizes& sizes) {
  if (const auto found = known_.find(sizes); found != known_.end()) {
    return found->second;
  }
  const Counts& counts = count(sizes);
  const mpz_class all = mpz_class::factorial(counts.hidden_lines);
  std::vector<Fraction> odds;
  odds.reserve(sizes.size());
  for (const mpz_class& orders : counts.orders) {
    odds.emplace_back(orders, all).canonicalize();
  }
  return known_.emplace(sizes, std::move(odds)).first->second;
}

// The chance is the mean, over a request for each line that is not yet revealed, of the chance
// after it. Each such request reveals one line more, so the recursion ends.
const LayerOdds::Counts& LayerOdds::count(const LayerSizes& sizes) {
  std::u32string key(sizes.begin(), sizes.end());
  if (const auto found = counted_.find(key); found != counted_.end()) {
    return found->second;
  }
  const auto layers = static_cast<unsigned>(sizes.size());
  const auto first_hidden = std::ranges::find_if(sizes, [](unsigned size) { return size != 1; });
  const auto revealed = static_cast<unsigned>(first_hidden - sizes.begin());
  const unsigned hidden_lines = std::reduce(first_hidden, sizes.end());
  const mpz_class orders_of_rest = mpz_class::factorial(std::max(hidden_lines, 1U) - 1);
  std::vector<mpz_class> orders(layers, orders_of_rest);
  std::fill_n(orders.begin(), revealed, mpz_class::factorial(hidden_lines));
  mpz_class scale;
  mpz_class term;
  for (unsigned requested = revealed; requested < layers; ++requested) {
    const Counts& after = count(sizes_after(sizes, requested, false));
    scale = 1;
    for (unsigned factor = after.hidden_lines + 1; factor < hidden_lines; ++factor) {
      scale *= factor;
    }
    for (unsigned layer = revealed; layer < layers; ++layer) {
      if (const unsigned moved = layer_after(layer, requested); moved < layers) {
        term = after.orders[moved] * scale;
        mpz_addmul_ui(orders[layer].get_mpz_t(), term.get_mpz_t(),
                      sizes[requested] - (layer == requested ? 1 : 0));
      }
    }
  }
  if (counted_.size() >= most_remembered_) {
    throw InputError("Equitable's chances need more than " + std::to_string(most_remembered_) +
                     " states; raise --max-states, or use fewer ways or bookmarks");
  }
  return counted_.emplace(std::move(key), Counts{hidden_lines, std::move(orders)}).first->second;
}

}  // namespace dicecache
