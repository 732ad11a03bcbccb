#pragma once

#include <optional>

#include "sim/core/reference.hpp"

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

  /// True only if there has been no write-back or invalidation so far. It spares a search for them.
  virtual bool gave_only_accesses() const { return false; }
};

}  // namespace dicecache
