#include "sim/trace/registry.hpp"

#include <fmt/format.h>

#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

/// Text before binary, as a user is shown them.
std::vector<const TraceFormat*> grouped_by_syntax(std::span<const TraceFormat> formats) {
  std::vector<const TraceFormat*> grouped;
  for (std::size_t kind = 0; kind < std::variant_size_v<decltype(TraceFormat::syntax)>; ++kind) {
    for (const TraceFormat& format : formats) {
      if (format.syntax.index() == kind) {
        grouped.push_back(&format);
      }
    }
  }
  return grouped;
}

}  // namespace

std::span<const TraceFormat> trace_formats() {
  static const std::vector<TraceFormat> formats{
#define DICECACHE_FORMAT(name) name##_format(),
#include "sim/trace/formats/list.inc"
#undef DICECACHE_FORMAT
  };
  return formats;
}

const TraceFormat& find_format(std::string_view name, std::span<const TraceFormat> formats) {
  std::vector<std::string> names;
  for (const TraceFormat* format : grouped_by_syntax(formats)) {
    if (is_word(trim(name), format->name)) {
      return *format;
    }
    names.emplace_back(format->name);
  }
  throw InputError(unknown_name("format", name, names));
}

void refuse_tie(std::string_view name, const TraceFormat& one, const TraceFormat& other) {
  throw InputError(fmt::format("{0}: this fits both {1} and {2}; give --format {1} or --format {2}",
                               name, one.name, other.name));
}

std::vector<SourceHelp> list_formats() {
  std::vector<SourceHelp> help;
  for (const TraceFormat* format : grouped_by_syntax(trace_formats())) {
    help.push_back({.name = std::string(format->name),
                    .usage = std::string(format->usage),
                    .summary = std::string(format->summary)});
  }
  return help;
}

}  // namespace dicecache
