#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>

#include "hw/base/cache_config.hpp"

namespace dicecache {

enum class MissClass : std::uint8_t { kCompulsory, kCapacity, kConflict };

/// The two caches by which Dinero IV tells misses apart: an infinite one, and a fully associative
/// shadow with as many lines as the real cache. Lines are given by number.
class Classifier {
 public:
  enum class Order : std::uint8_t { kLru, kFifo };

  Classifier(CacheConfig cache, Order order) : cache_(std::move(cache)), order_(order) {}
  Classifier(const Classifier&) = delete;
  Classifier& operator=(const Classifier&) = delete;

  /// Returns the class of this access, should the real cache miss it.
  MissClass access(std::uint64_t line, bool is_write);

  /// As in Dinero IV, the infinite cache keeps the line, so its next miss is one of capacity.
  void invalidate(std::uint64_t line);

  void invalidate_all();

 private:
  /// A line's place in the shadow's ring. Null if it is not in the shadow.
  struct Link {
    Link* older = nullptr;
    Link* newer = nullptr;
  };

  void make_newest(Link& link);
  void remove(Link& link);

  CacheConfig cache_;
  Order order_;
  /// The infinite cache. Its elements never move, so the ring runs through them.
  std::unordered_map<std::uint64_t, Link> seen_;
  /// Closes the ring: the newest line is `older` than it, and the oldest `newer`.
  Link ends_{&ends_, &ends_};
  std::uint64_t held_ = 0;
};

}  // namespace dicecache
