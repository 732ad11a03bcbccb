#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/core/reference.hpp"
#include "sim/engine/fast/vector_steps.hpp"

namespace dicecache {

/// Takes the repeats out of a trace once, for many caches. A repeat in one cache (see KeyQueue)
/// is also one in any other with the same lines and a multiple of its sets.
class RepeatFilter {
 public:
  /// Lines must be of four bytes or more, and the sets a power of two.
  explicit RepeatFilter(const CacheConfig& cache)
      : offset_bits_(cache.offset_bits()), latest_(cache.sets, kNoLine) {}

  /// Copies what remains of `batch`, and returns how many. Each reference left out is one hit.
  std::size_t copy_all_but_repeats(Batch batch, Reference* kept);

 private:
  static constexpr std::uint64_t kNoLine = ~std::uint64_t{0};

  void forget_sets_of(const Reference& reference);

  unsigned offset_bits_;
  /// The access that each set served last.
  std::vector<AccessKey> latest_;
};

}  // namespace dicecache
