#include "hw/policy/registry.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "hw/policy/builtin.hpp"
#include "hw/policy/guard/guarded_form.hpp"

namespace dicecache {
namespace {

template <class... Policies>
std::vector<PolicyEntry> entries_of(PolicyList<Policies...> /*list*/) {
  return {policy_entry<Policies>()...};
}

/// BuiltinPolicies starts with those of release 0.1.0. Programs may have taken any other name.
constexpr std::ptrdiff_t kFirstReleasedPolicies = 15;

const PolicyEntry* entry_named(const std::vector<PolicyEntry>& entries, std::string_view name) {
  const auto found = std::ranges::find_if(
      entries, [&](const PolicyEntry& entry) { return entry.info.name == name; });
  return found == entries.end() ? nullptr : &*found;
}

std::unique_ptr<Policy> make_guarded(const Spec& spec, const CacheConfig& cache) {
  const Spec guide_spec(guide_of(spec.text()));
  const PolicyEntry& guide = find_policy(guide_spec);
  require_guardable(spec, guide.info);
  return with_guard(guide.make(guide_spec, cache), guide.info, spec, cache);
}

struct Registry {
  std::vector<PolicyEntry> plain = entries_of(BuiltinPolicies{});
  std::vector<PolicyEntry> guarded;
  std::vector<PolicyEntry> family;
  std::vector<std::string> own_names;

  Registry() { derive_guarded(); }

  void derive_guarded() {
    guarded.clear();
    for (const PolicyEntry& entry : plain) {
      PolicyInfo info = guarded_info(entry.info);
      if (!entry.info.needs_own_victim && entry_named(plain, info.name) == nullptr) {
        guarded.push_back({std::move(info), make_guarded});
      }
    }
  }
};

Registry& registry() {
  static Registry entries;
  return entries;
}

/// Returns if the name is not that of a guarded form which cannot be.
void explain_missing_guard(const Spec& spec) {
  if (!spec.name().starts_with(kGuardedPrefix)) {
    return;
  }
  const std::string guide = spec.name().substr(kGuardedPrefix.size());
  if (const PolicyEntry* entry = entry_named(registry().plain, guide)) {
    require_guardable(spec, entry->info);
  }
  if (entry_named(registry().family, guide) != nullptr) {
    spec.reject(guide + " has no guarded form");
  }
  if (guide == "opt") {
    spec.reject("opt looks into the future, so it needs no guard; guard an online policy");
  }
  if (entry_named(registry().guarded, guide) != nullptr) {
    spec.reject("one guard is enough; write " + guide);
  }
}

Spec spec_for(const PolicyEntry& entry, std::string_view spelling) {
  return &entry == registry().family.data() ? Spec(spelling) : Spec(spelling, entry.info.options);
}

[[noreturn]] void reject_ways(const Spec& spec, const CacheConfig& cache) {
  std::vector<std::string> names;
  for (const PolicyEntry& entry : registry().plain) {
    if (entry.info.make_wide != nullptr) {
      names.push_back(entry.info.name);
    }
  }
  spec.reject("ways is " + std::to_string(cache.ways) + "; the limit is 1 to " +
              std::to_string(CacheConfig::kMaxWays) + ", except on the fast engine for " +
              join(names, ", ") + " and opt");
}

}  // namespace

const std::vector<PolicyEntry>& registered_policies() { return registry().plain; }

const std::vector<PolicyEntry>& guarded_policies() { return registry().guarded; }

std::string unknown_policy(std::string_view name, std::vector<std::string> others) {
  // Either half of the prefix will do, since the slip may be in the other.
  const bool seems_guarded = name.starts_with(kGuardedPrefix.substr(0, 4)) ||
                             name.find(kGuardedPrefix.substr(4)) != std::string_view::npos;
  std::vector<std::string> names;
  for (const PolicyEntry& entry : seems_guarded ? registry().guarded : registry().plain) {
    names.push_back(entry.info.name);
  }
  if (!seems_guarded) {
    others.emplace_back("guarded-NAME");
    names.insert(names.end(), others.begin(), others.end());
  }
  return unknown_name("policy", name, names);
}

void register_policy(PolicyEntry entry) {
  auto& [plain, guarded, family, own_names] = registry();
  const std::string name = entry.info.name;
  if (const PolicyEntry* other = entry_named(plain, name)) {
    const std::ptrdiff_t place = other - plain.data();
    if (place < kFirstReleasedPolicies || std::ranges::count(own_names, name) != 0) {
      throw InputError("a policy named " + quote(name) + " exists; choose another name");
    }
    plain.erase(plain.begin() + place);
  }
  plain.push_back(std::move(entry));
  own_names.push_back(name);
  registry().derive_guarded();
}

void register_policy_family(PolicyEntry entry) { registry().family = {std::move(entry)}; }

const std::vector<std::string>& own_policies() { return registry().own_names; }

bool is_guarded(std::string_view spelling) {
  return entry_named(registry().guarded, Spec::name_of(spelling)) != nullptr;
}

std::string guide_of(std::string_view spelling) {
  const Spec spec(spelling);
  const Spec guide_name(find_policy(spec).info.guide);
  const PolicyInfo& guide = find_policy(guide_name).info;
  std::string text = guide.name;
  for (const std::string& option : guide.options) {
    if (const std::optional<std::string> value = spec.value(option)) {
      text.append(":").append(option).append("=").append(*value);
    }
  }
  return text;
}

bool has_keyed_guard(std::string_view spelling) {
  return is_guarded(spelling) &&
         falls_back_on_equitable(Spec(spelling), find_policy(Spec(guide_of(spelling))).info);
}

std::optional<unsigned> guard_fallback_bookmarks(std::string_view spelling, unsigned ways) {
  return has_keyed_guard(spelling)
             ? std::optional(EquitableKeyed::read_bookmarks(Spec(spelling), ways))
             : std::nullopt;
}

const PolicyEntry& find_policy(const Spec& spec) {
  for (const auto* entries : {&registry().plain, &registry().guarded, &registry().family}) {
    if (const PolicyEntry* entry = entry_named(*entries, spec.name())) {
      return *entry;
    }
  }
  explain_missing_guard(spec);
  if (spec.name() == "opt") {
    spec.reject("opt looks into the future, so no hardware has it; choose an online policy");
  }
  throw InputError(unknown_policy(spec.name(), {"opt"}));
}

std::unique_ptr<Policy> make_policy(std::string_view spelling, const CacheConfig& cache,
                                    const RngConfig& rng) {
  std::unique_ptr<Policy> policy = make_model_policy(spelling, cache, rng);
  if (policy->traits().needs_model()) {
    Spec(spelling).reject(
        std::string(policy->traits().may_bypass ? "it may bypass"
                                                : "it reads the kinds of requests") +
        ", which neither the hardware nor the analyses have; it runs with --engine fast");
  }
  return policy;
}

std::unique_ptr<Policy> make_model_policy(std::string_view spelling, const CacheConfig& cache,
                                          const RngConfig& rng) {
  cache.validate_as_model();
  rng.validate();
  const Spec name(Spec::name_of(spelling));
  const PolicyEntry& entry = find_policy(name);
  const Spec spec = spec_for(entry, spelling);
  if (cache.is_wide()) {
    reject_ways(spec, cache);
  }
  std::unique_ptr<Policy> policy = entry.make(spec, cache);
  policy->set_spelling(spec.text());
  if (rng.generator == Generator::kLfsrOverlap && policy->traits().randomized &&
      !policy->traits().allows_overlapping_draws) {
    spec.reject("lfsr-overlap serves only random, with a power of two for ways; use lfsr");
  }
  return policy;
}

std::unique_ptr<WidePolicy> make_wide_policy(std::string_view spelling, const CacheConfig& cache,
                                             const RngConfig& rng) {
  cache.validate_as_model();
  rng.validate();
  const Spec name(Spec::name_of(spelling));
  const PolicyEntry& entry = find_policy(name);
  const PolicyInfo& info = entry.info;
  const Spec spec = spec_for(entry, spelling);
  if (info.make_wide == nullptr) {
    reject_ways(spec, cache);
  }
  if (rng.generator == Generator::kLfsrOverlap && make_policy(spelling, {})->traits().randomized) {
    spec.reject("lfsr-overlap serves at most 64 ways; use lfsr");
  }
  return info.make_wide(cache);
}

}  // namespace dicecache
