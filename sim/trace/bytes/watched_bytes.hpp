#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "sim/trace/bytes/decompression.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

/// The last bytes of a trace that has been read to its end.
struct TraceEnd {
  std::string_view name;
  /// Unpacked, but not decoded.
  std::string_view tail;
  std::uint64_t total_bytes = 0;
};

/// Throws InputError for a trace that is cut short. Returns a remark, or nothing.
using EndCheck = std::string (*)(const TraceEnd& end);

/// Lends a trace's bytes to its reader, and makes the checks that lie outside its records.
class WatchedBytes {
 public:
  WatchedBytes(Unpacked unpacked, std::string name);

  /// For the one reader.
  std::unique_ptr<ByteSource> lend() const;

  /// Damaged compressed data can decode to nonsense well before its checksum is due. After a bad
  /// record this reads on a little, and throws the decoder's error if that is the real cause.
  void blame_compression() const;

  /// Adds blame_compression() to a reader's errors, and `check_end`, unless null, to its end.
  OpenedSource watch(OpenedSource opened, EndCheck check_end, Notice notice) const;

 private:
  struct Stream;
  class Loan;
  class Reader;

  void run_end_check(EndCheck check, const Notice& notice) const;

  std::shared_ptr<Stream> stream_;
};

}  // namespace dicecache
