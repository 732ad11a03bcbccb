#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sim/trace/trace_format.hpp"

namespace dicecache {

/// Of the binary formats that three quarters of the records in `head` fit and that no other of them
/// outranks, the one with the largest share; or null. Throws InputError if two have that share.
const TraceFormat* detect_binary_format(std::string_view head, const std::string& name,
                                        std::span<const TraceFormat> formats);

/// Why `head` seems not to start a file of the binary format `given`, and what helps; or nothing.
std::string doubt_about(const TraceFormat& given, std::string_view head);

}  // namespace dicecache
