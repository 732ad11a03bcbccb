#include "sim/engine/caveats.hpp"

#include <fmt/format.h>

#include "hw/base/text.hpp"
#include "sim/engine/draw_caveat.hpp"

namespace dicecache {

std::vector<std::string> caveats_of(const Scenario& scenario, bool had_program_counters) {
  std::vector<std::string> caveats;
  for (std::size_t index = 0; index < scenario.levels.size(); ++index) {
    const LevelConfig& level = scenario.levels[index];
    const PolicyProfile& profile = scenario.profiles[index];
    const std::string& policy = level.controller.policy;
    const std::string whose =
        level.is_studied() ? quote(policy) : fmt::format("{} in {}", quote(policy), level.name);
    for (const std::string& caveat :
         {profile.caveat, profile.traits.randomized ? draw_caveat(level.controller) : ""}) {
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

}  // namespace dicecache
