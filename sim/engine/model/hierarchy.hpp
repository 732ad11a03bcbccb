#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "sim/core/batch_buffer.hpp"
#include "sim/core/simulation.hpp"
#include "sim/engine/model/cache.hpp"

namespace dicecache {

using Caches = std::vector<std::unique_ptr<Cache>>;

/// Caches in a row, each serving what the one before it sends. A lone cache is a hierarchy of one.
/// The mark at the end of a warm-up may be among the references.
class Hierarchy final : public Simulation {
 public:
  /// About what holds the requests between two levels.
  static constexpr std::uint64_t kBufferBytes = std::uint64_t{1} << 18U;
  /// A level's turn ends once it has sent so many.
  static constexpr std::size_t kEnoughSent = 2048;

  /// `caches` are in order from the CPU, and the outcome's counts are those of the `studied` one.
  explicit Hierarchy(Caches caches, std::size_t studied = 0);

  void feed(Batch batch) override;
  void restart_counts() override;
  Outcome finish() override;

  std::vector<LevelCounts> counts() const;

  /// feed() in steps: offer a batch, and advance until that is false.
  void offer(Batch batch) { levels_.front().waiting = batch; }
  bool advance();

  /// What has left the last level, if its role says that another follows. The caller clears it.
  BatchBuffer& passed() { return levels_.back().sent; }

 private:
  struct Request {
    std::size_t origin;
    Reference reference;
    std::uint64_t program_counter;
  };

  /// One cache, or the two halves of a split level.
  struct Level {
    std::vector<Cache*> caches{};
    std::array<Cache*, 2> by_is_fetch{};
    bool serves_batches = true;
    Batch waiting{};
    BatchBuffer sent{true};
    /// What each half sent for a batch, until that is put in order.
    std::array<std::vector<Request>, 2> unmerged{};
  };

  void connect(std::size_t depth, std::size_t half);
  std::size_t serve_some(std::size_t depth);
  static void merge_halves(Level& level);
  void serve_one(std::size_t depth, const Reference& reference, std::uint64_t program_counter);
  void maintain(std::size_t depth, const Reference& reference, std::uint64_t program_counter);
  void pass_on(std::size_t depth, const Reference& reference, std::uint64_t program_counter);
  bool recall(std::size_t depth, const Cache& owner, std::uint64_t line_address);

  Caches caches_;
  std::vector<Level> levels_;
  std::size_t studied_;
  /// An outer level then changes the inner ones, so each request is served to its end before the
  /// next.
  bool is_inclusive_;
};

/// Puts a studied cache among its other levels.
using Surround = std::function<std::unique_ptr<Simulation>(std::unique_ptr<Cache> studied)>;

}  // namespace dicecache
