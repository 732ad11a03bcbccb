#include "sim/engine/fast/access_loop.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>

#include "hw/policy/builtin.hpp"
#include "sim/core/vector_dispatch.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/fast/access_loop.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::serving::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// TagArray::match(), for a loop: stores through a policy's bytes do not make it load its members
/// again.
class Matcher {
 public:
  explicit Matcher(const TagArray& tags)
      : tags_(tags.tags(0)), valid_(tags.valid_by_set()), ways_(tags.ways()) {}

  HWY_INLINE WayMask operator()(const LineAccess& access) const {
    const std::uint64_t* row = tags_ + (access.set * ways_);
    WayMask equal = match_some(row, access.tag);
    if (ways_ > kSome) {
      for (std::size_t way = kSome; way < ways_; way += kSome) {
        equal |= match_some(row + way, access.tag) << way;
      }
    }
    // This also drops the lanes past the last way.
    return equal & valid(access.set);
  }

  WayMask valid(std::uint32_t set) const { return valid_[set]; }

 private:
  static constexpr std::size_t kSome = TagArray::kSpareTags;

  static HWY_INLINE WayMask match_some(const std::uint64_t* tags, std::uint64_t tag) {
    const hn::CappedTag<std::uint64_t, kSome> lanes;
    WayMask equal = 0;
    for (std::size_t first = 0; first < kSome; first += hn::Lanes(lanes)) {
      std::uint8_t bits[8];
      hn::StoreMaskBits(lanes, hn::Eq(hn::LoadU(lanes, tags + first), hn::Set(lanes, tag)), bits);
      equal |= WayMask{bits[0]} << first;
    }
    return equal;
  }

  const std::uint64_t* tags_;
  const WayMask* valid_;
  std::size_t ways_;
};

template <class ConcretePolicy>
HWY_INLINE void report(const FastCache& cache, const LineAccess& access, std::uint64_t counter,
                       std::optional<unsigned> way, std::uint64_t bits_drawn) {
  if (std::is_same_v<ConcretePolicy, Policy> && cache.on_event) {
    AccessEvent event =
        describe_access(cache.lines(), access.set, access.tag, access.is_write, way);
    event.bits_drawn = bits_drawn;
    event.program_counter = counter;
    cache.on_event(event);
  }
}

/// Out of line, so that the loop of a cache that stands alone stays small.
HWY_NOINLINE void log_miss(FastCache& cache, std::size_t place, std::uint32_t set,
                           std::uint32_t way) {
  if (way != Placement::kNowhere) {
    list_departures(cache.lines(), set, cache.leaving(set, way), cache.log->victims);
  }
  cache.log->add(place, {.way = way});
}

/// Returns the way that it fills, if any.
template <class ConcretePolicy>
HWY_INLINE WayMask serve_miss(FastCache& cache, const ConcretePolicy& policy, LineAccess access,
                              std::uint64_t counter, std::size_t place) {
  const auto [tag, set, is_write] = access;
  cache.lines().count_miss(set, tag, is_write);
  if (!cache.allocates(is_write)) [[unlikely]] {
    report<ConcretePolicy>(cache, access, counter, std::nullopt, 0);
    if (cache.log != nullptr) [[unlikely]] {
      log_miss(cache, place, set, Placement::kNowhere);
    }
    return 0;
  }
  const std::uint64_t bits_before = cache.random_bits();
  const unsigned way = cache.choose_way(policy, set, tag, counter);
  report<ConcretePolicy>(cache, access, counter, way, cache.random_bits() - bits_before);
  if (cache.log != nullptr) [[unlikely]] {
    log_miss(cache, place, set, way);
  }
  cache.fill(set, tag, is_write, way);
  return bit(way);
}

template <class ConcretePolicy>
HWY_FLATTEN void serve(FastCache& cache, LineAccesses batch) {
  const std::span<const LineAccess> accesses = batch.list;
  if (accesses.empty()) {
    return;
  }
  const auto& policy = static_cast<const ConcretePolicy&>(cache.policy());
  const Matcher match(cache.lines().tags());
  const LineAccess* const last = &accesses.back();
  const auto counter_of = [&](const LineAccess& access) {
    return batch.program_counter(static_cast<std::size_t>(&access - accesses.data()));
  };
  std::uint64_t hits = accesses.size();
  // Whether an access hits is hard to predict, and a wrong guess costs less when the answer is
  // ready. So each is looked up a turn early.
  WayMask next_found = match(accesses.front());
  for (const LineAccess& access : accesses) {
    const LineAccess& next = *std::min(&access + 1, last);
    const WayMask found = std::exchange(next_found, match(next));
    if (found != 0) {
      const unsigned way = lowest_one(found);
      report<ConcretePolicy>(cache, access, counter_of(access), way, 0);
      cache.hit(policy, {access.set, access.tag, counter_of(access)}, way, access.is_write);
      continue;
    }
    --hits;
    const WayMask filled = serve_miss(cache, policy, access, counter_of(access),
                                      static_cast<std::size_t>(&access - accesses.data()));
    // Looking again would have to wait for the new tag to be stored.
    if (next.set == access.set) {
      next_found = (next_found & match.valid(next.set) & ~filled) |
                   (filled & (0 - static_cast<WayMask>(next.tag == access.tag)));
    }
  }
  cache.lines().count_hits(hits);
}

/// Their hooks take so long that a loop of their own would cost the build more than it saves a run.
template <class Builtin>
using LoopPolicy = std::conditional_t<std::is_same_v<Builtin, EquitableOriginal> ||
                                          std::is_same_v<Builtin, Mockingjay>,
                                      Policy, Builtin>;

template <class... Builtins, class... Guides>
AccessLoop specialize(const Policy& policy, PolicyList<Builtins...> /*list*/,
                      PolicyList<Guides...> /*guides*/) {
  // A policy registered at run time is reached through its virtual hooks.
  AccessLoop loop = serve<Policy>;
  ((loop = dynamic_cast<const Builtins*>(&policy) != nullptr ? serve<LoopPolicy<Builtins>> : loop),
   ...);
  ((loop =
        dynamic_cast<const Guarded<Guides>*>(&policy) != nullptr ? serve<Guarded<Guides>> : loop),
   ...);
  return loop;
}

WayMask match_alone(const TagArray& tags, LineAccess access) { return Matcher(tags)(access); }

AccessLoop choose_loop(const FastCache& cache) {
  // Few x86 processors lack AVX2, and loops for those would be a third of the time to compile this.
  if constexpr (HWY_ARCH_X86_64 && HWY_TARGET > HWY_AVX2) {
    return serve<Policy>;
  } else {
    return cache.on_event ? serve<Policy>
                          : specialize(cache.policy(), BuiltinPolicies{}, InlinedGuides{});
  }
}

}  // namespace
}  // namespace dicecache::serving::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

AccessLoop access_loop_for(const FastCache& cache) {
  return DICECACHE_BEST(serving, choose_loop)(cache);
}

TagMatcher best_tag_matcher() { return DICECACHE_BEST(serving, match_alone); }

}  // namespace dicecache
#endif
