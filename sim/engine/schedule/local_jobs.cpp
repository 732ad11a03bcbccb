#include "sim/engine/schedule/local_jobs.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sim/engine/fast/key_queue.hpp"

namespace dicecache {
namespace {

/// In all streams together.
constexpr std::size_t kStretchReferences = std::size_t{1} << 18U;
/// Small enough to stay in the processor's cache from one filter to the next.
constexpr std::size_t kPieceReferences = 1024;

/// The line and the sets that its repeats depend on; zeros if it needs the whole trace.
std::pair<std::uint32_t, std::uint32_t> stream_kind(const Job& job, bool is_only_crew) {
  // The fast engine has a filter of its own, which is quicker for a single cache.
  if (!job.ignores_repeats() || (is_only_crew && job.engine == Engine::kFast)) {
    return {0, 0};
  }
  const CacheConfig& cache = job.bench.controller.cache;
  return {cache.line_bytes, KeyQueue::sets_for_repeats(cache)};
}

}  // namespace

LocalJobs::LocalJobs(std::span<const Job* const> jobs, unsigned threads)
    : crews_(form_crews(jobs, threads)),
      jobs_(jobs.size()),
      threads_(threads),
      arena_(static_cast<int>(threads)) {
  const auto kind_for = [&](const Crew& crew) {
    // A bank that is a level has no filter of its own.
    const Job& job = *jobs[crew.members.front()];
    return stream_kind(job, crews_.size() == 1 && (jobs.size() == 1 || !job.hierarchy));
  };
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> stream_of_kind;
  for (const Crew& crew : crews_) {
    stream_of_kind.emplace(kind_for(crew), 0);
  }
  std::uint32_t previous_line = 0;
  for (auto& [kind, index] : stream_of_kind) {
    index = streams_.size();
    Stream& stream = streams_.emplace_back();
    if (const auto [line, sets] = kind; line != 0) {
      stream.filter.emplace(CacheConfig{.sets = sets, .line_bytes = line});
      stream.follows_previous = std::exchange(previous_line, line) == line;
    } else if (std::ranges::any_of(jobs, &Job::needs_program_counters)) {
      stream.gathering = stream.serving = BatchBuffer(true);
    }
  }
  for (const Crew& crew : crews_) {
    counts_kinds_ = counts_kinds_ || jobs[crew.members.front()]->hierarchy;
    const std::size_t stream = stream_of_kind.at(kind_for(crew));
    const Repeats repeats = streams_[stream].filter ? Repeats::kDropped : Repeats::kPresent;
    members_.push_back({crew.start(jobs, repeats), stream});
  }
}

LocalJobs::~LocalJobs() noexcept {
  try {
    finish_serving();
  } catch (...) {  // NOLINT(bugprone-empty-catch): an earlier error is already on its way out
  }
}

void LocalJobs::feed(Batch batch) {
  if (members_.size() == 1 && !streams_.front().filter) {
    members_.front().simulation->feed(batch);
    return;
  }
  while (!batch.empty()) {
    const std::size_t piece = std::min(batch.size(), kPieceReferences);
    gather(batch.first(piece));
    batch = batch.subspan(piece);
    if (gathered_ >= kStretchReferences) {
      start_serving();
    }
  }
}

LocalJobs::KindCounts LocalJobs::KindCounts::of(Batch batch) {
  KindCounts counts;
  for (const Reference& reference : batch) {
    counts.writes += reference.kind == RefKind::kWrite ? 1 : 0;
    counts.in_background += reference.in_background ? 1 : 0;
  }
  return counts;
}

void LocalJobs::Stream::add_repeats(Outcome& outcome) const {
  outcome.counts.hits += repeats;
  if (!outcome.levels.empty()) {
    LevelCounts& studied = outcome.levels.front();
    studied.counts.hits += repeats;
    studied.writes += repeats_by_kind.writes;
    studied.background_accesses += repeats_by_kind.in_background;
  }
}

void LocalJobs::gather(Batch batch) {
  const KindCounts all = counts_kinds_ ? KindCounts::of(batch) : KindCounts{};
  Batch previous;
  for (Stream& stream : streams_) {
    const Batch input = stream.follows_previous ? previous : batch;
    const std::size_t start = stream.gathering.size();
    if (stream.filter) {
      stream.gathering.append_written(input.size(),
                                      [&filter = *stream.filter, input](Reference* end) {
                                        return filter.copy_all_but_repeats(input, end);
                                      });
    } else {
      stream.gathering.append(input);
    }
    previous = stream.gathering.batch().subspan(start);
    gathered_ += previous.size();
    stream.repeats += batch.size() - previous.size();
    if (counts_kinds_) {
      const KindCounts kept = KindCounts::of(previous);
      stream.repeats_by_kind.writes += all.writes - kept.writes;
      stream.repeats_by_kind.in_background += all.in_background - kept.in_background;
    }
  }
}

template <class Act>
void LocalJobs::for_each_member(const Act& act) {
  if (threads_ == 1) {
    for (std::size_t index = 0; index < members_.size(); ++index) {
      act(index);
    }
    return;
  }
  arena_.execute([&] {
    serving_.run([this, act] {
      tbb::parallel_for(std::size_t{0}, members_.size(), act, tbb::simple_partitioner());
    });
  });
}

void LocalJobs::start_serving() {
  finish_serving();
  for (Stream& stream : streams_) {
    std::swap(stream.gathering, stream.serving);
    stream.gathering.clear();
  }
  gathered_ = 0;
  for_each_member([this](std::size_t index) {
    members_[index].simulation->feed(streams_[members_[index].stream].serving.batch());
  });
}

void LocalJobs::finish_serving() {
  if (arena_.is_active()) {
    arena_.execute([&] { serving_.wait(); });
  }
}

void LocalJobs::serve_all_gathered() {
  if (gathered_ != 0) {
    start_serving();
  }
  finish_serving();
}

void LocalJobs::restart_counts() {
  serve_all_gathered();
  for (Stream& stream : streams_) {
    stream.repeats = 0;
    stream.repeats_by_kind = {};
  }
  for (const Member& member : members_) {
    member.simulation->restart_counts();
  }
}

std::vector<Outcome> LocalJobs::finish() {
  serve_all_gathered();
  std::vector<Outcome> outcomes(jobs_);
  for_each_member([this, &outcomes](std::size_t index) {
    const Member& member = members_[index];
    auto job = crews_[index].members.begin();
    for (Outcome& outcome : member.simulation->finish()) {
      streams_[member.stream].add_repeats(outcome);
      outcomes[*job++] = std::move(outcome);
    }
  });
  finish_serving();
  return outcomes;
}

}  // namespace dicecache
