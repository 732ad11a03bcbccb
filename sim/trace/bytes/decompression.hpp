#pragma once

#include <memory>
#include <string>

#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

struct Unpacked {
  std::unique_ptr<PeekedSource> bytes;
  bool was_compressed = false;
};

/// Undoes any gzip, xz, zstd or bzip2 compression, and joins the chunks of a DynamoRIO zip.
/// Throws InputError, here or from read(), for data that is cut short, corrupt or followed by
/// something else.
Unpacked unpack(std::unique_ptr<ByteSource> bytes, const std::string& name, const Notice& notice);

}  // namespace dicecache
