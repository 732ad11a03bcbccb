#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "sim/engine/schedule/inner_levels.hpp"
#include "sim/engine/schedule/spool.hpp"

namespace dicecache {

/// What reaches the studied cache, for one reading or several. The inner levels run in the first.
class FilteredTrace {
 public:
  /// Sees each batch of the first reading, with the mark at the end of the warm-up.
  using Watcher = std::function<void(Batch)>;

  FilteredTrace(ReferenceSource& trace, const HierarchyConfig& hierarchy, std::uint64_t warmup,
                bool takes_shortcuts = true, Watcher watcher = {})
      : levels_(trace, hierarchy, warmup, takes_shortcuts), watched_(levels_, std::move(watcher)) {}

  const InnerLevels& levels() const { return levels_; }

  /// Call before the first reading if there will be another, and say what any of them needs.
  void keep(bool program_counters) {
    if (!spool_) {
      levels_.prepare({.program_counters = program_counters});
      spool_.emplace(watched_, program_counters);
    }
  }

  /// Any earlier reading must have reached the end.
  ReferenceSource& start_reading(bool program_counters) {
    if (!spool_) {
      levels_.prepare({.program_counters = program_counters});
      return watched_;
    }
    if (std::exchange(was_read_, true)) {
      spool_->rewind();
    }
    return *spool_;
  }

 private:
  class Watched final : public ForwardingSource {
   public:
    Watched(ReferenceSource& source, Watcher watcher)
        : ForwardingSource(source), watcher_(std::move(watcher)) {}

    Batch next() override {
      const Batch batch = ForwardingSource::next();
      if (watcher_) {
        watcher_(batch);
      }
      return batch;
    }

   private:
    Watcher watcher_;
  };

  InnerLevels levels_;
  Watched watched_;
  std::optional<Spool> spool_;
  bool was_read_ = false;
};

}  // namespace dicecache
