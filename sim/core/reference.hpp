#pragma once

#include <cstdint>
#include <span>

namespace dicecache {

enum class RefKind : std::uint8_t {
  kRead,
  kWrite,
  kFetch,
  kWriteBack,   // the line that holds the address; with size 0, every line
  kInvalidate,  // likewise; dirty data is dropped
};

/// One record of a trace. A read, write or fetch has size 1 or more and does not wrap around.
struct Reference {
  static constexpr std::uint32_t kMaxSize = std::uint32_t{1} << 20U;

  std::uint64_t address = 0;
  std::uint32_t size = 1;
  RefKind kind = RefKind::kRead;

  bool is_access() const { return kind <= RefKind::kFetch; }
  std::uint64_t last_byte() const { return address + size - 1; }
  bool operator==(const Reference&) const = default;
};

using Batch = std::span<const Reference>;

}  // namespace dicecache
