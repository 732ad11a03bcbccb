#pragma once

#include <memory>
#include <string_view>

#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

inline constexpr std::string_view kDineroBinFormat = "dinero-bin";
inline constexpr std::string_view kChampsimFormat = "champsim";

/// The binary format that three quarters of the records in `head` fit, or nothing.
std::string_view detect_binary_format(std::string_view head);

/// `format` is one of the two above.
OpenedSource open_binary_trace(std::unique_ptr<ByteSource> bytes, std::string_view format,
                               const SourceOptions& options, const CacheConfig& cache);

}  // namespace dicecache
