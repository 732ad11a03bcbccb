#include "sim/analysis/ratio/model/code_model.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "hw/policy/registry.hpp"
#include "sim/analysis/outcomes.hpp"

namespace dicecache {
namespace {

// A line's tag is its kind times this, plus its label. Labels count from 1; tag 0 is no line.
constexpr std::uint64_t kTagsOfAKind = std::uint64_t{1} << 20U;

std::uint64_t label_of(std::uint64_t tag) { return tag % kTagsOfAKind; }

struct Point {
  std::vector<std::uint64_t> way_tags;
  StateStore state;

  bool operator<(const Point& other) const {
    return std::tie(way_tags, state.bytes()) < std::tie(other.way_tags, other.state.bytes());
  }
};

using Belief = std::map<Point, Fraction>;

class CodeModel final : public PolicyModel {
 public:
  CodeModel(const std::string& policy, const CacheConfig& cache, unsigned hidden_contents,
            unsigned draw_bits)
      : hidden_contents_(hidden_contents), draw_bits_(draw_bits) {
    CacheConfig one_set{.sets = 1, .ways = cache.ways, .line_bytes = 1};
    for (const MissCosts::Region& region : cache.miss_costs.regions()) {
      const std::uint64_t first = kind_costs_.size() * kTagsOfAKind;
      one_set.miss_costs.add({first, first + kTagsOfAKind - 1, region.cost});
      kind_costs_.push_back(static_cast<std::uint32_t>(region.cost));
    }
    policy_ = make_policy(policy, one_set);
    if (policy_->state_bits_shared() != 0) {
      throw OutOfReach(
          "its state is shared between sets, and the graph has one set's; "
          "the guarded form of a policy has a proved bound");
    }
    Point empty{std::vector<std::uint64_t>(cache.ways), StateStore(policy_->layout())};
    policy_->clear(empty.state[0]);
    shapes_.number_of({{empty, 1}});
  }

  std::vector<std::uint32_t> kind_costs() const override { return kind_costs_; }

  std::vector<Group> groups(std::uint32_t shape) const override {
    std::vector<Group> groups;
    for (const std::uint64_t tag : tags_in(shapes_[shape])) {
      groups.push_back({1, static_cast<unsigned>(tag / kTagsOfAKind)});
    }
    return groups;
  }

  std::vector<Step> steps(std::uint32_t shape) override {
    const Belief& belief = shapes_[shape];
    std::vector<std::uint64_t> requests = tags_in(belief);
    const std::size_t lines = requests.size();
    for (std::uint64_t kind = 0; kind < kind_costs_.size(); ++kind) {
      requests.push_back((kind * kTagsOfAKind) + lines + 1);
    }
    std::vector<Step> steps;
    for (const std::uint64_t tag : requests) {
      Step& step = steps.emplace_back();
      const Belief after = serve(belief, tag, step.cost);
      step.cost *= kind_costs_[tag / kTagsOfAKind];
      if (shape < kShapesCheckedForNames) {
        require_indifference_to_names(belief, tag, after);
      }
      if (!must_reveal(after)) {
        step.outcomes.push_back(outcome(1, after, lines, tag));
        continue;
      }
      for (const auto& [point, chance] : after) {
        step.outcomes.push_back(outcome(chance, {{point, 1}}, lines, tag));
      }
    }
    return steps;
  }

  std::optional<double> most_random_bits() const override { return most_bits_; }

 private:
  static constexpr std::uint32_t kShapesCheckedForNames = 500;
  static constexpr std::size_t kMostPoints = 64;

  /// Calls visit(tag&) for each place that holds one: the ways in order, then the policy's state.
  template <class Visit>
  void for_each_tag(Point& point, const Visit& visit) const {
    const auto visit_line = [&](std::uint64_t& tag) {
      if (tag != 0) {
        visit(tag);
      }
    };
    std::ranges::for_each(point.way_tags, visit_line);
    for (const StateLayout::Field& field : policy_->layout().fields()) {
      if (field.holds_tags) {
        std::for_each_n(point.state[0][RegisterArray<std::uint64_t>{field.offset}], field.count,
                        visit_line);
      }
    }
  }

  /// Each line once. One point has them in the order of their places, which makes equal all points
  /// that differ only in names; several have them by label.
  std::vector<std::uint64_t> tags_in(const Belief& belief) const {
    std::vector<std::uint64_t> tags;
    for (const auto& entry : belief) {
      Point point = entry.first;
      for_each_tag(point, [&](std::uint64_t tag) {
        if (std::ranges::find(tags, tag) == tags.end()) {
          tags.push_back(tag);
        }
      });
    }
    if (belief.size() > 1) {
      std::ranges::sort(tags, {}, label_of);
    }
    return tags;
  }

  template <class Rename>
  Belief renamed(const Belief& belief, const Rename& rename) const {
    Belief result;
    for (const auto& [original, chance] : belief) {
      Point point = original;
      for_each_tag(point, [&](std::uint64_t& tag) { tag = rename(tag); });
      result.emplace(std::move(point), chance);
    }
    return result;
  }

  Belief serve(const Belief& belief, std::uint64_t tag, Fraction& misses) {
    Belief after;
    for (const auto& entry : belief) {
      const Point& point = entry.first;
      const Fraction& chance = entry.second;
      if (const auto hit = std::ranges::find(point.way_tags, tag); hit != point.way_tags.end()) {
        Point next = point;
        policy_->on_hit(next.state[0], static_cast<unsigned>(hit - point.way_tags.begin()));
        after[next] += chance;
        continue;
      }
      misses += chance;
      WayMask valid = 0;
      for (unsigned way = 0; way < policy_->ways(); ++way) {
        valid |= point.way_tags[way] != 0 ? bit(way) : 0;
      }
      double bits = 0;
      for_each_fill(
          *policy_, point.state, {0, tag, valid, point.way_tags.data()}, draw_bits_,
          [&](const Fraction& of_draws, unsigned way, const StateStore& state) {
            Point next{point.way_tags, state};
            if (policy_->traits().flushes_set && has_bit(valid, way)) {
              std::ranges::fill(next.way_tags, 0);
            }
            next.way_tags[way] = tag;
            after[next] += chance * of_draws;
          },
          &bits);
      most_bits_ = std::max(most_bits_, bits);
    }
    return after;
  }

  // A policy that hashes addresses, or hides a tag in a plain register, would get a wrong ratio.
  void require_indifference_to_names(const Belief& belief, std::uint64_t tag, const Belief& after) {
    const auto rename = [](std::uint64_t name) {
      return name - label_of(name) + ((label_of(name) * 654'319 + 12'345) % kTagsOfAKind);
    };
    Fraction misses;
    const Belief other = serve(renamed(belief, rename), rename(tag), misses);
    const Belief expected = renamed(after, rename);
    if (other < expected || expected < other) {
      throw InputError(
          "the policy depends on the values of tags, and the analysis renames lines; a policy that "
          "only stores and compares tags must declare those registers with add_tags()");
    }
  }

  bool must_reveal(const Belief& belief) const {
    if (belief.size() == 1) {
      return false;
    }
    std::set<std::set<std::uint64_t>> contents;
    for (const auto& [point, chance] : belief) {
      contents.emplace(point.way_tags.begin(), point.way_tags.end());
    }
    return contents.size() > hidden_contents_ || belief.size() > kMostPoints;
  }

  Outcome outcome(const Fraction& chance, const Belief& belief, std::size_t lines_before,
                  std::uint64_t requested) {
    const std::vector<std::uint64_t> tags = tags_in(belief);
    std::vector<unsigned> group_after(lines_before + 1, kGone);
    for (unsigned group = 0; group < tags.size(); ++group) {
      group_after[label_of(tags[group]) - 1] = group;
    }
    const std::uint32_t shape = shapes_.number_of(renamed(belief, [&](std::uint64_t tag) {
      return tag - label_of(tag) + group_after[label_of(tag) - 1] + 1;
    }));
    const unsigned requested_group = group_after[label_of(requested) - 1];
    group_after.pop_back();
    return {chance, shape, std::move(group_after), requested_group};
  }

  unsigned hidden_contents_;
  unsigned draw_bits_;
  double most_bits_ = 0;
  std::vector<std::uint32_t> kind_costs_ = {1};
  std::unique_ptr<Policy> policy_;
  Numbering<Belief> shapes_;
};

}  // namespace

std::unique_ptr<PolicyModel> make_code_model(const std::string& policy, const CacheConfig& cache,
                                             unsigned hidden_contents, unsigned draw_bits) {
  return std::make_unique<CodeModel>(policy, cache, hidden_contents, draw_bits);
}

}  // namespace dicecache
