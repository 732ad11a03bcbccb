// An input is a letter for the kind of spelling, three bytes for the cache and the generator, and
// the spelling.
#include <algorithm>
#include <array>
#include <random>
#include <string_view>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/policy/registry.hpp"
#include "sim/cli/options/values.hpp"
#include "sim/workload/workload.hpp"
#include "tests/fuzz/fuzz_input.hpp"

namespace dicecache {
namespace {

class CheckedDice final : public Dice {
 public:
  explicit CheckedDice(std::uint64_t seed) : engine_(static_cast<std::uint32_t>(seed)) {}

  std::uint32_t draw(std::uint32_t range) override {
    require(range >= 1 && range <= kMaxRange, "a draw's range is within the generator's");
    return static_cast<std::uint32_t>(engine_() % range);
  }

 private:
  std::minstd_rand engine_;
};

CacheConfig take_cache(FuzzInput& input) {
  CacheConfig cache;
  cache.ways = 1 + (input.take_byte() % CacheConfig::kMaxWays);
  const unsigned shape = input.take_byte();
  cache.sets = 1U << (3 * (shape & 3U));
  cache.line_bytes = 1U << (2 * ((shape >> 2U) & 3U));
  cache.address_bits = 64 - (4 * (shape >> 4U));
  return cache;
}

/// Fills one set, and then mixes hits with misses.
void exercise(Policy& policy, const CacheConfig& cache, std::uint64_t seed) {
  CheckedDice dice(seed);
  policy.start(dice);
  std::vector<std::uint8_t> bytes(policy.layout().bytes());
  const SetState state(bytes.data());
  policy.clear(state);
  std::vector<std::uint64_t> tags(cache.ways);
  WayMask valid = 0;
  for (unsigned turn = 0; turn < cache.ways + 24; ++turn) {
    const std::uint64_t tag =
        (turn < cache.ways ? turn : dice.draw((2 * cache.ways) + 1)) & low_bits(cache.tag_bits());
    const auto found = static_cast<unsigned>(std::ranges::find(tags, tag) - tags.begin());
    if (found < cache.ways && has_bit(valid, found)) {
      policy.on_hit(state, found);
      continue;
    }
    const unsigned way = place_line(policy, state, Miss{0, tag, valid, tags.data()}, dice);
    require(way < cache.ways, "the victim is a way of the set");
    valid = (valid & ~evicted_ways(policy.traits().flushes_set, valid, way)) | bit(way);
    tags[way] = tag;
  }
}

void try_policy(std::string_view text, const CacheConfig& cache, unsigned choice) {
  constexpr std::array kGenerators{Generator::kXoshiro, Generator::kLfsr, Generator::kLfsrOverlap};
  exercise(*make_policy(text, cache, {kGenerators.at(choice % kGenerators.size())}), cache, choice);
}

void try_rng(std::string_view text) {
  const std::string spelling = RngConfig::parse(text).spelling();
  require(RngConfig::parse(spelling).spelling() == spelling, "a generator reads its own spelling");
}

void try_count(std::string_view text, unsigned least) {
  const std::uint64_t most = kNoLimit >> (least % 56);
  const std::uint64_t count = parse_count(text, least, most);
  require(least <= count && count <= most, "a count is within its limits");
}

void try_workload(std::string_view text, const CacheConfig& cache, unsigned length) {
  cache.validate();
  const std::unique_ptr<ReferenceSource> source = open_workload(text, length + 1, cache);
  const Batch batch = source->next();
  require(!batch.empty() && std::ranges::count_if(batch, &Reference::is_access) <= length + 1,
          "a workload keeps to its length");
  for (const Reference& reference : batch) {
    require((reference.is_access() ? reference.last_byte() : reference.address) <=
                low_bits(cache.address_bits),
            "a workload fits the addresses");
  }
}

void try_spelling(FuzzInput input) {
  const unsigned kind = input.take_byte();
  const CacheConfig cache = take_cache(input);
  const unsigned choice = input.take_byte();
  const std::string_view text = input.rest();
  switch (kind) {
    case 'r':
      try_rng(text);
      break;
    case 's':
      parse_size(text);
      break;
    case 'c':
      try_count(text, choice);
      break;
    case 'm':
      MissCosts().add(parse_miss_cost(text));
      break;
    case 'w':
      try_workload(text, cache, choice);
      break;
    default:
      try_policy(text, cache, choice);
  }
}

}  // namespace
}  // namespace dicecache

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    dicecache::try_spelling({data, size});
  } catch (const dicecache::InputError& error) {
    dicecache::require_message(error);
  }
  return 0;
}
