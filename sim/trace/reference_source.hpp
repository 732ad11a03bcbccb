#pragma once

#include <optional>

#include "tb/reference.hpp"

namespace dicecache {

/// A trace or a workload, read once from start to end in bounded memory.
class ReferenceSource {
 public:
  virtual ~ReferenceSource() = default;

  /// The next references, valid until the next call; empty only at the end.
  /// Throws InputError on bad input.
  virtual Batch next() = 0;

  /// How much has been read, from 0 to 1, when the length is known.
  virtual std::optional<double> fraction_read() const = 0;
};

}  // namespace dicecache
