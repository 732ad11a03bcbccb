#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cstdint>
#include <vector>

#include "sim/core/reference_source.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/io/scratch_folder.hpp"

namespace dicecache {

/// A source copied to a scratch file, so that it can be read many times though it was a pipe.
class Spool final : public ReferenceSource {
 public:
  // The folder goes at once; the open file lives on with no name, and so cannot be left behind.
  explicit Spool(ReferenceSource& source)
      : file_(Descriptor::open(ScratchFolder().path() / "references", O_RDWR | O_CREAT)) {
    for (Batch batch = source.next(); !batch.empty(); batch = source.next()) {
      file_.write({reinterpret_cast<const char*>(batch.data()), batch.size_bytes()});
      total_ += batch.size();
    }
    rewind();
  }

  void rewind() {
    lseek(file_.number(), 0, SEEK_SET);
    done_ = 0;
  }

  Batch next() override {
    const std::size_t count =
        file_.read(batch_.data(), batch_.size() * sizeof(Reference)) / sizeof(Reference);
    done_ += count;
    return {batch_.data(), count};
  }

  std::optional<double> fraction_read() const override {
    return static_cast<double>(done_) / static_cast<double>(total_);
  }

 private:
  Descriptor file_;
  std::vector<Reference> batch_ = std::vector<Reference>(4096);
  std::uint64_t total_ = 0;
  std::uint64_t done_ = 0;
};

}  // namespace dicecache
