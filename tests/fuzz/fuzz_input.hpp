#pragma once

#include <cstddef>
#include <cstdint>

#include <cstdlib>
#include <exception>
#include <iostream>
#include <string_view>
#include <vector>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chooses the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace dicecache {

/// A fuzzer's input: a few bytes that choose settings, and then the text or file under test.
class FuzzInput {
 public:
  FuzzInput(const std::uint8_t* data, std::size_t size) : bytes_(data, data + size) {}

  /// 0 past the end.
  unsigned take_byte() {
    if (taken_ == bytes_.size()) {
      return 0;
    }
    return static_cast<unsigned char>(bytes_[taken_++]);
  }

  std::string_view rest() const { return {bytes_.data() + taken_, bytes_.size() - taken_}; }

 private:
  // Not a string, whose terminator would hide a read past the end from the sanitizer.
  std::vector<char> bytes_;
  std::size_t taken_ = 0;
};

/// Aborts, which makes the fuzzer keep the input.
inline void require(bool holds, std::string_view claim) {
  if (!holds) {
    std::cerr << "It is not true that " << claim << '\n';
    std::abort();
  }
}

inline void require_message(const std::exception& error) {
  const std::string_view message = error.what();
  require(!message.empty(), "an error has a message");
  require(message.find('\x1b') == std::string_view::npos, "a message cannot steer the terminal");
}

}  // namespace dicecache
