#pragma once

#include <fmt/format.h>

#include "hw/controller_config.hpp"
#include "hw/parts/tag_array.hpp"
#include "hw/policy/policy.hpp"
#include "sim/core/access_event.hpp"
#include "tb/cpu_request.hpp"

namespace dicecache {

/// The lines that a cache holds, going by its responses alone.
class Residency {
 public:
  Residency(const CacheConfig& cache, bool flushes_set)
      : cache_(cache), flushes_set_(flushes_set), lines_(cache) {}

  TagArray& lines() { return lines_; }

  WayMask holder(std::uint64_t address) const {
    return lines_.match(cache_.set_of(address), cache_.tag_of(address));
  }

  std::uint64_t address_in(std::uint32_t set, unsigned way) const {
    return cache_.line_address(lines_.tags(set)[way], set);
  }

  /// Throws CheckFailure if a hit or a miss is claimed wrongly. The result has no way yet.
  AccessEvent check_claim(const CpuRequest& request, const CpuResponse& response) const {
    // A line comes in only after a true miss, so a way that holds it is the only one.
    if (response.way >= cache_.ways ||
        !(response.hit ? holds(response.way, request.address) : holder(request.address) == 0)) {
      reject_claim(request, response);
    }
    return {.line_address = cache_.line_address(request.address),
            .is_write = request.op == Op::kWrite,
            .hit = response.hit,
            .set = cache_.set_of(request.address)};
  }

  /// Completes the event of an access that took effect. Calls leave(way) before each line leaves.
  template <class Leave>
  void follow(AccessEvent& event, unsigned way, const Leave& leave) {
    if (event.hit || !event.is_write || cache_.write_allocate) {
      event.way = way;
    }
    if (event.hit || !event.way) {
      return;
    }
    const WayMask evicted = evicted_ways(flushes_set_, lines_.valid(event.set), way);
    if (evicted != 0) {
      event.victim = address_in(event.set, way);
    }
    for (WayMask left = evicted; left != 0; left &= left - 1) {
      leave(lowest_one(left));
    }
    lines_.invalidate(event.set, evicted);
    lines_.fill(event.set, way, cache_.tag_of(event.line_address));
  }

 private:
  bool holds(unsigned way, std::uint64_t address) const {
    const std::uint32_t set = cache_.set_of(address);
    return has_bit(lines_.valid(set), way) && lines_.tags(set)[way] == cache_.tag_of(address);
  }

  [[noreturn]] void reject_claim(const CpuRequest& request, const CpuResponse& response) const {
    throw CheckFailure(fmt::format("{:#x} was a {} in way {}, but the ways that hold it are {:#b}",
                                   request.address, response.hit ? "hit" : "miss", response.way,
                                   holder(request.address)));
  }

  CacheConfig cache_;
  bool flushes_set_;
  TagArray lines_;
};

/// Throws CheckFailure unless a read gave what was stored.
inline void check_read(std::uint64_t address, std::uint64_t given, std::uint64_t stored) {
  if (given != stored) {
    throw CheckFailure(fmt::format("the read of {:#x} returned {:#x}, but {:#x} was stored there",
                                   address, given, stored));
  }
}

/// The same for what memory holds.
inline void check_memory(std::uint64_t address, std::uint64_t held, std::uint64_t stored) {
  if (held != stored) {
    throw CheckFailure(fmt::format("memory holds {:#x} at {:#x}, but {:#x} was stored there", held,
                                   address, stored));
  }
}

/// Throws CheckFailure unless the response has an error just if it should.
inline void check_error(const CpuRequest& request, const CpuResponse& response, bool is_due) {
  if (response.error != is_due) {
    throw CheckFailure(fmt::format("the response for {:#x} has {} error, unlike the memory's",
                                   request.address, response.error ? "an" : "no"));
  }
}

}  // namespace dicecache
