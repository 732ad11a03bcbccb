#include "sim/trace/registry.hpp"

#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {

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
  for (const TraceFormat& format : formats) {
    if (is_word(trim(name), format.name)) {
      return format;
    }
    names.emplace_back(format.name);
  }
  throw InputError(unknown_name("format", name, names));
}

std::vector<SourceHelp> list_formats() {
  std::vector<SourceHelp> help;
  for (const TraceFormat& format : trace_formats()) {
    help.push_back({.name = std::string(format.name),
                    .usage = std::string(format.usage),
                    .summary = std::string(format.summary)});
  }
  return help;
}

}  // namespace dicecache
