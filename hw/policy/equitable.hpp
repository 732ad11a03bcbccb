#pragma once

#include <cstdint>

#include "hw/policy/layered.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Equitable2 of Bein, Larmore and Noga, with a chosen number of bookmarks.
class Equitable final : public LayeredPolicy<std::uint8_t> {
 public:
  static PolicyInfo info() {
    return {"equitable",
            {"bookmarks"},
            "equitable[:bookmarks=B]",
            "The best possible guarantee, remembering up to B evicted tags (0 to 2k, default 2k)",
            "up to log2(k + B)",
            "H_k at B = 2k",
            true};
  }

  Equitable(const Spec& spec, const CacheConfig& cache)
      : LayeredPolicy(cache, read_bookmarks(spec, cache)) {}
};

}  // namespace dicecache
