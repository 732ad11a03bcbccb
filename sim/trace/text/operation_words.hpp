#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "sim/core/reference.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {

struct OperationWord {
  std::string_view word;
  RefKind kind;
  /// A read that a write of the same bytes follows.
  bool modifies = false;
};

/// Those that mean the same in any file. The ones with p_ are from DRAMSim2's k6 traces.
inline constexpr auto kPlainOperations = std::to_array<OperationWord>({
    {"r", RefKind::kRead},         {"w", RefKind::kWrite},        {"l", RefKind::kRead},
    {"s", RefKind::kWrite},        {"ld", RefKind::kRead},        {"st", RefKind::kWrite},
    {"read", RefKind::kRead},      {"write", RefKind::kWrite},    {"load", RefKind::kRead},
    {"store", RefKind::kWrite},    {"rd", RefKind::kRead},        {"wr", RefKind::kWrite},
    {"ifetch", RefKind::kFetch},   {"fetch", RefKind::kFetch},    {"p_mem_rd", RefKind::kRead},
    {"p_mem_wr", RefKind::kWrite}, {"p_lock_rd", RefKind::kRead}, {"p_lock_wr", RefKind::kWrite},
    {"p_fetch", RefKind::kFetch},
});

/// Those that count only in a column that is known to hold operations. "writeback" is missing on
/// purpose: some tools mean a write by it, and others a request to clean the line.
inline constexpr auto kColumnOperations = std::to_array<OperationWord>({
    {"i", RefKind::kFetch},
    {"inst", RefKind::kFetch},
    {"instr", RefKind::kFetch},
    {"instruction", RefKind::kFetch},
    {"m", RefKind::kRead, true},
    {"modify", RefKind::kRead, true},
    {"clean", RefKind::kWriteBack},
    {"invalidate", RefKind::kInvalidate},
});

/// Null if `field` is none of `words`, in any letter case.
inline const OperationWord* find_operation(
    std::string_view field, std::span<const OperationWord> words = kPlainOperations) {
  for (const OperationWord& operation : words) {
    if (is_word(field, operation.word)) {
      return &operation;
    }
  }
  return nullptr;
}

inline const OperationWord* find_column_operation(std::string_view cell) {
  const OperationWord* plain = find_operation(cell);
  return plain != nullptr ? plain : find_operation(cell, kColumnOperations);
}

/// By Dinero's label. Its "miscellaneous" reference, the fourth, is a plain read.
inline constexpr std::array kDineroKinds{RefKind::kRead, RefKind::kWrite,     RefKind::kFetch,
                                         RefKind::kRead, RefKind::kWriteBack, RefKind::kInvalidate};

}  // namespace dicecache
