#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"

namespace dicecache::test {

inline CacheConfig one_set_cache(unsigned ways) { return {.sets = 1, .ways = ways}; }

inline std::unique_ptr<Policy> policy_for(std::string_view spelling, unsigned ways) {
  return make_policy(spelling, one_set_cache(ways));
}

inline Sampler seeded(std::uint64_t seed) { return {RngConfig{}, seed_word(seed)}; }

/// Sequences are written one letter a line.
inline std::uint64_t tag_of(char letter) { return static_cast<unsigned char>(letter); }

/// The least that can drive a policy: the tags and valid bits of one set. Copies are deep.
class OneSet {
 public:
  struct Served {
    bool missed;
    unsigned way;
    /// The line that the way held, if it was the victim.
    std::optional<std::uint64_t> victim;

    bool operator==(const Served&) const = default;
  };

  explicit OneSet(const Policy& policy, std::uint32_t index = 0)
      : policy_(&policy), index_(index), store_(policy.layout()), tags_(policy.ways()) {
    policy.clear(state());
  }

  Served request(std::uint64_t tag, Dice& dice, std::uint64_t program_counter = 0) {
    for (unsigned way = 0; way < tags_.size(); ++way) {
      if (tags_[way] == tag && has_bit(valid_, way)) {
        record_hit(*policy_, state(), way, {index_, tag, program_counter});
        return {false, way, std::nullopt};
      }
    }
    const unsigned way = place_line(
        *policy_, state(), {index_, tag, valid_, tags_.data(), program_counter, allowed_}, dice);
    Served served{true, way, std::nullopt};
    if (has_bit(valid_, way)) {
      served.victim = tags_.at(way);
    }
    valid_ &= ~evicted_ways(policy_->traits().flushes_set, valid_, way);
    valid_ |= bit(way);
    tags_.at(way) = tag;
    return served;
  }

  unsigned count_misses(std::string_view letters, Dice& dice) {
    unsigned misses = 0;
    for (const char letter : letters) {
      misses += request(tag_of(letter), dice).missed ? 1U : 0U;
    }
    return misses;
  }

  void invalidate(unsigned way) { valid_ &= ~bit(way); }
  void allow(WayMask ways) { allowed_ = ways; }

  /// Puts a line there without telling the policy.
  void hold(unsigned way, std::uint64_t tag) {
    valid_ |= bit(way);
    tags_.at(way) = tag;
  }

  const Policy& policy() const { return *policy_; }
  WayMask valid() const { return valid_; }
  std::uint64_t tag(unsigned way) const { return tags_[way]; }
  const std::vector<std::byte>& state_bytes() const { return store_.bytes(); }
  SetState state() const { return store_[0]; }

  /// Null if the policy has no such register.
  const StateLayout::Field* field(std::string_view name) const {
    const auto& fields = policy_->layout().fields();
    const auto found = std::ranges::find(fields, name, &StateLayout::Field::name);
    return found == fields.end() ? nullptr : &*found;
  }

 private:
  const Policy* policy_;
  std::uint32_t index_;
  // Mutable because SetState has no read-only form.
  mutable StateStore store_;
  std::vector<std::uint64_t> tags_;
  WayMask valid_ = 0;
  WayMask allowed_ = ~WayMask{0};
};

}  // namespace dicecache::test
