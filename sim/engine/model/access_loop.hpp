#pragma once

#include <span>

#include "hw/parts/policy_chooser.hpp"
#include "sim/engine/model/cache_over.hpp"

namespace dicecache {

using NarrowCache = CacheOver<TagStore, PolicyChooser>;

/// Its steps, compiled for this processor's vectors.
struct AccessLoop {
  static constexpr std::size_t kMostKeys = 256;

  std::uint32_t (*find)(const TagArray& tags, const LineAccess& access);
  /// Most built-in policies have one of their own, with the hooks inlined, unless an x86 lacks
  /// AVX2.
  /// `first` is the place of the first key among all of the batch.
  void (*place_some)(NarrowCache& cache, std::span<const LineKey> keys, std::size_t first);
};

AccessLoop access_loop_for(const Policy& policy);

}  // namespace dicecache
