#include "sim/trace/bytes/byte_source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <system_error>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {
namespace {

class FileBytes final : public ByteSource {
 public:
  explicit FileBytes(const std::string& path)
      : name_(trace_name(path)),
        descriptor_(path == "-" ? ::dup(STDIN_FILENO)
                                : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) {
      fail();
    }
    struct stat status{};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
      size_ = static_cast<std::uint64_t>(status.st_size);
    }
  }

  FileBytes(const FileBytes&) = delete;
  FileBytes& operator=(const FileBytes&) = delete;
  ~FileBytes() override { ::close(descriptor_); }

  std::size_t read(std::span<char> buffer) override {
    while (!ended_) {
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count > 0) {
        position_ += static_cast<std::uint64_t>(count);
        return static_cast<std::size_t>(count);
      }
      if (count < 0 && errno != EINTR) {
        fail();
      }
      // A terminal reports its end only once.
      ended_ = count == 0;
    }
    return 0;
  }

  std::optional<double> fraction_read() const override {
    if (size_ == 0) {
      return std::nullopt;
    }
    return std::min(1.0, static_cast<double>(position_) / static_cast<double>(size_));
  }

 private:
  [[noreturn]] void fail() const {
    throw InputError(
        fmt::format("{}: cannot read the trace: {}; name a readable file, or - for standard input",
                    name_, std::generic_category().message(errno)));
  }

  std::string name_;
  int descriptor_;
  std::uint64_t size_ = 0;
  std::uint64_t position_ = 0;
  bool ended_ = false;
};

}  // namespace

std::size_t ByteSource::read_fully(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const std::size_t count = read(buffer.subspan(filled));
    if (count == 0) {
      break;
    }
    filled += count;
  }
  return filled;
}

std::size_t ByteSource::read_sound_part(std::span<char> buffer) {
  std::size_t filled = 0;
  try {
    for (std::size_t count = 1; count != 0 && filled < buffer.size(); filled += count) {
      count = read(buffer.subspan(filled));
    }
  } catch (const BrokenEnd&) {
    if (filled == 0) {
      throw;
    }
  }
  return filled;
}

PeekedSource::PeekedSource(std::unique_ptr<ByteSource> source, std::size_t head_bytes)
    : source_(std::move(source)), head_(head_bytes, '\0') {
  head_.resize(source_->read_sound_part(head_));
}

std::size_t PeekedSource::read(std::span<char> buffer) {
  if (served_ == head_.size()) {
    return source_->read(buffer);
  }
  const std::size_t count = head_.copy(buffer.data(), buffer.size(), served_);
  served_ += count;
  return count;
}

std::string trace_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::unique_ptr<ByteSource> open_bytes(const std::string& path) {
  return std::make_unique<FileBytes>(path);
}

}  // namespace dicecache
