#include "sim/engine/caveats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hw/base/text.hpp"
#include "sim/engine/short_period.hpp"

namespace dicecache {
namespace {

std::vector<std::string> caveats_of(std::span<const LevelConfig> levels,
                                    bool had_program_counters) {
  std::vector<std::string> caveats;
  for (const LevelConfig& level : levels) {
    const auto& [cache, policy, rng] = level.controller;
    if (is_opt(policy)) {
      continue;
    }
    const PolicyProfile profile = profile_of(policy, cache, rng);
    const std::string whose =
        level.is_studied() ? quote(policy) : fmt::format("{} in {}", quote(policy), level.name);
    for (const std::string& caveat :
         {profile.caveat, profile.traits.randomized ? short_period_caveat(level.controller) : ""}) {
      if (!caveat.empty()) {
        caveats.push_back(fmt::format("{}: {}", whose, caveat));
      }
    }
    if (profile.traits.reads_program_counters && !had_program_counters) {
      caveats.push_back(whose +
                        ": it predicts from program counters, and this input has none, so all are "
                        "taken as 0; use a trace that has them, or a policy such as drrip");
    }
  }
  return caveats;
}

}  // namespace

void add_caveats(const RunRequest& request, bool had_program_counters, RunReport& report) {
  auto result = report.results.begin();
  for (const std::string& policy : request.policies) {
    const std::vector<std::string> caveats = caveats_of(
        request.hierarchy.all_levels({request.cache, policy, request.rng}), had_program_counters);
    for (std::uint64_t seed = 0; seed < request.seeds; ++seed) {
      (result++)->caveats = caveats;
    }
  }
}

std::vector<std::string> RunReport::caveats() const {
  std::vector<std::string> all;
  for (const RunResult& result : results) {
    for (const std::string& caveat : result.caveats) {
      if (std::ranges::count(all, caveat) == 0) {
        all.push_back(caveat);
      }
    }
  }
  return all;
}

}  // namespace dicecache
