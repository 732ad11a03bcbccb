#include "sim/cli/resolve.hpp"

#include <fmt/format.h>

#include <bit>
#include <system_error>

#include "sim/cli/default_policies.hpp"
#include "sim/cli/progress_line.hpp"
#include "sim/engine/opt/cheapest_plan.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kDefaultSize = 32 * std::uint64_t{1024};
constexpr std::uint32_t kSetsWhenDefaultSizeDoesNotFit = 64;

std::uint64_t set_bytes(const CacheConfig& cache) {
  return std::uint64_t{cache.ways} * cache.line_bytes;
}

bool gives_whole_sets(std::uint64_t size, const CacheConfig& cache) {
  return size % set_bytes(cache) == 0 && is_power_of_two(size / set_bytes(cache));
}

std::uint32_t sets_for_size(std::uint64_t size, const CacheConfig& cache) {
  if (size / cache.line_bytes > CacheConfig::kMaxLines) {
    throw InputError(fmt::format("{} is {} lines of {}; the limit is 2^24 ({}) lines",
                                 size_text(size), size / cache.line_bytes,
                                 size_text(cache.line_bytes), CacheConfig::kMaxLines));
  }
  const std::uint64_t sets = size / set_bytes(cache);
  if (!gives_whole_sets(size, cache)) {
    const std::uint64_t nearest = std::bit_floor(sets == 0 ? 1 : sets) * set_bytes(cache);
    throw InputError(
        fmt::format("{} in {} of {} lines does not give a power of two for the sets; "
                    "{} or {} would",
                    size_text(size), counted(cache.ways, "way"), size_text(cache.line_bytes),
                    size_text(nearest), size_text(2 * nearest)));
  }
  return static_cast<std::uint32_t>(sets);
}

std::uint32_t resolve_sets(const Settings& settings) {
  const CacheConfig& cache = settings.request.cache;
  if (settings.sets) {
    const std::uint64_t size = *settings.sets * set_bytes(cache);
    if (settings.size_bytes && *settings.size_bytes != size) {
      throw InputError(fmt::format("found {}, but {} of {} of {} hold {}; give only size or sets",
                                   size_text(*settings.size_bytes), counted(*settings.sets, "set"),
                                   counted(cache.ways, "way"), size_text(cache.line_bytes),
                                   size_text(size)));
    }
    return *settings.sets;
  }
  if (!settings.size_bytes && !gives_whole_sets(kDefaultSize, cache)) {
    return kSetsWhenDefaultSizeDoesNotFit;
  }
  return sets_for_size(settings.size_bytes.value_or(kDefaultSize), cache);
}

// Hard links need the first test, and files that do not exist yet the second.
bool same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  if (one.empty() || other.empty()) {
    return false;
  }
  std::error_code error;
  const auto resolved = [&](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return std::filesystem::equivalent(one, other, error) ||
         (resolved(one) == resolved(other) && !error);
}

void protect_inputs(const Settings& settings, const char* option,
                    const std::filesystem::path& output) {
  const auto refuse_if_same = [&](const std::filesystem::path& kept, const char* role) {
    if (same_file(output, kept)) {
      throw InputError(fmt::format("{}: {} is the {}, which would be lost; name another file",
                                   settings.origin_of({option}), printable(output.string()), role));
    }
  };
  const std::filesystem::path trace = settings.source.trace;
  refuse_if_same(trace == "-" ? "/dev/stdin" : trace, "trace");
  refuse_if_same(settings.config_file, "config");
}

}  // namespace

CacheConfig resolve_cache(const Settings& settings) {
  CacheConfig cache = settings.request.cache;
  blaming(settings.origin_of({"size", "sets"}), [&] {
    cache.sets = resolve_sets(settings);
    CacheConfig with_widest_address = cache;
    with_widest_address.address_bits = CacheConfig{}.address_bits;
    with_widest_address.validate();
  });
  blaming(settings.origin_of({"address-bits"}), [&] { cache.validate(); });
  return cache;
}

std::vector<std::string> resolve_policies(const Settings& settings, const CacheConfig& cache) {
  if (settings.policies.empty()) {
    return default_policies(cache, settings.request.rng);
  }
  std::vector<std::string> policies;
  for (const OptionValue& policy : settings.policies) {
    blaming(policy.origin, [&] { check_policy(policy.text, cache, settings.request.rng); });
    policies.push_back(policy.text);
  }
  return policies;
}

RunRequest resolve_request(const Settings& settings) {
  RunRequest request = settings.request;
  request.cache = resolve_cache(settings);
  request.policies = resolve_policies(settings, request.cache);
  if (const std::optional<std::string> obstacle = obstacle_to_opt(request.cache);
      obstacle && std::erase_if(request.policies, is_opt) != 0) {
    if (!settings.policies.empty()) {
      throw EnvironmentError(*obstacle);
    }
    print_remark(*obstacle);
  }
  protect_inputs(settings, "events", request.events_file);
  protect_inputs(settings, "wave", request.wave_file);
  if (same_file(request.events_file, request.wave_file)) {
    throw InputError(settings.origin_of({"wave"}) +
                     ": the events go to the same file; name one file for each");
  }
  blaming(printable(settings.config_file.string()), [&] { check_request(request); });
  return request;
}

OpenedSource resolve_source(const Settings& settings, const CacheConfig& cache, Notice notice) {
  if (!settings.has("trace") && !settings.has("workload")) {
    throw InputError(
        "there is nothing to simulate; give --trace FILE, or a workload such as "
        "--workload uniform:lines=600");
  }
  // A trace's faults name the trace, so only its place in a config adds anything.
  const bool names_itself = settings.was_typed("trace") && !settings.has("workload");
  return blaming(names_itself ? "" : settings.origin_of({"workload", "trace"}),
                 [&] { return open_source(settings.source, cache, std::move(notice)); });
}

}  // namespace dicecache
