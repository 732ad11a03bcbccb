#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace dicecache {

/// Which accesses reach the cache. Write-backs and invalidations always do.
enum class RefFilter : std::uint8_t { kAll, kData, kInstr };

/// Whether some access passes both.
inline bool overlap(RefFilter one, RefFilter other) {
  return one == RefFilter::kAll || other == RefFilter::kAll || one == other;
}

/// The values of --refs, in the order of RefFilter.
inline std::vector<std::string> ref_filter_names() { return {"all", "data", "instr"}; }
inline std::string ref_filter_name(RefFilter filter) {
  return ref_filter_names().at(static_cast<std::size_t>(filter));
}

}  // namespace dicecache
