#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "sim/trace/codecs/codec.hpp"

namespace dicecache {

using ByteSink = std::function<void(std::string_view)>;

/// Passes bytes on to a sink, compressed or as they are. Failures are EnvironmentErrors.
class Compressor {
 public:
  /// The ending of `name` asks for the compression, or for none.
  Compressor(const std::filesystem::path& name, ByteSink sink);

  void write(std::string_view bytes);
  /// Ends the stream. Without it, a reader finds the stream cut short.
  void finish();

 private:
  bool pack(std::span<const char>& input, bool last);

  std::unique_ptr<MemberEncoder> encoder_;
  ByteSink sink_;
  std::vector<char> room_;
};

/// Whether `name` ends in .gz, .xz, .zst or .bz2, in any letter case.
bool names_compression(const std::filesystem::path& name);

}  // namespace dicecache
