#pragma once

#include <compare>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dicecache {

/// XXH3's 128 bits, which are the same on every machine and in every version.
struct Digest {
  static constexpr std::size_t kHexDigits = 32;

  std::uint64_t high = 0;
  std::uint64_t low = 0;

  static Digest of_text(std::string_view text);
  /// Differs for two lists even if their texts join to the same.
  static Digest of_texts(const std::vector<std::string>& texts);
  /// Throws EnvironmentError.
  static Digest of_file(const std::filesystem::path& file);
  static std::optional<Digest> from_hex(std::string_view text);

  std::string hex() const;
  auto operator<=>(const Digest&) const = default;
};

}  // namespace dicecache
