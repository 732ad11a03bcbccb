#include "sim/cli/shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "hw/base/error.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kDefaultSize = 32 * std::uint64_t{1024};
constexpr std::uint32_t kSetsWhenDefaultSizeDoesNotFit = 64;
constexpr const char* kWhatTakesAny = "only `run --engine fast` takes any";

std::uint64_t set_bytes(const CacheConfig& cache) {
  return std::uint64_t{cache.ways} * cache.line_bytes;
}

bool gives_hardware_sets(std::uint64_t size, const CacheConfig& cache) {
  return size % set_bytes(cache) == 0 && is_power_of_two(size / set_bytes(cache));
}

void check_lines(std::uint64_t size, const CacheConfig& cache) {
  if (size / cache.line_bytes > CacheConfig::kMaxLines) {
    throw InputError(fmt::format("{} is {} lines of {}; the limit is 2^24 ({}) lines",
                                 size_text(size), size / cache.line_bytes,
                                 size_text(cache.line_bytes), CacheConfig::kMaxLines));
  }
}

std::uint32_t sets_for_size(std::uint64_t size, const CacheConfig& cache, Shapes allowed) {
  check_lines(size, cache);
  const std::uint64_t sets = std::max<std::uint64_t>(size / set_bytes(cache), 1);
  const bool is_whole = size % set_bytes(cache) == 0;
  const bool for_hardware = allowed == Shapes::kHardware;
  if (for_hardware ? gives_hardware_sets(size, cache) : is_whole) {
    return static_cast<std::uint32_t>(sets);
  }
  const std::uint64_t nearest = std::bit_floor(sets) * set_bytes(cache);
  throw InputError(fmt::format(
      "{} in {} of {} lines does not give {} for the sets; {} or {} would{}", size_text(size),
      counted(cache.ways, "way"), size_text(cache.line_bytes),
      for_hardware ? "a power of two" : "a whole number", size_text(nearest),
      size_text(2 * nearest), is_whole ? fmt::format(", and {} number", kWhatTakesAny) : ""));
}

std::uint32_t sets_for(const Capacity& capacity, const CacheConfig& cache, Shapes allowed) {
  if (capacity.sets) {
    const std::uint64_t size = *capacity.sets * set_bytes(cache);
    if (capacity.size_bytes && *capacity.size_bytes != size) {
      throw InputError(fmt::format("found {}, but {} of {} of {} hold {}; give only size or sets",
                                   size_text(*capacity.size_bytes), counted(*capacity.sets, "set"),
                                   counted(cache.ways, "way"), size_text(cache.line_bytes),
                                   size_text(size)));
    }
    return *capacity.sets;
  }
  if (!capacity.size_bytes && !gives_hardware_sets(kDefaultSize, cache)) {
    return kSetsWhenDefaultSizeDoesNotFit;
  }
  return sets_for_size(capacity.size_bytes.value_or(kDefaultSize), cache, allowed);
}

unsigned all_ways_of(const Capacity& capacity, const CacheConfig& cache) {
  if (capacity.sets && (*capacity.sets != 1 || !capacity.size_bytes)) {
    throw InputError("a fully associative cache has one set; give its size in place of the sets");
  }
  const std::uint64_t size = capacity.size_bytes.value_or(kDefaultSize);
  check_lines(size, cache);
  if (size % cache.line_bytes != 0) {
    throw InputError(fmt::format("{} is not a whole number of {} lines", size_text(size),
                                 size_text(cache.line_bytes)));
  }
  return static_cast<unsigned>(size / cache.line_bytes);
}

}  // namespace

CacheConfig fit_capacity(CacheConfig cache, const Capacity& capacity, Shapes allowed) {
  if (capacity.all_ways) {
    cache.ways = all_ways_of(capacity, cache);
  }
  cache.sets = capacity.all_ways ? 1 : sets_for(capacity, cache, allowed);
  CacheConfig with_widest_address = cache;
  with_widest_address.address_bits = CacheConfig{}.address_bits;
  with_widest_address.validate_as_model();
  if (allowed == Shapes::kHardware) {
    try {
      with_widest_address.validate();
    } catch (const InputError& limit) {
      throw InputError(fmt::format("{}, and {}", limit.what(), kWhatTakesAny));
    }
  }
  return cache;
}

}  // namespace dicecache
