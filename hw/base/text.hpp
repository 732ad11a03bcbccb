#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dicecache {

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);
std::string to_hex(std::uint64_t value);
std::string join(const std::vector<std::string>& words, std::string_view separator);

/// A user's text made safe for a message: in quotes, shortened, with control bytes escaped.
std::string quote(std::string_view text);

/// "unknown KIND 'word'", with the nearest name if one is near, and those that would work.
std::string unknown_name(std::string_view kind, std::string_view word,
                         const std::vector<std::string>& known);

}  // namespace dicecache
