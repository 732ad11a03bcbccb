#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sim/trace/bytes/decompression.hpp"

namespace dicecache {

/// Damaged compressed data can decode to nonsense well before its checksum is due. So a reader
/// shares its bytes, and after a bad record they are read on a little, to find the real cause.
class SharedBytes final : public ByteSource {
 public:
  explicit SharedBytes(Unpacked unpacked)
      : bytes_(std::move(unpacked.bytes)), was_compressed_(unpacked.was_compressed) {}

  std::size_t read(std::span<char> buffer) override { return bytes_->read(buffer); }
  std::optional<double> fraction_read() const override { return bytes_->fraction_read(); }

  /// The result of `read_records`, unless that or the decoder throws.
  template <class Read>
  auto blaming_compression(Read read_records) {
    try {
      return read_records();
    } catch (const InputError&) {
      constexpr std::size_t kFurtherBytes = std::size_t{1} << 23U;
      std::vector<char> further(was_compressed_ ? kFurtherBytes : 0);
      read_fully(further);
      throw;
    }
  }

 private:
  std::shared_ptr<ByteSource> bytes_;
  bool was_compressed_;
};

class BlamingReader final : public ForwardingSource {
 public:
  BlamingReader(SharedBytes bytes, std::unique_ptr<ReferenceSource> references)
      : ForwardingSource(*references),
        bytes_(std::move(bytes)),
        references_(std::move(references)) {}

  Batch next() override {
    return bytes_.blaming_compression([&] { return references_->next(); });
  }

 private:
  SharedBytes bytes_;
  std::unique_ptr<ReferenceSource> references_;
};

}  // namespace dicecache
