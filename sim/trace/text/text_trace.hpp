#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/bytes/line_blocks.hpp"
#include "sim/trace/open_source.hpp"
#include "sim/trace/registry.hpp"

namespace dicecache {

/// Lets a test move the block boundaries, see which parser did the work, and bring its own formats.
struct TextProbe {
  std::size_t block_bytes = kTextBlockBytes;
  /// If set, the lines that the vector parser takes are added to it.
  std::uint64_t* vector_lines = nullptr;
  std::span<const TraceFormat> formats = trace_formats();
  /// A trial of a hint gives no hints of its own.
  bool is_trial = false;
};

/// Reads `bytes` as a trace in a format with a LineSyntax. `options.trace` only names it in
/// messages.
OpenedSource open_text_trace(std::unique_ptr<ByteSource> bytes, const SourceOptions& options,
                             const CacheConfig& cache, Notice notice, const TextProbe& probe = {});

}  // namespace dicecache
