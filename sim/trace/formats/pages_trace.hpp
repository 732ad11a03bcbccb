#pragma once

#include <memory>
#include <string_view>

#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

inline constexpr std::string_view kPagesFormat = "pages";

/// Reads `bytes` as a sequence of names, after the first `header_words`. The n-th distinct name is
/// a one-byte read at the start of the n-th line of memory.
OpenedSource open_pages_trace(std::unique_ptr<ByteSource> bytes, std::size_t header_words,
                              const SourceOptions& options, const CacheConfig& cache);

}  // namespace dicecache
