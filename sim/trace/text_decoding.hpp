#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "sim/trace/byte_source.hpp"

namespace dicecache {

inline constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

/// Turns text as people save it (UTF-8, UTF-16 or UTF-32, with any line end) into one byte a
/// character, with no byte-order mark and with LF line ends.
/// Throws InputError, saying what the file is, if it is not text.
std::unique_ptr<ByteSource> decode_text(std::unique_ptr<ByteSource> bytes, const std::string& name);

}  // namespace dicecache
