#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <string>
#include <utility>

#include "sim/trace/bytes/byte_window.hpp"

namespace dicecache {

/// What the readers of compressed files and of archives share.
class UnpackingSource : public ByteSource {
 public:
  UnpackingSource(std::unique_ptr<ByteSource> source, std::string name)
      : input_(std::move(source)), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) final {
    constexpr std::size_t kMostOutputBytes = std::size_t{1} << 30U;
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    const std::size_t wanted = std::min(buffer.size(), kMostOutputBytes);
    std::span<char> output = buffer.first(wanted);
    try {
      while (output.size() == wanted && advance(output)) {
      }
    } catch (const InputError&) {
      failure_ = std::current_exception();
      throw;
    }
    return wanted - output.size();
  }

  std::optional<double> fraction_read() const final { return input_.fraction_read(); }

 protected:
  /// Takes a step, and removes what that fills from the front of `output`. False at the end.
  virtual bool advance(std::span<char>& output) = 0;

  ByteWindow& input() { return input_; }
  const std::string& name() const { return name_; }

  template <class Error = InputError>
  [[noreturn]] void fail(const std::string& reason) const {
    throw Error(fmt::format("{}: byte {}: {}", name_, input_.position(), reason));
  }

  [[noreturn]] void fail_as_cut_short(std::string_view kind) const {
    fail<BrokenEnd>(fmt::format(
        "the {} data ends too early; the file is cut short (truncated), so copy it again", kind));
  }

  [[noreturn]] void fail_as_corrupt(std::string_view kind, std::string_view cause) const {
    fail(fmt::format("the {} data is corrupt near here ({}); copy or compress the file again", kind,
                     cause));
  }

 private:
  ByteWindow input_;
  std::string name_;
  /// A decoder that has failed must not be called again.
  std::exception_ptr failure_;
};

}  // namespace dicecache
