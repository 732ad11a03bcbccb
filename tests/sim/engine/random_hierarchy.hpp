#pragma once

#include <random>

#include "sim/engine/run.hpp"
#include "tests/support/sources.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {

/// Two to five levels of small caches, and a trace for them.
class RandomHierarchy {
 public:
  RandomHierarchy(std::uint64_t seed, bool inclusive, bool has_hardware_shape) : dice_(seed) {
    HierarchyConfig& hierarchy = request.hierarchy;
    hierarchy.inclusive = inclusive;
    hierarchy.miss_order = static_cast<MissOrder>(below(2));
    const unsigned depth = 2 + below(4);
    const unsigned studied = below(depth);
    for (unsigned place = 0; place < depth; ++place) {
      line_ = inclusive ? line_ << below(2) : 4U << below(5);
      if (place == studied) {
        request.cache = cache(has_hardware_shape);
        continue;
      }
      const std::vector<std::vector<RefFilter>> kinds{{RefFilter::kAll},
                                                      {RefFilter::kAll},
                                                      {RefFilter::kInstr, RefFilter::kData},
                                                      {RefFilter::kData, RefFilter::kInstr}};
      for (const RefFilter refs : kinds[below(4)]) {
        (place < studied ? hierarchy.inner : hierarchy.outer)
            .push_back({.name = std::to_string(place) + ref_filter_name(refs),
                        .controller = {cache(false)},
                        .refs = refs});
      }
    }
    request.warmup = below(2) * below(500);
    request.threads = 1 + below(2);
    for (std::uint64_t address = 0; trace.size() < 1500;) {
      address = below(3) == 0 ? below(1U << (7 + below(7))) : address + below(8);
      trace.push_back(reference_at(address));
    }
  }

  RunReport run() {
    VectorSource source(trace, 1 + below(1500));
    return simulate(request, source);
  }

  RunRequest request{.policies = {"lru"}, .engine = Engine::kFast, .memory_latency = 2};
  References trace;

 private:
  unsigned below(unsigned range) { return static_cast<unsigned>(dice_() % range); }

  CacheConfig cache(bool has_hardware_shape) {
    return {.sets = has_hardware_shape ? 1U << below(4) : 1 + below(12),
            .ways = !has_hardware_shape && below(8) == 0 ? 65 + below(9) : 1 + below(5),
            .line_bytes = line_,
            .write_through = below(4) == 0,
            .write_allocate = below(4) != 0};
  }

  Reference reference_at(std::uint64_t address) {
    if (below(3 * rarity_) == 0) {
      const RefKind kind = below(2) == 0 ? RefKind::kWriteBack : RefKind::kInvalidate;
      return below(8) == 0 ? Reference{0, 0, kind} : Reference{address, 1, kind};
    }
    return {address, below(rarity_) == 0 ? 1 + below(200) : 1U << below(4),
            static_cast<RefKind>(below(3))};
  }

  std::mt19937_64 dice_;
  std::uint32_t line_ = 4;
  /// Of the references that the quick paths leave to the slow ones.
  unsigned rarity_ = below(2) == 0 ? 20 : 200;
};

}  // namespace dicecache::test
