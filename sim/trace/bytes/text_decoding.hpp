#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "hw/base/error.hpp"
#include "sim/trace/bytes/byte_source.hpp"

namespace dicecache {

inline constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

/// Binary data of no kind that has a signature. The caller may know what else it could be.
class UnknownBinaryData : public InputError {
 public:
  using InputError::InputError;
};

/// Turns text as people save it (UTF-8, UTF-16 or UTF-32) into one byte a
/// character, with no byte-order mark. Line ends stay as they are.
/// Throws InputError, saying what the file is, if it is not text.
std::unique_ptr<ByteSource> decode_text(std::unique_ptr<ByteSource> bytes, const std::string& name);

/// The same for the first bytes of a file, which must not end inside a wide character.
/// Each CR becomes a line end.
std::string decode_text_start(std::string_view head, const std::string& name);

/// Whether the zeros in `head` are those of UTF-16 or UTF-32, and not of a binary trace.
bool is_wide_text(std::string_view head);

/// Throws InputError if `head` starts a kind of file that is no trace, such as a zip or a program.
void refuse_known_binary(std::string_view head, const std::string& name);

}  // namespace dicecache
