#pragma once

#include <fmt/format.h>

#include <ostream>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

inline void PrintTo(const Reference& reference, std::ostream* out) {
  *out << fmt::format("{{{:#x}, {}, kind {}}}", reference.address, reference.size,
                      static_cast<int>(reference.kind));
}

using References = std::vector<Reference>;

inline References drain(ReferenceSource& source) {
  References all;
  for (Batch batch = source.next(); !batch.empty(); batch = source.next()) {
    all.insert(all.end(), batch.begin(), batch.end());
  }
  return all;
}

inline References read_source(const SourceOptions& options, const CacheConfig& cache = {}) {
  return drain(*open_source(options, cache, {}).references);
}

template <class Action>
std::string input_error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace dicecache
