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

void Tier::skip_repeats() {
  sieve_ = std::make_unique<RepeatSieve>(levels_[fetching_], levels_[data_]);
}

Batch Tier::serve(Batch batch, BatchBuffer& sent) {
  const auto send = sending_to(sent);
  while (!batch.empty() && sent.size() < kEnoughSent) {
    if (const std::size_t sifted = sieve_ ? sieve_->sift(batch) : 0; sifted != 0) {
      for (const std::size_t index : sieve_->kept()) {
        level_for(batch[index].kind).access(batch[index], batch.program_counter(index), send);
      }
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
