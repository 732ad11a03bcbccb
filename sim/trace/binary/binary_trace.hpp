#pragma once

#include <cstddef>

#include "sim/trace/binary/record_sink.hpp"

namespace dicecache {

/// The loop that every reader of binary records shares.
class BinaryTrace : public CollectedTrace {
 public:
  explicit BinaryTrace(const BinaryInput& input)
      : CollectedTrace(*input.options, *input.cache), sink_(input, collector()) {}

  Batch next() final;

 protected:
  /// Decodes some records, for as long as wants_more(). False at the end of the file.
  virtual bool read_some() = 0;

  /// Called once, after the last record that is read.
  virtual void remark_at_end() = 0;

  /// One record can make many references, so this also bounds a batch.
  bool wants_more() {
    constexpr std::size_t kFullBatch = 8192;
    return !collector().has_ended() && collector().size() < kFullBatch;
  }

  RecordSink& sink() { return sink_; }

 private:
  RecordSink sink_;
  bool finished_ = false;
};

}  // namespace dicecache
