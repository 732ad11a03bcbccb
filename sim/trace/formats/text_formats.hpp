#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "sim/core/reference.hpp"
#include "sim/trace/formats/fields.hpp"

namespace dicecache {

/// By Dinero's label. Its "miscellaneous" reference, the fourth, is a plain read.
inline constexpr std::array kDineroKinds{RefKind::kRead, RefKind::kWrite,     RefKind::kFetch,
                                         RefKind::kRead, RefKind::kWriteBack, RefKind::kInvalidate};

/// What a line says, before the filter and the limits apply.
struct TextRecord {
  FieldNumber address;
  std::string_view address_text;
  std::uint64_t size = 1;
  RefKind kind = RefKind::kRead;
  /// A read that a write of the same bytes follows.
  bool modifies = false;
};

enum class LineStatus : std::uint8_t {
  kRecord,
  kNoRecord,  // a line that belongs to the format but holds no reference
  kBadOperation,
  kBadAddress,
  kBadSize,
  kExtraField,
};

struct TextFormat {
  std::string_view name;
  std::string_view record;
  std::string_view summary;
  /// Whether addresses may be decimal.
  bool takes_radix;
  /// `line` is neither blank nor a comment, and `record` is fresh.
  LineStatus (*parse)(std::string_view line, unsigned radix, TextRecord& record);
};

std::span<const TextFormat> text_formats();

/// Throws InputError, suggesting the nearest name, if there is no such format.
const TextFormat& find_text_format(std::string_view name);

}  // namespace dicecache
