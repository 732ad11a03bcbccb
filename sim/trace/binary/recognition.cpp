#include "sim/trace/binary/recognition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/registry.hpp"

namespace dicecache {

const TraceFormat* detect_binary_format(std::string_view head, const std::string& name,
                                        std::span<const TraceFormat> formats) {
  struct Fit {
    const TraceFormat* format;
    double share;
  };
  std::vector<Fit> fits;
  std::vector<std::string_view> outranked;
  for (const TraceFormat& format : formats) {
    const auto* syntax = std::get_if<BinarySyntax>(&format.syntax);
    if (syntax == nullptr) {
      continue;
    }
    if (const BinaryEvidence evidence = syntax->recognise(head); evidence.suffices()) {
      fits.push_back({.format = &format,
                      .share = static_cast<double>(evidence.typical) /
                               static_cast<double>(evidence.examined)});
      outranked.insert(outranked.end(), syntax->outranks.begin(), syntax->outranks.end());
    }
  }
  std::erase_if(fits, [&](const Fit& fit) {
    return std::ranges::find(outranked, fit.format->name) != outranked.end();
  });
  if (fits.empty()) {
    return nullptr;
  }
  const Fit& best = *std::ranges::max_element(fits, {}, &Fit::share);
  for (const Fit& fit : fits) {
    if (&fit != &best && fit.share >= best.share) {
      throw InputError(
          fmt::format("{0}: this fits both {1} and {2}; give --format {1} or --format {2}", name,
                      best.format->name, fit.format->name));
    }
  }
  return best.format;
}

std::string doubt_about(const TraceFormat& given, std::string_view head) {
  const auto fits = [head](const TraceFormat& format) {
    const auto* syntax = std::get_if<BinarySyntax>(&format.syntax);
    return syntax != nullptr && syntax->recognise(head).suffices();
  };
  const bool given_fits = head.empty() || fits(given);
  for (const TraceFormat& other : trace_formats()) {
    if (other.name == given.name || !fits(other)) {
      continue;
    }
    const auto& outranked = std::get<BinarySyntax>(other.syntax).outranks;
    if (!given_fits || std::ranges::find(outranked, given.name) != outranked.end()) {
      return fmt::format("the data does not look like {}, but like {}, so leave out --format",
                         given.name, other.name);
    }
  }
  return given_fits ? ""
                    : fmt::format("the data does not look like {}, so check --format", given.name);
}

}  // namespace dicecache
