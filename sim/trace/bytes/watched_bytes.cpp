#include "sim/trace/bytes/watched_bytes.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"

namespace dicecache {

struct WatchedBytes::Stream {
  static constexpr std::size_t kTailBytes = 1024;

  Unpacked unpacked;
  std::string name;
  /// The last kTailBytes that were read.
  std::string tail{};
  std::uint64_t size = 0;
};

class WatchedBytes::Loan final : public ByteSource {
 public:
  explicit Loan(std::shared_ptr<Stream> stream) : stream_(std::move(stream)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = stream_->unpacked.bytes->read(buffer);
    const std::span<char> last = buffer.first(count).last(std::min(count, Stream::kTailBytes));
    std::string& tail = stream_->tail;
    tail.erase(0, tail.size() - std::min(tail.size(), Stream::kTailBytes - last.size()));
    tail.append(last.data(), last.size());
    stream_->size += count;
    return count;
  }

  std::optional<double> fraction_read() const override {
    return stream_->unpacked.bytes->fraction_read();
  }

 private:
  std::shared_ptr<Stream> stream_;
};

class WatchedBytes::Reader final : public ForwardingSource {
 public:
  Reader(WatchedBytes bytes, std::unique_ptr<ReferenceSource> references, EndCheck check_end,
         Notice notice)
      : ForwardingSource(*references),
        bytes_(std::move(bytes)),
        references_(std::move(references)),
        check_end_(check_end),
        notice_(std::move(notice)) {}

  Batch next() override {
    Batch batch;
    try {
      batch = references_->next();
    } catch (const InputError&) {
      bytes_.blame_compression();
      throw;
    }
    if (batch.empty() && check_end_ != nullptr) {
      bytes_.run_end_check(std::exchange(check_end_, nullptr), notice_);
    }
    return batch;
  }

 private:
  WatchedBytes bytes_;
  std::unique_ptr<ReferenceSource> references_;
  EndCheck check_end_;
  Notice notice_;
};

WatchedBytes::WatchedBytes(Unpacked unpacked, std::string name)
    : stream_(std::make_shared<Stream>(Stream{std::move(unpacked), std::move(name)})) {}

std::unique_ptr<ByteSource> WatchedBytes::lend() const { return std::make_unique<Loan>(stream_); }

void WatchedBytes::blame_compression() const {
  constexpr std::size_t kStepBytes = std::size_t{1} << 16U;
  constexpr unsigned kSteps = 128;
  if (!stream_->unpacked.was_compressed) {
    return;
  }
  std::vector<char> scratch(kStepBytes);
  for (unsigned step = 0; step < kSteps; ++step) {
    if (stream_->unpacked.bytes->read_fully(scratch) == 0) {
      return;
    }
  }
}

OpenedSource WatchedBytes::watch(OpenedSource opened, EndCheck check_end, Notice notice) const {
  opened.references =
      std::make_unique<Reader>(*this, std::move(opened.references), check_end, std::move(notice));
  return opened;
}

void WatchedBytes::run_end_check(EndCheck check, const Notice& notice) const {
  const std::string remark =
      check({.name = stream_->name, .tail = stream_->tail, .total_bytes = stream_->size});
  if (notice && !remark.empty()) {
    notice(stream_->name + ": " + remark);
  }
}

}  // namespace dicecache
