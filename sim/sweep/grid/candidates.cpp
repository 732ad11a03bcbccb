#include "sim/sweep/grid/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <sstream>

#include "hw/policy/registry.hpp"
#include "sim/analysis/policy_facts.hpp"
#include "sim/sweep/grid/ranges.hpp"

namespace dicecache {
namespace {

void add_variants(const std::string& start, const PolicyFacts& facts, unsigned ways,
                  std::vector<std::string>& spellings) {
  std::istringstream all{std::string(facts.options_to_try)};
  for (std::string ranges; all >> ranges;) {
    std::ranges::move(expand_spelling(fmt::format("{}:{}", start, ranges), ways),
                      std::back_inserter(spellings));
  }
}

}  // namespace

std::string usual_spelling(const PolicyInfo& info, unsigned ways) {
  return info.typical_options != nullptr ? info.name + ":" + info.typical_options(ways) : info.name;
}

std::vector<std::string> every_candidate(unsigned ways) {
  std::vector<std::string> spellings;
  for (const auto* entries : {&registered_policies(), &guarded_policies()}) {
    for (const PolicyEntry& entry : *entries) {
      const PolicyInfo& info = entry.info;
      const PolicyFacts& facts = facts_about(info.name);
      const std::string usual = usual_spelling(info, ways);
      // The default number of bookmarks is among the variants.
      if (!facts.has_bookmarks) {
        spellings.push_back(usual);
      }
      if (info.guide.empty()) {
        add_variants(info.name, facts, ways, spellings);
      } else {
        add_variants(info.name, facts_about(info.guide), ways, spellings);
        add_variants(usual, facts, ways, spellings);
      }
    }
  }
  return spellings;
}

}  // namespace dicecache
