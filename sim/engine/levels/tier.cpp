#include "sim/engine/levels/tier.hpp"

#include <utility>

namespace dicecache {
namespace {

auto sending_to(BatchBuffer& sent) {
  return
      [&sent](const Reference& request, std::uint64_t counter) { sent.append(request, counter); };
}

}  // namespace

Tier::Tier(Level level) { levels_.push_back(std::move(level)); }

Tier::Tier(TierConfig config, MissOrder order) {
  for (const LevelConfig& level : config) {
    fetching_ = level.takes(RefFilter::kInstr) ? levels_.size() : fetching_;
    data_ = level.takes(RefFilter::kData) ? levels_.size() : data_;
    levels_.emplace_back(level, order);
  }
}

void Tier::sift_batches(bool is_first_level) {
  if (!levels_.front().gives_events()) {
    sieve_ = std::make_unique<Sieve>(levels_[fetching_], levels_[data_], is_first_level);
  }
}

void Tier::serve_sifted(Batch batch, BatchBuffer& sent) {
  for (Level& level : levels_) {
    level.place_all(sieve_->sifted_for(level), batch);
  }
  Level& one = levels_.front();
  Level& other = levels_.back();
  while (one.next_origin() != Level::kNoOrigin || other.next_origin() != Level::kNoOrigin) {
    (one.next_origin() <= other.next_origin() ? one : other).follow_next(batch, sending_to(sent));
  }
}

Batch Tier::serve(Batch batch, BatchBuffer& sent) {
  while (!batch.empty() && sent.size() < kEnoughSent) {
    if (const std::size_t sifted = sieve_ ? sieve_->sift(batch) : 0; sifted != 0) {
      serve_sifted(batch, sent);
      batch = batch.subspan(sifted);
    } else {
      serve_one(batch.front(), batch.program_counter(0), sent);
      batch = batch.subspan(1);
    }
  }
  return batch;
}

void Tier::serve_one(const Reference& reference, std::uint64_t counter, BatchBuffer& sent) {
  if (sieve_) {
    sieve_->forget_sets_of(reference);
  }
  if (reference.is_access()) {
    level_for(reference.kind).access(reference, counter, sending_to(sent));
    return;
  }
  if (reference.kind == RefKind::kEndOfWarmup) {
    restart_counts();
  } else {
    for (Level& level : levels_) {
      level.maintain(reference, sending_to(sent));
    }
  }
  sent.append(reference, counter);
}

void Tier::restart_counts() {
  for (Level& level : levels_) {
    level.restart_counts();
  }
}

void Tier::append_counts(std::vector<LevelCounts>& counts) const {
  for (const Level& level : levels_) {
    counts.push_back(level.counts());
  }
}

}  // namespace dicecache
