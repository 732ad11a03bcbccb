#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// Rewrites a set's state as one chosen member of those that behave alike, so that they merge.
/// It leaves alone a policy that it does not know.
class Symmetry {
 public:
  Symmetry(const std::string& name, const Policy& policy);

  /// Equitable fills the lowest of several emptied ways, and each keeps its own layer.
  bool invalidation_reveals_way_order() const { return is_layered_; }

  void canonicalize(std::span<std::uint64_t> tags, WayMask valid, SetState state,
                    bool reorders_ways) const;

 private:
  const StateLayout::Field* field(const std::string& name) const;
  void sort_marked(std::span<std::uint64_t> tags, SetState state) const;
  void sort_entries(std::span<std::uint64_t> tags, WayMask valid, SetState state,
                    bool reorders_ways) const;

  const Policy* policy_;
  bool is_layered_;
  bool is_mark_;
  /// Neighbouring ways that are interchangeable; 0 for none.
  unsigned row_length_ = 0;
};

}  // namespace dicecache
