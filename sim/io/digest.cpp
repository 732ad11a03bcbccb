#include "sim/io/digest.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <charconv>

#include "sim/io/descriptor.hpp"

namespace dicecache {
namespace {

bool read_hex_word(std::string_view text, std::uint64_t& word) {
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), word, 16);
  return status == std::errc{} && end == text.data() + text.size();
}

}  // namespace

Digest Digest::of_text(std::string_view text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return {hash.high64, hash.low64};
}

Digest Digest::of_texts(const std::vector<std::string>& texts) {
  std::string digests;
  for (const std::string& text : texts) {
    digests += of_text(text).hex();
  }
  return of_text(digests);
}

Digest Digest::of_file(const std::filesystem::path& file) {
  XXH3_state_t state{};
  XXH3_128bits_reset(&state);
  Descriptor::open(file, O_RDONLY).read_blocks([&](std::string_view block) {
    XXH3_128bits_update(&state, block.data(), block.size());
  });
  const XXH128_hash_t hash = XXH3_128bits_digest(&state);
  return {hash.high64, hash.low64};
}

std::optional<Digest> Digest::from_hex(std::string_view text) {
  Digest digest;
  if (text.size() != kHexDigits || !read_hex_word(text.substr(0, kHexDigits / 2), digest.high) ||
      !read_hex_word(text.substr(kHexDigits / 2), digest.low)) {
    return std::nullopt;
  }
  return digest;
}

std::string Digest::hex() const { return fmt::format("{:016x}{:016x}", high, low); }

}  // namespace dicecache
