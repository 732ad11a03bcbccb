#include "sim/analysis/expect/symmetry.hpp"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "hw/policy/ai.hpp"

namespace dicecache {

Symmetry::Symmetry(const std::string& name, const Policy& policy)
    : policy_(&policy),
      is_layered_(name == "equitable" || name == "equitable-guided"),
      is_mark_(name == "mark") {
  if (name == "random" || name == "harmonic") {
    row_length_ = policy.ways();
  } else if (const auto* rows = dynamic_cast<const Ai*>(&policy)) {
    row_length_ = policy.ways() >> rows->row_bits();
  }
}

void Symmetry::canonicalize(std::span<std::uint64_t> tags, WayMask valid, SetState state,
                            bool reorders_ways) const {
  const bool is_full = valid == policy_->all_ways();
  if (is_layered_) {
    sort_entries(tags, valid, state, reorders_ways && is_full);
  } else if (is_full && is_mark_) {
    sort_marked(tags, state);
  } else if (is_full && row_length_ != 0) {
    for (std::size_t first = 0; first < tags.size(); first += row_length_) {
      std::ranges::sort(tags.subspan(first, row_length_));
    }
  }
}

const StateLayout::Field* Symmetry::field(const std::string& name) const {
  const auto& fields = policy_->layout().fields();
  const auto found = std::ranges::find(fields, name, &StateLayout::Field::name);
  return found == fields.end() ? nullptr : &*found;
}

void Symmetry::sort_marked(std::span<std::uint64_t> tags, SetState state) const {
  WayMask& marked = state[Register<WayMask>{field("marked")->offset}];
  std::vector<std::pair<std::uint64_t, bool>> lines(tags.size());
  for (unsigned way = 0; way < tags.size(); ++way) {
    lines[way] = {tags[way], has_bit(marked, way)};
  }
  std::ranges::sort(lines);
  marked = 0;
  for (unsigned way = 0; way < tags.size(); ++way) {
    tags[way] = lines[way].first;
    marked |= lines[way].second ? bit(way) : 0;
  }
}

// Only the order of the tracked lines' ranks matters, and nothing that a free entry holds.
void Symmetry::sort_entries(std::span<std::uint64_t> tags, WayMask valid, SetState state,
                            bool reorders_ways) const {
  struct Entry {
    bool is_free;
    std::uint64_t tag;
    std::uint8_t layer;
    std::uint8_t rank;
    std::uint8_t uses;
  };
  const auto bytes = [&](const char* name) -> std::uint8_t* {
    const StateLayout::Field* found = field(name);
    return found == nullptr ? nullptr : state[RegisterArray<std::uint8_t>{found->offset}];
  };
  std::uint8_t* const way_layers = bytes("way_layer");
  std::uint8_t* const bookmark_layers = bytes("bookmark_layer");
  std::uint8_t* const ranks = bytes("rank");
  std::uint8_t* const uses = bytes("uses");
  const StateLayout::Field* bookmarks = field("bookmark_tag");
  std::uint64_t* const bookmark_tags = state[RegisterArray<std::uint64_t>{bookmarks->offset}];
  const unsigned ways = policy_->ways();
  const auto tag = [&](unsigned at) -> std::uint64_t& {
    return at < ways ? tags[at] : bookmark_tags[at - ways];
  };
  const auto layer = [&](unsigned at) -> std::uint8_t& {
    return at < ways ? way_layers[at] : bookmark_layers[at - ways];
  };

  std::vector<Entry> entries(ways + bookmarks->count);
  std::size_t next_free_rank = 0;
  for (unsigned at = 0; at < entries.size(); ++at) {
    const bool is_free = at < ways ? !has_bit(valid, at) : layer(at) == ways;
    entries[at] = {is_free, is_free ? 0 : tag(at), layer(at), ranks[at],
                   is_free || uses == nullptr ? std::uint8_t{0} : uses[at]};
    next_free_rank += is_free ? 0 : 1;
  }
  const auto order = [](const Entry& entry) { return std::tie(entry.is_free, entry.tag); };
  std::ranges::sort(std::span(entries).first(reorders_ways ? ways : 0), {}, order);
  std::ranges::sort(std::span(entries).subspan(ways), {}, order);

  for (unsigned at = 0; at < entries.size(); ++at) {
    const Entry& entry = entries[at];
    const auto is_ahead = [&](const Entry& other) {
      return !other.is_free && other.rank < entry.rank;
    };
    tag(at) = entry.tag;
    layer(at) = entry.layer;
    ranks[at] = entry.is_free ? static_cast<std::uint8_t>(next_free_rank++)
                              : static_cast<std::uint8_t>(std::ranges::count_if(entries, is_ahead));
    if (uses != nullptr) {
      uses[at] = entry.uses;
    }
  }
}

}  // namespace dicecache
