#include "sim/engine/joint/joint_simulation.hpp"

#include <utility>

namespace dicecache {
namespace {

class Alone final : public JointSimulation {
 public:
  explicit Alone(std::unique_ptr<Simulation> simulation) : simulation_(std::move(simulation)) {}

  void feed(Batch batch) override { simulation_->feed(batch); }
  void restart_counts() override { simulation_->restart_counts(); }
  std::vector<Outcome> finish() override { return {simulation_->finish()}; }

 private:
  std::unique_ptr<Simulation> simulation_;
};

/// The sum of those that have all of these flags.
std::uint64_t flagged(const ByFlags& counts, AccessKey flags) {
  std::uint64_t sum = 0;
  for (AccessKey index = 0; index < counts.size(); ++index) {
    sum += (index & flags) == flags ? counts[index] : 0;
  }
  return sum;
}

/// As in Level, a write of a whole line does not read it first.
std::uint64_t refills_flagged(const ByFlags& misses, AccessKey flags) {
  return flagged(misses, flags) - flagged(misses, flags | kWriteFlag | kWholeLineFlag);
}

class BankSimulation final : public JointSimulation {
 public:
  BankSimulation(std::unique_ptr<CacheBank> bank, const CacheConfig& cache, KeyQueue::Mode mode)
      : queue_(cache, mode),
        bank_(std::move(bank)),
        line_bytes_(cache.line_bytes),
        writes_back_(!cache.write_through),
        is_level_(mode == KeyQueue::Mode::kFlagAll) {}

  void feed(Batch batch) override {
    while (!batch.empty()) {
      batch = queue_.refill(batch);
      accesses_ += queue_.keys().size() + queue_.repeats_dropped();
      for (const AccessKey key : queue_.keys().first(is_level_ ? queue_.keys().size() : 0)) {
        ++accesses_by_flags_[key & kKeyFlags];
      }
      bank_->serve(queue_.keys());
      for (; !batch.empty() && !batch.front().is_access(); batch = batch.subspan(1)) {
        bank_->maintain(batch.front());
        queue_.forget(batch.front());
      }
    }
  }

  void restart_counts() override {
    bank_->restart_counts();
    accesses_ = 0;
    accesses_by_flags_ = {};
  }

  std::vector<Outcome> finish() override {
    std::vector<Outcome> outcomes;
    for (const BankCounts& cache : bank_->counts()) {
      Outcome& outcome = outcomes.emplace_back();
      outcome.counts = counts_of(cache);
      if (is_level_) {
        outcome.levels = {{.counts = outcome.counts,
                           .writes = flagged(accesses_by_flags_, kWriteFlag),
                           .refills = refills_flagged(cache.misses, 0),
                           .bytes_sent = cache.writebacks * line_bytes_,
                           .background_accesses = flagged(accesses_by_flags_, kBackgroundFlag),
                           .background_refills = refills_flagged(cache.misses, kBackgroundFlag)}};
      }
    }
    return outcomes;
  }

 private:
  Counts counts_of(const BankCounts& cache) const {
    const std::uint64_t misses = flagged(cache.misses, 0);
    const std::uint64_t write_misses = flagged(cache.misses, kWriteFlag);
    return {.hits = accesses_ - misses,
            .read_misses = misses - write_misses,
            .write_misses = write_misses,
            .miss_cost = misses,
            .evictions = cache.evictions,
            .writebacks = writes_back_ ? cache.writebacks : 0,
            .dirty_at_end = writes_back_ ? cache.dirty_at_end : 0,
            .random_bits = cache.random_bits,
            .entropy_bits = cache.entropy_bits};
  }

  KeyQueue queue_;
  std::unique_ptr<CacheBank> bank_;
  std::uint64_t accesses_ = 0;
  /// Only for a level.
  ByFlags accesses_by_flags_{};
  std::uint32_t line_bytes_;
  bool writes_back_;
  bool is_level_;
};

}  // namespace

std::unique_ptr<JointSimulation> as_joint(std::unique_ptr<Simulation> alone) {
  return std::make_unique<Alone>(std::move(alone));
}

std::unique_ptr<JointSimulation> simulate_bank(std::unique_ptr<CacheBank> bank,
                                               const CacheConfig& cache, KeyQueue::Mode mode) {
  return std::make_unique<BankSimulation>(std::move(bank), cache, mode);
}

}  // namespace dicecache
