#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

namespace dicecache {

using ByteSink = std::function<void(std::string_view)>;

/// Passes bytes on to a sink, compressed or as they are. Failures are EnvironmentErrors.
class Compressor {
 public:
  virtual ~Compressor() = default;

  virtual void write(std::string_view bytes) = 0;
  /// Ends the stream. Without it, a reader finds the stream cut short.
  virtual void finish() = 0;
};

/// Whether `name` ends in .gz, .xz, .zst or .bz2, in any letter case.
bool names_compression(const std::filesystem::path& name);

/// The compression that the ending of `name` asks for, or none.
std::unique_ptr<Compressor> open_compressor(const std::filesystem::path& name, ByteSink sink);

}  // namespace dicecache
