#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {

/// Throws an EnvironmentError of `what` and errno's text.
[[noreturn]] void throw_system_failure(const std::string& what);

/// A write to a pipe or a socket that nobody reads any more.
class BrokenPipe : public EnvironmentError {
 public:
  using EnvironmentError::EnvironmentError;
};

/// An open file, pipe or socket. Failures are EnvironmentErrors that give its name.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(int number, std::string name) : number_(number), name_(std::move(name)) {}
  Descriptor(Descriptor&& other) noexcept { *this = std::move(other); }
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    std::swap(name_, other.name_);
    return *this;
  }
  ~Descriptor();

  /// `flags` are open(2)'s. Messages use `shown_as` if it is given.
  static Descriptor open(const std::filesystem::path& path, int flags,
                         const std::string& shown_as = {});

  int number() const { return number_; }

  /// Returns less than `size` only at the end.
  std::size_t read(void* into, std::size_t size) const;
  /// Hands on the rest of it in pieces.
  void read_blocks(const std::function<void(std::string_view)>& take) const;
  std::string read_all() const;
  void write(std::string_view bytes) const;

  /// Marks the file as in use until it is closed. False only if another descriptor has done so: a
  /// file system without locks is no error.
  bool claim() const;
  /// As claim(), but others may share it too.
  bool share() const;

 private:
  int number_ = -1;
  std::string name_;
};

std::string file_contents(const std::filesystem::path& path);

/// Removes the file, unless a descriptor has claimed it.
void remove_unless_claimed(const std::filesystem::path& path);

constexpr std::size_t kSuffixLength = 16;

/// So many hexadecimal digits, for a name that no other process on any machine will choose.
std::string unique_suffix();

}  // namespace dicecache
