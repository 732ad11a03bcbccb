#include "sim/cli/reproduction.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "sim/cli/options/option_groups.hpp"
#include "sim/io/shell.hpp"

namespace dicecache {
namespace {

std::string unless_empty(const char* option, const std::string& value) {
  return value.empty() ? "" : fmt::format(" --{} {}", option, shell_word(value));
}

std::string unless_zero(const char* option, std::uint64_t value) {
  return value == 0 ? "" : fmt::format(" --{} {}", option, value);
}

std::string program_words() {
  std::string words = shell_word(this_program().string());
  if (const char* rtl = std::getenv("DICECACHE_RTL"); rtl != nullptr && *rtl != '\0') {
    words.insert(0, "DICECACHE_RTL=" + shell_word(std::filesystem::absolute(rtl).string()) + " ");
  }
  return words;
}

std::string source_words(const SourceOptions& source) {
  const bool is_file = !source.trace.empty() && source.trace != "-";
  return unless_empty("trace",
                      is_file ? std::filesystem::absolute(source.trace).string() : source.trace) +
         unless_empty("format", source.format) + unless_zero("radix", source.radix.value_or(0)) +
         unless_empty("workload", source.workload) +
         unless_zero("length", source.length.value_or(0)) +
         unless_empty("refs", source.refs == RefFilter::kAll ? "" : ref_filter_name(source.refs));
}

std::string cache_words(const CacheConfig& cache) {
  std::string words = fmt::format(" --sets {} --ways {} --line {} --address-bits {}{}{}",
                                  cache.sets, cache.ways, cache.line_bytes, cache.address_bits,
                                  cache.write_through ? " --write through" : "",
                                  cache.write_allocate ? "" : " --no-write-allocate");
  for (const MissCosts::Region& region : cache.miss_costs.regions()) {
    words += fmt::format(" --miss-cost {:#x}-{:#x}={}", region.first, region.last, region.cost);
  }
  return words;
}

}  // namespace

std::string reproduction(const RunRequest& request, const SourceOptions& source,
                         const std::string& policy, std::uint64_t seed) {
  const Disturbances& trouble = request.disturbances;
  return fmt::format("To reproduce it{}:\n  ",
                     source.trace == "-" ? ", with the same standard input" : "") +
         program_words() + (request.engine == Engine::kLockstep ? " cosim" : " run --engine rtl") +
         source_words(source) + cache_words(request.cache) + unless_empty("policy", policy) +
         fmt::format(" --seed {} --rng {} --memory-latency {}", seed, request.rng.spelling(),
                     request.memory_latency) +
         unless_zero("warmup", request.warmup) +
         unless_zero("stall-percent", trouble.stall_percent) +
         unless_zero("error-percent", trouble.error_percent) +
         unless_zero("reset-period", trouble.reset_period) +
         unless_zero("reseed-period", trouble.reseed_period);
}

}  // namespace dicecache
