#include "sim/analysis/expect/restart_mixture.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "sim/analysis/expect/model.hpp"

namespace dicecache {
namespace {

using TagLayers = RestartMixture::Layers;

std::size_t lines_in(const TagLayers& layers) {
  std::size_t lines = 0;
  for (const auto& layer : layers) {
    lines += layer.size();
  }
  return lines;
}

TagLayers::const_iterator first_hidden(const TagLayers& layers) {
  return std::ranges::find_if(layers, [](const auto& layer) { return layer.size() != 1; });
}

TagLayers layers_after(const TagLayers& layers, unsigned requested, std::uint64_t tag) {
  TagLayers after(layers.size() + 1);
  after[0] = {tag};
  for (unsigned layer = 0; layer < layers.size(); ++layer) {
    auto& target = after[layer_after(layer, requested)];
    std::ranges::remove_copy(layers[layer], std::back_inserter(target), tag);
    std::ranges::sort(target);
  }
  after.pop_back();
  // The order of the revealed lines changes no chance, so states that differ only there merge.
  std::sort(after.begin(), after.begin() + (first_hidden(after) - after.cbegin()));
  return after;
}

std::uint64_t weight_of(const TagLayers& layers, const Fraction& chance) {
  return state_weight(lines_in(layers) + (4 * layers.size()), chance);
}

}  // namespace

RestartMixture::RestartMixture(const Layers& full, std::uint64_t& states, std::uint64_t max_states)
    : restart_size_(lines_in(full)), states_(&states), max_states_(max_states) {
  Mixture pending;
  add(pending, full, 1);
  restart(std::move(pending));
}

Fraction RestartMixture::request(std::uint64_t tag, LayerOdds& odds) {
  Fraction miss;
  Mixture before = std::exchange(mixture_, {});
  Mixture full;
  while (!before.empty()) {
    const auto state = take(before);
    const Layers& layers = state.key();
    LayerSizes sizes;
    unsigned requested = 0;
    bool is_new = true;
    for (const auto& layer : layers) {
      if (std::ranges::binary_search(layer, tag)) {
        requested = static_cast<unsigned>(sizes.size());
        is_new = false;
      }
      sizes.push_back(static_cast<unsigned>(layer.size()));
    }
    miss += state.mapped();
    if (!is_new) {
      miss -= state.mapped() * odds.cached(sizes)[requested];
    }
    Layers after = layers_after(layers, requested, tag);
    Mixture& target = lines_in(after) == restart_size_ ? full : mixture_;
    add(target, std::move(after), state.mapped());
  }
  restart(std::move(full));
  return miss;
}

void RestartMixture::add(Mixture& mixture, Layers layers, const Fraction& chance) {
  const auto [state, is_new] = mixture.try_emplace(std::move(layers));
  *states_ -= is_new ? 0 : weight_of(state->first, state->second);
  state->second += chance;
  *states_ += weight_of(state->first, state->second);
  check_state_count(*states_, max_states_);
}

RestartMixture::Mixture::node_type RestartMixture::take(Mixture& mixture) {
  auto state = mixture.extract(mixture.begin());
  *states_ -= weight_of(state.key(), state.mapped());
  return state;
}

// Equitable's contents are, by definition, where uniform requests for hidden lines end up.
void RestartMixture::restart(Mixture pending) {
  while (!pending.empty()) {
    Mixture next;
    while (!pending.empty()) {
      const auto state = take(pending);
      const Layers& layers = state.key();
      const auto revealed = static_cast<unsigned>(first_hidden(layers) - layers.begin());
      if (revealed == layers.size()) {
        add(mixture_, layers, state.mapped());
        continue;
      }
      const Fraction each = state.mapped() / (lines_in(layers) - revealed);
      for (unsigned layer = revealed; layer < layers.size(); ++layer) {
        for (const std::uint64_t tag : layers[layer]) {
          add(next, layers_after(layers, layer, tag), each);
        }
      }
    }
    pending = std::move(next);
  }
}

}  // namespace dicecache
