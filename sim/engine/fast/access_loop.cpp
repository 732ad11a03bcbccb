#include "sim/engine/fast/access_loop.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>

#include "hw/policy/builtin.hpp"

// Each instruction set costs a copy of every policy, and these two compare only two tags at once.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4)
// Highway includes this file again for each of the others.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/fast/access_loop.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::serving::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// As TagArray::match().
HWY_INLINE WayMask match_in_lanes(const TagArray& tags, const LineAccess& access) {
  const hn::CappedTag<std::uint64_t, TagArray::kSpareTags> lanes;
  const std::uint64_t* row = tags.tags(access.set);
  const auto wanted = hn::Set(lanes, access.tag);
  const auto equal_from = [&](std::size_t way) HWY_ATTR {
    std::uint8_t bits[8];
    hn::StoreMaskBits(lanes, hn::Eq(hn::LoadU(lanes, row + way), wanted), bits);
    return WayMask{bits[0]} << way;
  };
  WayMask equal = equal_from(0);
  for (std::size_t way = hn::Lanes(lanes); way < tags.ways(); way += hn::Lanes(lanes)) {
    equal |= equal_from(way);
  }
  // This also drops the lanes past the last way.
  return equal & tags.valid(access.set);
}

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

template <class ConcretePolicy>
HWY_INLINE void serve_miss(FastCache& cache, const ConcretePolicy& policy, LineAccess access,
                           std::uint64_t counter, std::size_t place) {
  const auto [tag, set, is_write] = access;
  cache.lines().count_miss(set, tag, is_write);
  if (!cache.allocates(is_write)) {
    report<ConcretePolicy>(cache, access, counter, std::nullopt, 0);
    if (cache.log != nullptr) [[unlikely]] {
      log_miss(cache, place, set, Placement::kNowhere);
    }
    return;
  }
  const std::uint64_t bits_before = cache.random_bits();
  const unsigned way = cache.choose_way(policy, set, tag, counter);
  report<ConcretePolicy>(cache, access, counter, way, cache.random_bits() - bits_before);
  if (cache.log != nullptr) [[unlikely]] {
    log_miss(cache, place, set, way);
  }
  cache.fill(set, tag, is_write, way);
}

template <class ConcretePolicy>
HWY_FLATTEN void serve(FastCache& cache, LineAccesses batch) {
  const std::span<const LineAccess> accesses = batch.list;
  if (accesses.empty()) {
    return;
  }
  const auto& policy = static_cast<const ConcretePolicy&>(cache.policy());
  std::uint64_t hits = accesses.size();
  // Whether an access hits is hard to predict, and a wrong guess costs less when the answer is
  // ready. So each is looked up a turn early.
  WayMask next_found = match_in_lanes(cache.lines().tags(), accesses.front());
  for (const LineAccess& access : accesses) {
    const LineAccess& next = *std::min(&access + 1, &accesses.back());
    const WayMask found = std::exchange(next_found, match_in_lanes(cache.lines().tags(), next));
    const auto place = static_cast<std::size_t>(&access - accesses.data());
    const std::uint64_t counter = batch.program_counter(place);
    if (found == 0) {
      --hits;
      serve_miss(cache, policy, access, counter, place);
      if (next.set == access.set) {
        next_found = match_in_lanes(cache.lines().tags(), next);
      }
      continue;
    }
    const unsigned way = lowest_one(found);
    report<ConcretePolicy>(cache, access, counter, way, 0);
    cache.hit(policy, {access.set, access.tag, counter}, way, access.is_write);
  }
  cache.lines().count_hits(hits);
}

template <class... Builtins, class... Guides>
AccessLoop specialize(const Policy& policy, PolicyList<Builtins...> /*list*/,
                      PolicyList<Guides...> /*guides*/) {
  // A policy registered at run time is reached through its virtual hooks.
  AccessLoop loop = serve<Policy>;
  ((loop = dynamic_cast<const Builtins*>(&policy) != nullptr ? serve<Builtins> : loop), ...);
  ((loop =
        dynamic_cast<const Guarded<Guides>*>(&policy) != nullptr ? serve<Guarded<Guides>> : loop),
   ...);
  return loop;
}

WayMask match_alone(const TagArray& tags, LineAccess access) {
  return match_in_lanes(tags, access);
}

TagMatcher choose_matcher() { return match_alone; }

AccessLoop choose_loop(const FastCache& cache) {
  return cache.on_event ? serve<Policy>
                        : specialize(cache.policy(), BuiltinPolicies{}, InlinedGuides{});
}

}  // namespace
}  // namespace dicecache::serving::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {
namespace serving {
namespace {

HWY_EXPORT(choose_loop);
HWY_EXPORT(choose_matcher);

TagMatcher best_matcher() { return HWY_DYNAMIC_DISPATCH(choose_matcher)(); }

AccessLoop best_loop(const FastCache& cache) { return HWY_DYNAMIC_DISPATCH(choose_loop)(cache); }

}  // namespace
}  // namespace serving

AccessLoop access_loop_for(const FastCache& cache) { return serving::best_loop(cache); }

TagMatcher best_tag_matcher() { return serving::best_matcher(); }

}  // namespace dicecache
#endif
