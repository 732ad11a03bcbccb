#pragma once

#include <memory>
#include <string>

#include "sim/trace/bytes/decompression.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

/// Lends a trace's bytes to its reader, and makes the checks that lie outside its records.
class WatchedBytes {
 public:
  WatchedBytes(Unpacked unpacked, std::string name);

  /// For the one reader.
  std::unique_ptr<ByteSource> lend() const;

  /// Damaged compressed data can decode to nonsense well before its checksum is due. After a bad
  /// record this reads on a little, and throws the decoder's error if that is the real cause.
  void blame_compression() const;

  /// Adds blame_compression() to a reader's errors, and the check for a pin trace's "#eof".
  OpenedSource watch(OpenedSource opened, Notice notice) const;

 private:
  struct Stream;
  class Loan;
  class Reader;

  void check_pin_end(const Notice& notice) const;

  std::shared_ptr<Stream> stream_;
};

}  // namespace dicecache
