#include "hw/policy/registry.hpp"

#include <string>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "hw/policy/builtin.hpp"

namespace dicecache {
namespace {

template <class... Policies>
std::vector<PolicyEntry> entries_of(PolicyList<Policies...> /*list*/) {
  return {policy_entry<Policies>()...};
}

std::vector<PolicyEntry>& registry() {
  static std::vector<PolicyEntry> entries = entries_of(BuiltinPolicies{});
  return entries;
}

[[noreturn]] void reject_ways(const Spec& spec, const CacheConfig& cache) {
  std::vector<std::string> names;
  for (const PolicyEntry& entry : registry()) {
    if (entry.info.make_wide != nullptr) {
      names.push_back(entry.info.name);
    }
  }
  spec.reject("ways is " + std::to_string(cache.ways) + "; the limit is 1 to " +
              std::to_string(CacheConfig::kMaxWays) + ", except on the fast engine for " +
              join(names, ", ") + " and opt");
}

}  // namespace

const std::vector<PolicyEntry>& registered_policies() { return registry(); }

void register_policy(PolicyEntry entry) {
  for (const PolicyEntry& other : registry()) {
    if (other.info.name == entry.info.name) {
      throw InputError("a policy named " + quote(entry.info.name) + " exists; choose another name");
    }
  }
  registry().push_back(std::move(entry));
}

const PolicyEntry& find_policy(const Spec& spec) {
  std::vector<std::string> names;
  for (const PolicyEntry& entry : registry()) {
    if (entry.info.name == spec.name()) {
      return entry;
    }
    names.push_back(entry.info.name);
  }
  if (spec.name() == "opt") {
    spec.reject("opt looks into the future, so no hardware has it; choose an online policy");
  }
  names.emplace_back("opt");
  throw InputError(unknown_name("policy", spec.name(), names));
}

std::unique_ptr<Policy> make_policy(std::string_view spelling, const CacheConfig& cache,
                                    const RngConfig& rng) {
  cache.validate_as_model();
  const Spec name(Spec::name_of(spelling));
  const PolicyEntry& entry = find_policy(name);
  const Spec spec(spelling, entry.info.options);
  if (cache.is_wide()) {
    reject_ways(spec, cache);
  }
  std::unique_ptr<Policy> policy = entry.make(spec, cache);
  if (rng.generator == Generator::kLfsrOverlap && policy->traits().randomized &&
      !policy->traits().allows_overlapping_draws) {
    spec.reject("lfsr-overlap serves only random, with a power of two for ways; use lfsr");
  }
  return policy;
}

std::unique_ptr<WidePolicy> make_wide_policy(std::string_view spelling, const CacheConfig& cache,
                                             const RngConfig& rng) {
  cache.validate_as_model();
  const PolicyInfo& info = find_policy(Spec(Spec::name_of(spelling))).info;
  const Spec spec(spelling, info.options);
  if (info.make_wide == nullptr) {
    reject_ways(spec, cache);
  }
  if (rng.generator == Generator::kLfsrOverlap && make_policy(spelling, {})->traits().randomized) {
    spec.reject("lfsr-overlap serves at most 64 ways; use lfsr");
  }
  return info.make_wide(cache);
}

}  // namespace dicecache
