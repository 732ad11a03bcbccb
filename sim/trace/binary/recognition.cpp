#include "sim/trace/binary/recognition.hpp"

#include <algorithm>
#include <vector>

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
    const auto [typical, examined] = syntax->recognise(head);
    if (typical != 0 && 4 * typical >= 3 * examined) {
      fits.push_back({.format = &format,
                      .share = static_cast<double>(typical) / static_cast<double>(examined)});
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
      refuse_tie(name, *best.format, *fit.format);
    }
  }
  return best.format;
}

}  // namespace dicecache
