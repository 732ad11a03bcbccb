#pragma once

#include <cstddef>
#include <cstdint>

#include "hw/controller_config.hpp"
#include "hw/parts/tag_array.hpp"
#include "sim/core/access_event.hpp"
#include "tb/cpu_request.hpp"
#include "tb/residency.hpp"
#include "tb/sparse_memory.hpp"

namespace dicecache {

/// Checks every read against a flat memory that has no cache, and every claimed hit against the
/// lines that earlier responses put in. Each check throws CheckFailure.
class Scoreboard {
 public:
  /// `memory` is what the cache's AXI side reads and writes.
  Scoreboard(const ControllerConfig& config, bool flushes_set, SparseMemory& memory);

  /// For a read or a write. The result lacks `bits_drawn`.
  AccessEvent check_access(const CpuRequest& request, const CpuResponse& response);
  void check_maintenance(const CpuRequest& request, const CpuResponse& response);

  /// A reset drops dirty data, and a write that it cut short may or may not have reached memory.
  void drop_all_lines();
  void abandon(const CpuRequest& request);

 private:
  void check_word_in_memory(std::uint64_t address) const;
  void check_all_in_memory() const;
  void drop_line(std::uint32_t set, unsigned way);
  void forget_settled_words();

  ControllerConfig config_;
  SparseMemory* memory_;
  SparseMemory flat_;
  Residency resident_;
  std::size_t most_words_;
};

}  // namespace dicecache
