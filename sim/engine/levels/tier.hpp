#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "sim/core/batch_buffer.hpp"
#include "sim/engine/levels/level.hpp"
#include "sim/engine/levels/sieve.hpp"

namespace dicecache {

/// One level of a hierarchy: a cache, or the two halves of a split one.
class Tier {
 public:
  /// serve() stops once it has sent so many references.
  static constexpr std::size_t kEnoughSent = 2048;

  explicit Tier(Level level);
  Tier(TierConfig config, MissOrder order);

  /// Makes serve() quicker, and the only way to serve.
  void sift_batches(bool is_first_level);

  std::vector<Level>& levels() { return levels_; }
  Level& level_for(RefKind kind) { return levels_[kind == RefKind::kFetch ? fetching_ : data_]; }

  /// Serves the start of the batch, appends what it asks of the next level, and returns the rest.
  /// The end of the warm-up restarts its counts and is passed on.
  Batch serve(Batch batch, BatchBuffer& sent);

  void restart_counts();
  void append_counts(std::vector<LevelCounts>& counts) const;

 private:
  void serve_sifted(Batch batch, BatchBuffer& sent);
  void serve_one(const Reference& reference, std::uint64_t counter, BatchBuffer& sent);

  std::vector<Level> levels_;
  std::size_t fetching_ = 0;
  std::size_t data_ = 0;
  std::unique_ptr<Sieve> sieve_;
};

}  // namespace dicecache
