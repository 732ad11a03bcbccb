#include "sim/engine/schedule/local_jobs.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sim/engine/plan/assembly.hpp"

namespace dicecache {
namespace {

/// In all streams together.
constexpr std::size_t kStretchReferences = std::size_t{1} << 18U;
/// Small enough to stay in the processor's cache from one filter to the next.
constexpr std::size_t kPieceReferences = 1024;

/// The line and the sets that its repeats depend on; zeros if it is given the whole trace.
std::pair<std::uint32_t, std::uint32_t> stream_kind(const CacheSetup& cache) {
  if (!cache.shortcuts.shares_filter) {
    return {0, 0};
  }
  return {cache.config.line_bytes, LineSplitter::sets_for_repeats(cache.config)};
}

}  // namespace

LocalJobs::LocalJobs(std::span<const Job* const> jobs, unsigned threads)
    : jobs_(jobs.size()), threads_(threads), arena_(static_cast<int>(threads)) {
  const std::vector<PassPlan> passes = plan_passes(jobs, threads);
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> stream_of_kind;
  for (const PassPlan& pass : passes) {
    stream_of_kind.emplace(stream_kind(pass.cache), 0);
  }
  std::uint32_t previous_line = 0;
  for (auto& [kind, index] : stream_of_kind) {
    index = streams_.size();
    Stream& stream = streams_.emplace_back();
    if (const auto [line, sets] = kind; line != 0) {
      stream.filter.emplace(LineSplitter::Rules{
          .line_bytes = line, .detail = LineSplitter::Detail::kOrigins, .sets = sets});
      stream.head = std::exchange(previous_line, line) == line ? streams_[index - 1].head : index;
    } else if (std::ranges::any_of(jobs, &Job::needs_program_counters)) {
      stream.gathering = stream.serving = BatchBuffer(true);
    }
  }
  for (const PassPlan& pass : passes) {
    members_.push_back(
        {start_pass(pass, jobs), pass.jobs, stream_of_kind.at(stream_kind(pass.cache))});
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
    members_.front().pass->feed(batch);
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

void LocalJobs::gather(Batch batch) {
  Batch previous;
  for (std::size_t index = 0; index < streams_.size(); ++index) {
    Stream& stream = streams_[index];
    const Batch input = stream.head == index ? batch : previous;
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
    members_[index].pass->feed(streams_[members_[index].stream].serving.batch());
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
    if (stream.filter) {
      stream.filter->demand() = {};
    }
  }
  for (const Member& member : members_) {
    member.pass->restart_counts();
  }
}

std::vector<Outcome> LocalJobs::finish() {
  serve_all_gathered();
  std::vector<Outcome> outcomes(jobs_);
  for_each_member([this, &outcomes](std::size_t index) {
    const Member& member = members_[index];
    const Stream& stream = streams_[member.stream];
    auto job = member.jobs.begin();
    for (Outcome& outcome : member.pass->finish()) {
      if (const std::optional<LineSplitter>& first_filter = streams_[stream.head].filter) {
        first_filter->demand().account_for(outcome);
        outcome.shortcuts.shares_filter = first_filter->has_dropped_any();
      }
      outcomes[*job++] = std::move(outcome);
    }
  });
  finish_serving();
  return outcomes;
}

}  // namespace dicecache
