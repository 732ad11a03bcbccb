#pragma once

#include <memory>

#include "sim/trace/byte_source.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

/// Reads `bytes` as a trace with one record a line. `options.trace` only names it in messages.
OpenedSource open_text_trace(std::unique_ptr<ByteSource> bytes, const SourceOptions& options,
                             const CacheConfig& cache, Notice notice);

}  // namespace dicecache
