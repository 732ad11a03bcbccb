#include "sim/engine/accel/stack_store.hpp"

#include <algorithm>
#include <bit>

#include "sim/core/vector_dispatch.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/accel/stack_store.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::stacking::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// There is no branch on the depth, which is hard to predict.
template <std::size_t kDepth>
HWY_FLATTEN void serve_at_depth(StackStore& store, std::span<const LineKey> keys) {
  const hn::CappedTag<std::int64_t, kDepth % 8 == 0 ? 8 : 4> lanes;
  const auto each = [&](std::uint64_t value)
                        HWY_ATTR { return hn::Set(lanes, static_cast<std::int64_t>(value)); };
  const std::size_t width = hn::Lanes(lanes);
  const unsigned offset_bits = store.offset_bits;
  const std::uint64_t set_mask = store.set_mask;
  std::uint64_t* const entries = store.entries.data();
  const std::uint8_t* const has_gap = store.has_gap.data();
  const auto one_down = hn::IndicesFromVec(lanes, hn::And(hn::Iota(lanes, -1), each(width - 1)));
  for (const LineKey key : keys) {
    const std::size_t set = (key >> offset_bits) & set_mask;
    if (has_gap[set] != 0) [[unlikely]] {
      store.serve_around_gaps(key);
      continue;
    }
    std::uint64_t* const stack = entries + (set * kDepth);
    auto* const vectors = reinterpret_cast<std::int64_t*>(stack);
    const auto wanted = each(key | StackStore::kCleanBits);
    std::uint64_t equal = bit(kDepth);
    for (std::size_t first = 0; first < kDepth; first += width) {
      const auto lines = hn::Or(hn::Load(lanes, vectors + first), each(StackStore::kCleanBits));
      std::uint8_t bits[8];
      hn::StoreMaskBits(lanes, hn::Eq(lines, wanted), bits);
      equal |= std::uint64_t{bits[0]} << first;
    }
    const auto found = static_cast<std::size_t>(std::countr_zero(equal));
    auto above = each(store.count(key, stack, found));
    for (std::size_t first = 0; first < kDepth; first += width) {
      const auto before = hn::Load(lanes, vectors + first);
      const auto turned = hn::TableLookupLanes(before, one_down);
      const auto pushed = hn::IfThenElse(hn::FirstN(lanes, 1), above, turned);
      const auto stays = hn::Gt(hn::Iota(lanes, static_cast<std::int64_t>(first)), each(found));
      hn::Store(hn::IfThenElse(stays, before, pushed), lanes, vectors + first);
      above = turned;
    }
  }
}

void serve_in_lanes(StackStore& store, std::span<const LineKey> keys) {
  static constexpr std::array kLoops{serve_at_depth<4>, serve_at_depth<8>, serve_at_depth<12>,
                                     serve_at_depth<16>};
  static_assert(kLoops.size() * StackStore::kDepthStep == kMostStackedWays);
  kLoops[(store.depth / StackStore::kDepthStep) - 1](store, keys);
}

}  // namespace
}  // namespace dicecache::stacking::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

[[gnu::noinline]] void StackStore::serve_around_gaps(LineKey key) {
  const std::size_t set = set_of(key);
  const std::span<std::uint64_t> stack = stack_of(set);
  const std::size_t found = find(stack, key & ~kKeyFlags);
  const std::uint64_t top = count(key, stack.data(), found);
  // The lines move down as far as the first empty way, which the caches that miss then fill.
  const std::size_t empty = find(stack, kEmpty);
  if (empty < found && found < depth) {
    stack[found] = stack[empty];
  }
  std::shift_right(
      stack.begin(),
      stack.begin() + static_cast<std::ptrdiff_t>(std::min({found, empty, stack.size() - 1}) + 1),
      1);
  stack.front() = top;
  has_gap[set] =
      std::ranges::is_partitioned(stack, [](std::uint64_t entry) { return (entry & kEmpty) == 0; })
          ? 0
          : 1;
}

void serve_stacks(StackStore& store, std::span<const LineKey> keys) {
  DICECACHE_BEST(stacking, serve_in_lanes)(store, keys);
}

}  // namespace dicecache
#endif
