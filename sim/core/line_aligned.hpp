#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace dicecache {

/// An allocator for arrays that are read in vectors, so that none lies in two cache lines.
template <class Item>
struct LineAligned {
  using value_type = Item;
  static constexpr std::align_val_t kAlignment{64};

  static Item* allocate(std::size_t count) {
    return static_cast<Item*>(::operator new(count * sizeof(Item), kAlignment));
  }
  static void deallocate(Item* items, std::size_t /*count*/) {
    ::operator delete(items, kAlignment);
  }
  bool operator==(const LineAligned&) const = default;
};

template <class Item>
using LineAlignedVector = std::vector<Item, LineAligned<Item>>;

}  // namespace dicecache
