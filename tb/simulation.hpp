#pragma once

#include <cstdint>
#include <optional>

#include "tb/counts.hpp"
#include "tb/reference.hpp"

namespace dicecache {

/// The misses by cause, as Dinero IV tells them apart.
struct MissClasses {
  std::uint64_t compulsory = 0;
  std::uint64_t capacity = 0;
  std::uint64_t conflict = 0;

  std::uint64_t total() const { return compulsory + capacity + conflict; }
  bool operator==(const MissClasses&) const = default;
};

struct Outcome {
  Counts counts;
  std::optional<Timing> timing;
  std::optional<MissClasses> classes{};
};

/// One cache with one policy and one seed, on any engine. How the references are cut into batches
/// changes no result.
class Simulation {
 public:
  virtual ~Simulation() = default;

  virtual void feed(Batch batch) = 0;

  /// Ends the warm-up: all that was fed so far is left out of the counts.
  virtual void restart_counts() = 0;

  /// Call once, last.
  virtual Outcome finish() = 0;
};

}  // namespace dicecache
