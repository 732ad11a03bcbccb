#include "sim/engine/schedule/crew.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <tuple>

#include "hw/policy/lru.hpp"
#include "hw/policy/registry.hpp"
#include "sim/engine/joint/lanes/lane_dice.hpp"
#include "sim/engine/joint/lanes/seed_lanes.hpp"
#include "sim/engine/joint/lru_stacks.hpp"

namespace dicecache {
namespace {

/// A bank gives only counts: no events, no costs, and no requests to a further level.
bool could_join_a_bank(const Job& job) {
  const CacheConfig& cache = job.bench.controller.cache;
  return job.engine == Engine::kFast && !cache.is_wide() &&
         cache.line_bytes >= CacheBank::kShortestLine && cache.miss_costs.regions().empty() &&
         (!job.hierarchy || job.hierarchy->outer.empty()) && job.ignores_repeats();
}

bool has_lru_stack(const ControllerConfig& config) {
  return is_power_of_two(config.cache.sets) && config.cache.ways <= kMostStackedWays &&
         dynamic_cast<const Lru*>(make_policy(config.policy, config.cache, config.rng).get()) !=
             nullptr;
}

unsigned ways_of(const Job* job) { return job->bench.controller.cache.ways; }

/// Equal for jobs that may share a bank.
auto kinship_of(const Job& job, bool is_stacked) {
  const auto& [cache, policy, rng] = job.bench.controller;
  return std::tuple(is_stacked, cache.line_bytes, cache.sets, cache.write_through,
                    job.hierarchy != nullptr, is_stacked ? 0 : cache.ways,
                    is_stacked ? "" : policy + " " + rng.spelling());
}

std::size_t divide_up(std::size_t count, std::size_t by) { return (count + by - 1) / by; }

/// One vector of seeds takes up to about so many times as long as one seed alone.
std::size_t vector_cost(const LaneForm& form) {
  return form.family == LaneForm::Family::kLayered ? 4 : 2;
}

/// Whether so many seeds of a job are worth a bank, in time and in memory.
bool pays(const Job& job, const LaneForm& form, std::size_t seeds) {
  const std::uint64_t apart = seeds * job.memory_bytes();
  return seeds > vector_cost(form) &&
         seed_lanes_bytes(job.bench.controller.cache, form, seeds) <= apart + (apart / 5);
}

class Crews {
 public:
  Crews(std::span<const Job* const> jobs, unsigned threads) : jobs_(jobs), threads_(threads) {}

  void add_each_alone(std::span<const std::size_t> kin) {
    for (const std::size_t job : kin) {
      crews_.push_back({.members = {job}});
    }
  }

  void add_stacks(std::vector<std::size_t> kin) {
    // The first level of a hierarchy has a quicker way to drop repeats.
    if (jobs_.size() == 1 && jobs_.front()->hierarchy) {
      add_each_alone(kin);
      return;
    }
    std::ranges::stable_sort(kin, {}, [&](std::size_t job) { return ways_of(jobs_[job]); });
    for (std::size_t first = 0; first < kin.size(); first += kMostStackedCaches) {
      add(Crew::Kind::kLruStacks,
          std::span(kin).subspan(first, std::min(kMostStackedCaches, kin.size() - first)));
    }
  }

  void add_seeds(std::span<const std::size_t> kin) {
    const Job& job = *jobs_[kin.front()];
    const std::size_t width = narrowest_lanes();
    const std::optional<LaneForm> form =
        kin.size() == 1 || width == 0 ? std::nullopt : lane_form_of(job.bench.controller);
    // With threads to spare, runs end sooner apart.
    if (!form || divide_up(jobs_.size(), threads_) < vector_cost(*form)) {
      add_each_alone(kin);
      return;
    }
    const std::size_t parts = threads_ * divide_up(kin.size(), kMostLanes * threads_);
    const std::size_t most = width * divide_up(kin.size(), width * parts);
    while (!kin.empty()) {
      std::size_t seeds = std::min(most, kin.size());
      // In a large cache, spare lanes may take too much memory.
      seeds -= pays(job, *form, seeds) ? 0 : seeds % width;
      if (!pays(job, *form, seeds)) {
        break;
      }
      add(Crew::Kind::kSeedLanes, kin.first(seeds));
      kin = kin.subspan(seeds);
    }
    add_each_alone(kin);
  }

  std::vector<Crew> take() && { return std::move(crews_); }

 private:
  void add(Crew::Kind kind, std::span<const std::size_t> members) {
    crews_.push_back({kind, {members.begin(), members.end()}});
  }

  std::span<const Job* const> jobs_;
  std::size_t threads_;
  std::vector<Crew> crews_;
};

}  // namespace

std::unique_ptr<JointSimulation> Crew::start(std::span<const Job* const> jobs,
                                             Repeats repeats) const {
  const Job& first = *jobs[members.front()];
  if (kind == Kind::kOneJob) {
    return as_joint(first.start(repeats));
  }
  std::vector<unsigned> ways;
  std::vector<std::uint64_t> seeds;
  for (const std::size_t member : members) {
    ways.push_back(ways_of(jobs[member]));
    seeds.push_back(jobs[member]->bench.seed);
  }
  const ControllerConfig& config = first.bench.controller;
  const std::optional<LaneForm> form = lane_form_of(config);
  const auto plain_mode =
      repeats == Repeats::kPresent ? KeyQueue::Mode::kDropRepeats : KeyQueue::Mode::kKeepAll;
  return simulate_bank(
      form ? make_seed_lanes(config, *form, seeds) : make_lru_stacks(config.cache, ways),
      config.cache, first.hierarchy ? KeyQueue::Mode::kFlagAll : plain_mode);
}

std::vector<Crew> form_crews(std::span<const Job* const> jobs, unsigned threads) {
  Crews crews(jobs, threads);
  std::map<decltype(kinship_of(*jobs.front(), false)), std::vector<std::size_t>> kin;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    const Job& job = *jobs[index];
    if (could_join_a_bank(job)) {
      kin[kinship_of(job, has_lru_stack(job.bench.controller))].push_back(index);
    } else {
      crews.add_each_alone({&index, 1});
    }
  }
  for (const auto& [kinship, members] : kin) {
    if (std::get<0>(kinship)) {
      crews.add_stacks(members);
    } else {
      crews.add_seeds(members);
    }
  }
  return std::move(crews).take();
}

}  // namespace dicecache
