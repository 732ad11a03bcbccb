#include "sim/trace/trace_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/compressing.hpp"
#include "sim/trace/registry.hpp"

namespace dicecache {

std::vector<std::string> writable_formats() {
  std::vector<std::string> names;
  for (const TraceFormat& format : trace_formats()) {
    if (format.open_writer != nullptr) {
      names.emplace_back(format.name);
    }
  }
  return names;
}

std::string format_named_by(const std::filesystem::path& name) {
  const std::filesystem::path unpacked = names_compression(name) ? name.stem() : name;
  const std::string ending = to_lower(unpacked.extension().string());
  for (const TraceFormat& format : trace_formats()) {
    const bool named = ending == fmt::format(".{}", format.name) ||
                       std::ranges::find(format.endings, ending) != format.endings.end();
    if (named && format.open_writer != nullptr) {
      return std::string(format.name);
    }
  }
  return {};
}

std::unique_ptr<TraceWriter> open_trace_writer(std::string_view format, std::uint32_t line_bytes) {
  for (const TraceFormat& candidate : trace_formats()) {
    if (candidate.name == format && candidate.open_writer != nullptr) {
      return candidate.open_writer(line_bytes);
    }
  }
  throw InputError(unknown_name("format", format, writable_formats()));
}

}  // namespace dicecache
