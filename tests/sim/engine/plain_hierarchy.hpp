#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <map>
#include <ostream>
#include <utility>
#include <vector>

#include "sim/core/outcome.hpp"
#include "sim/core/reference.hpp"
#include "sim/engine/model/hierarchy_config.hpp"

namespace dicecache {

inline void PrintTo(const LevelCounts& level, std::ostream* out) {
  const Counts& c = level.counts;
  *out << fmt::format(
      "{} hits, {}+{} misses, {} evictions, {} write-backs, {} dirty, {} writes, {} refills, {} "
      "bytes, {} recalled\n",
      c.hits, c.read_misses, c.write_misses, c.evictions, c.writebacks, c.dirty_at_end,
      level.writes, level.refills, level.bytes_sent, level.back_invalidations);
}

}  // namespace dicecache

namespace dicecache::test {

/// The rules of docs/levels.md with lists and recursion, and every level under LRU. It shares no
/// code with the engines.
class PlainHierarchy {
 public:
  PlainHierarchy(const HierarchyConfig& hierarchy, const CacheConfig& studied)
      : inclusive_(hierarchy.inclusive),
        writes_back_first_(hierarchy.miss_order == MissOrder::kWritebackFirst) {
    bool is_second_half = false;
    for (const LevelConfig& level : hierarchy.all_levels({studied})) {
      depth_ += is_second_half ? 0 : 1;
      is_second_half = !is_second_half && level.refs != RefFilter::kAll;
      caches_.push_back({level.controller.cache, level.refs, depth_ - 1});
    }
  }

  std::vector<LevelCounts> run(const std::vector<Reference>& trace, std::uint64_t warmup) {
    for (const Reference& reference : trace) {
      serve(0, reference);
      if (reference.is_access() && --warmup == 0) {
        std::ranges::for_each(caches_, [](Cache& cache) { cache.counts = {}; });
      }
    }
    std::vector<LevelCounts> all;
    for (Cache& cache : caches_) {
      for (const auto& [number, set] : cache.sets) {
        cache.counts.counts.dirty_at_end += std::ranges::count_if(set, &Line::dirty);
      }
      all.push_back(cache.counts);
    }
    return all;
  }

 private:
  struct Line {
    std::uint64_t address = 0;
    bool dirty = false;
    unsigned way = 0;
  };

  struct Cache {
    CacheConfig config;
    RefFilter refs;
    unsigned depth;
    /// The most recent line first.
    std::map<std::uint64_t, std::list<Line>> sets{};
    /// Those that are on their way to the next level, while they are dirty.
    std::vector<Line> outgoing{};
    LevelCounts counts{};

    std::uint64_t line_of(std::uint64_t address) const {
      return address - address % config.line_bytes;
    }
    std::list<Line>& set_of(std::uint64_t address) {
      return sets[address / config.line_bytes % config.sets];
    }
  };

  void serve(unsigned depth, const Reference& reference) {
    const RefFilter wanted =
        reference.kind == RefKind::kFetch ? RefFilter::kInstr : RefFilter::kData;
    for (Cache& cache : caches_) {
      if (cache.depth == depth && !reference.is_access()) {
        maintain(cache, reference);
      } else if (cache.depth == depth && (cache.refs == RefFilter::kAll || cache.refs == wanted)) {
        for (std::uint64_t done = 0; done < reference.size;) {
          const std::uint64_t address = reference.address + done;
          const std::uint64_t size = std::min(
              reference.size - done, cache.config.line_bytes - address % cache.config.line_bytes);
          access(cache, {address, static_cast<std::uint32_t>(size), reference.kind,
                         reference.in_background});
          done += size;
        }
      }
    }
    if (!reference.is_access() && depth < depth_) {
      serve(depth + 1, reference);
    }
  }

  void access(Cache& cache, const Reference& part) {
    const bool is_write = part.kind == RefKind::kWrite;
    const bool dirties = is_write && !cache.config.write_through;
    std::list<Line>& set = cache.set_of(part.address);
    const auto found = std::ranges::find(set, cache.line_of(part.address), &Line::address);
    const bool hit = found != set.end();
    const bool allocates = !hit && (!is_write || cache.config.write_allocate);
    cache.counts.writes += is_write ? 1 : 0;
    cache.counts.background_accesses += part.in_background ? 1 : 0;
    if (hit) {
      ++cache.counts.counts.hits;
      found->dirty = found->dirty || dirties;
      set.splice(set.begin(), set, found);
    } else {
      ++(is_write ? cache.counts.counts.write_misses : cache.counts.counts.read_misses);
      ++cache.counts.counts.miss_cost;
    }
    if (allocates) {
      allocate(cache, part, dirties);
    }
    if (is_write && (cache.config.write_through || (!hit && !allocates))) {
      write(cache, part);
    }
  }

  void allocate(Cache& cache, const Reference& part, bool dirty) {
    std::list<Line>& set = cache.set_of(part.address);
    if (set.size() == cache.config.ways) {
      Line victim = set.back();
      set.pop_back();
      ++cache.counts.counts.evictions;
      victim.dirty = recall(cache, victim.address) || victim.dirty;
      cache.outgoing = {victim};
    }
    unsigned way = 0;
    while (std::ranges::count(set, way, &Line::way) != 0) {
      ++way;
    }
    set.push_front({cache.line_of(part.address), dirty, way});
    if (writes_back_first_) {
      write_outgoing(cache);
    }
    const bool must_be_included = inclusive_ && cache.depth + 1 < depth_;
    if (part.kind != RefKind::kWrite || part.size != cache.config.line_bytes || must_be_included) {
      ++cache.counts.refills;
      cache.counts.background_refills += part.in_background ? 1 : 0;
      serve(cache.depth + 1,
            {cache.line_of(part.address), cache.config.line_bytes,
             part.kind == RefKind::kFetch ? RefKind::kFetch : RefKind::kRead, part.in_background});
    }
    write_outgoing(cache);
  }

  void write_outgoing(Cache& cache) {
    for (Line& line : cache.outgoing) {
      if (std::exchange(line.dirty, false)) {
        ++cache.counts.counts.writebacks;
        write(cache, {line.address, cache.config.line_bytes, RefKind::kWrite});
      }
    }
  }

  void write(Cache& cache, Reference reference) {
    reference.in_background = true;
    cache.counts.bytes_sent += reference.size;
    serve(cache.depth + 1, reference);
  }

  bool recall(const Cache& owner, std::uint64_t address) {
    bool dirty = false;
    for (Cache& cache : caches_) {
      const bool is_other_half = cache.refs != owner.refs && cache.refs != RefFilter::kAll &&
                                 owner.refs != RefFilter::kAll;
      if (!inclusive_ || cache.depth >= owner.depth || is_other_half) {
        continue;
      }
      for (auto& [number, set] : cache.sets) {
        cache.counts.back_invalidations += set.remove_if([&](const Line& line) {
          dirty = dirty || (line.dirty && owner.line_of(line.address) == address);
          return owner.line_of(line.address) == address;
        });
      }
      for (Line& line : cache.outgoing) {
        dirty =
            (owner.line_of(line.address) == address && std::exchange(line.dirty, false)) || dirty;
      }
    }
    return dirty;
  }

  void maintain(Cache& cache, const Reference& request) {
    const auto is_meant = [&](const Line& line) {
      return request.size == 0 || line.address == cache.line_of(request.address);
    };
    std::map<std::pair<std::uint64_t, unsigned>, std::uint64_t> by_set_and_way;
    for (auto& [number, set] : cache.sets) {
      if (request.kind == RefKind::kInvalidate) {
        set.remove_if(is_meant);
      }
      for (Line& line : set) {
        if (is_meant(line) && std::exchange(line.dirty, false)) {
          by_set_and_way[{number, line.way}] = line.address;
        }
      }
    }
    for (const auto& [place, address] : by_set_and_way) {
      cache.outgoing.push_back({address, true});
    }
    write_outgoing(cache);
    if (request.kind == RefKind::kInvalidate && request.size != 0) {
      recall(cache, cache.line_of(request.address));
    }
  }

  std::vector<Cache> caches_;
  unsigned depth_ = 0;
  bool inclusive_;
  bool writes_back_first_;
};

}  // namespace dicecache::test
