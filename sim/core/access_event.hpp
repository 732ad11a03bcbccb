#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace dicecache {

/// What one access did.
struct AccessEvent {
  std::uint64_t line_address = 0;
  bool is_write = false;
  bool hit = false;
  std::uint32_t set = 0;
  /// None for a miss that allocated nothing.
  std::optional<unsigned> way{};
  /// The address of the line that was in that way.
  std::optional<std::uint64_t> victim{};
  std::uint64_t bits_drawn = 0;
  /// Of the instruction that made the reference; 0 if that is not known.
  std::uint64_t program_counter = 0;
  /// Whether the victim had to be written back.
  bool victim_dirty = false;

  bool operator==(const AccessEvent&) const = default;
};

using EventSink = std::function<void(const AccessEvent&)>;

}  // namespace dicecache
