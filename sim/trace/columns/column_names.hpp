#pragma once

#include <cstdint>
#include <string_view>

namespace dicecache {

/// What a column holds, going by its name.
enum class ColumnRole : std::uint8_t {
  kUnknown,
  kOther,  // familiar, and of no use to a cache, such as a cycle
  kOwner,  // a core, a process or a disk, whose references all go through the one cache
  kKind,   // such as "type", which may be the operation or anything else
  kOperation,
  kWriteFlag,
  kReadFlag,
  kAddress,
  kLineAddress,  // in bytes, or the number of a line or a block
  kOffset,       // an address in a storage trace, but in others a part of one
  kBlock,
  kSize,
  kSizeInUnits,  // such as blocks or KB
  kProgramCounter,
};

/// Takes any letter case, and words parted by anything or by their capitals.
ColumnRole role_of_name(std::string_view name);

/// True only for a row of column names, so that a damaged first record is never skipped as one. It
/// has no number, and a name that matters to a cache. Two words must not be a damaged record.
bool is_header_row(std::string_view line);

}  // namespace dicecache
