#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

/// Whether `head` starts a zip that holds one trace in pieces, which DynamoRIO names chunk.0000,
/// chunk.0001 and so on.
bool is_zip_of_chunks(std::string_view head);

/// The chunks, one after another. It goes by the members' own headers, so it needs no seeking.
std::unique_ptr<ByteSource> open_zip_of_chunks(std::unique_ptr<ByteSource> bytes,
                                               const std::string& name, const Notice& notice);

}  // namespace dicecache
