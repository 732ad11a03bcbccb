#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>

#include "sim/core/reference_source.hpp"
#include "sim/engine/schedule/batch_transfer.hpp"
#include "sim/io/scratch_folder.hpp"

namespace dicecache {

/// A source that is copied to a scratch file as it is read, so that it can be read again though it
/// was a pipe. The source must be prepared beforehand.
class Spool final : public ForwardingSource {
 public:
  // The folder goes at once; the open file lives on with no name, and so cannot be left behind.
  Spool(ReferenceSource& source, bool keeps_program_counters)
      : ForwardingSource(source),
        file_(Descriptor::open(ScratchFolder().path() / "references", O_RDWR | O_CREAT)),
        buffer_(keeps_program_counters) {}

  /// Only after the end has been reached.
  void rewind() {
    lseek(file_.number(), 0, SEEK_SET);
    is_copied_ = true;
    done_ = 0;
  }

  Batch next() override {
    if (!is_copied_) {
      const Batch batch = ForwardingSource::next();
      buffer_.append(batch);
      if (batch.empty() || buffer_.size() >= kBlockReferences) {
        write_block();
      }
      return batch;
    }
    receive_batch(receive_batch_head(file_), file_, buffer_);
    done_ += buffer_.size();
    return buffer_.batch();
  }

  std::optional<double> fraction_read() const override {
    return is_copied_ ? static_cast<double>(done_) / static_cast<double>(total_)
                      : ForwardingSource::fraction_read();
  }

 private:
  static constexpr std::size_t kBlockReferences = 4096;

  void write_block() {
    send_batch(buffer_.batch(), [this](const void* bytes, std::size_t size) {
      file_.write({static_cast<const char*>(bytes), size});
    });
    total_ += buffer_.size();
    buffer_.clear();
  }

  Descriptor file_;
  BatchBuffer buffer_;
  std::uint64_t total_ = 0;
  std::uint64_t done_ = 0;
  bool is_copied_ = false;
};

}  // namespace dicecache
