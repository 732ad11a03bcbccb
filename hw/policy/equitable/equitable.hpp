#pragma once

#include <cstdint>

#include "hw/policy/parts/layered.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Equitable2 of Bein, Larmore and Noga, with a chosen number of bookmarks.
class Equitable final : public LayeredPolicy<std::uint8_t> {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "equitable";
    info.options = {"bookmarks"};
    info.usage = "equitable[:bookmarks=B]";
    info.summary =
        "The best possible guarantee, remembering up to B evicted tags (0 to 2k, default 2k)";
    info.random_bits = "up to log2(k + B)";
    info.guarantee = "H_k at B = 2k";
    info.has_rtl = true;
    info.needs_own_victim = true;
    return info;
  }

  Equitable(const Spec& spec, const CacheConfig& cache)
      : LayeredPolicy(cache, read_bookmarks(spec, cache)) {}
};

}  // namespace dicecache
