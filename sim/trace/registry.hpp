#pragma once

#include <span>
#include <string_view>

#include "sim/trace/trace_format.hpp"

namespace dicecache {

#define DICECACHE_FORMAT(name) TraceFormat name##_format();
#include "sim/trace/formats/list.inc"
#undef DICECACHE_FORMAT

std::span<const TraceFormat> trace_formats();

/// Takes any letter case. Throws InputError, suggesting the nearest name, if there is none such.
const TraceFormat& find_format(std::string_view name,
                               std::span<const TraceFormat> formats = trace_formats());

}  // namespace dicecache
