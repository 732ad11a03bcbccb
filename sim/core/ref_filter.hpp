#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sim/core/reference.hpp"

namespace dicecache {

/// Which accesses reach the cache. Write-backs and invalidations always do.
enum class RefFilter : std::uint8_t { kAll, kData, kInstr };

/// Whether some access passes both.
inline bool overlap(RefFilter one, RefFilter other) {
  return one == RefFilter::kAll || other == RefFilter::kAll || one == other;
}

/// Whether a read, write or fetch passes.
inline bool takes(RefFilter filter, RefKind kind) {
  return filter != (kind == RefKind::kFetch ? RefFilter::kData : RefFilter::kInstr);
}

/// The values of --refs, in the order of RefFilter.
inline std::vector<std::string> ref_filter_names() { return {"all", "data", "instr"}; }
inline std::string ref_filter_name(RefFilter filter) {
  return ref_filter_names().at(static_cast<std::size_t>(filter));
}

/// Moves either the fetches or the other accesses to the front, with their program counters if
/// there are any, and returns how many. It has no branch on the kind, as fetches come irregularly.
inline std::size_t keep_fetches_or_data(std::span<Reference> accesses, bool keeps_fetches,
                                        std::uint64_t* program_counters = nullptr) {
  std::size_t kept = 0;
  for (std::size_t index = 0; index < accesses.size(); ++index) {
    const Reference reference = accesses[index];
    accesses[kept] = reference;
    if (program_counters != nullptr) {
      program_counters[kept] = program_counters[index];
    }
    kept += (reference.kind == RefKind::kFetch) == keeps_fetches ? 1 : 0;
  }
  return kept;
}

}  // namespace dicecache
