#pragma once

#include <fmt/format.h>

#include <memory>
#include <new>
#include <span>
#include <string_view>

#include "hw/base/error.hpp"
#include "sim/trace/codecs/codec.hpp"

// What the files that wrap a compression library share.
namespace dicecache::codecs {

/// Each is defined only where its library was found.
extern const CodecLibrary kZlib;
extern const ZipLibrary kZlibForZip;
extern const CodecLibrary kLzma;
extern const CodecLibrary kZstd;
extern const CodecLibrary kBzip2;

template <class Decoder, class Encoder>
constexpr CodecLibrary library_of() {
  return {[]() -> std::unique_ptr<MemberDecoder> { return std::make_unique<Decoder>(); },
          []() -> std::unique_ptr<MemberEncoder> { return std::make_unique<Encoder>(); }};
}

inline void require_memory(bool granted) {
  if (!granted) {
    throw std::bad_alloc();
  }
}

inline void require_packed(bool succeeded, std::string_view library, int status) {
  if (!succeeded) {
    throw EnvironmentError(fmt::format("cannot compress: {} gave error {}", library, status));
  }
}

/// zlib, liblzma and libbz2 name the four fields of their streams alike, and only read the input.
template <class Stream, class Byte, class Call>
auto pump(Stream& stream, std::span<Byte>& input, std::span<char>& output, Call call) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
  stream.avail_in = static_cast<decltype(stream.avail_in)>(input.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
  stream.avail_out = static_cast<decltype(stream.avail_out)>(output.size());
  const auto status = call();
  input = input.last(stream.avail_in);
  output = output.last(stream.avail_out);
  return status;
}

}  // namespace dicecache::codecs
