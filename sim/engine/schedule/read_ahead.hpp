#pragma once

#include <array>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>

#include "sim/core/batch_buffer.hpp"
#include "sim/core/reference_source.hpp"

namespace dicecache {

/// Reads a source on a thread of its own, so that decompression and parsing overlap simulation.
/// It gives the same references, and throws the source's error after those that came before it.
/// The source must be prepared beforehand.
class ReadAhead final : public ForwardingSource {
 public:
  ReadAhead(ReferenceSource& source, bool keeps_program_counters);
  /// Waits for the batch that is being read.
  ~ReadAhead() override;
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;

  Batch next() override;
  std::optional<double> fraction_read() const override { return fraction_read_; }
  bool gave_only_accesses() const override { return false; }

 private:
  /// Large, so that the threads seldom have to wake each other.
  static constexpr std::size_t kChunkReferences = std::size_t{1} << 14U;

  struct Chunk {
    BatchBuffer references;
    std::optional<double> fraction_read;
  };

  void read_all(ReferenceSource& source);
  bool fill(ReferenceSource& source, Chunk& chunk);

  /// A ring. The chunk handed out last stays untouched until the next is asked for.
  std::array<Chunk, 4> chunks_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t filled_ = 0;
  std::uint64_t handed_out_ = 0;
  bool ended_ = false;
  bool abandoned_ = false;
  std::exception_ptr error_;
  std::optional<double> fraction_read_;
  std::thread reader_;
};

}  // namespace dicecache
