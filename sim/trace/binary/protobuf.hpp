#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dicecache {

inline constexpr std::size_t kMostVarintBytes = 10;

/// Removes a protobuf varint from the front of `bytes`. Nothing if it does not end in time.
inline std::optional<std::uint64_t> take_varint(std::string_view& bytes) {
  std::uint64_t value = 0;
  for (std::size_t index = 0; index < bytes.size() && index < kMostVarintBytes; ++index) {
    const std::uint64_t byte = static_cast<unsigned char>(bytes[index]);
    value |= (byte & 0x7fU) << (7 * index);
    if (byte < 0x80) {
      bytes.remove_prefix(index + 1);
      return value;
    }
  }
  return std::nullopt;
}

/// The varints of a protobuf message that have low field numbers. Other fields are passed over.
class ProtobufNumbers {
 public:
  explicit ProtobufNumbers(std::string_view message) {
    while (is_valid_ && !message.empty()) {
      is_valid_ = take_field(message);
    }
  }

  bool is_valid() const { return is_valid_; }
  bool has(std::size_t field) const { return ((present_ >> field) & 1U) != 0; }

  /// 0 if it is absent.
  std::uint64_t operator[](std::size_t field) const { return values_[field]; }

 private:
  static bool pass_over(std::string_view& message, std::optional<std::uint64_t> bytes) {
    if (!bytes || *bytes > message.size()) {
      return false;
    }
    message.remove_prefix(*bytes);
    return true;
  }

  bool take_field(std::string_view& message) {
    const std::uint64_t key = take_varint(message).value_or(0);
    const std::uint64_t field = key >> 3U;
    switch (key & 7U) {
      case 0:
        return field != 0 && keep(field, take_varint(message));
      case 1:
        return pass_over(message, 8);
      case 2:
        return pass_over(message, take_varint(message));
      case 5:
        return pass_over(message, 4);
      default:
        return false;
    }
  }

  bool keep(std::uint64_t field, std::optional<std::uint64_t> value) {
    if (value && field < values_.size()) {
      values_[field] = *value;
      present_ |= 1U << field;
    }
    return value.has_value();
  }

  std::array<std::uint64_t, 8> values_{};
  unsigned present_ = 0;
  bool is_valid_ = true;
};

}  // namespace dicecache
