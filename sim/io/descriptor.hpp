#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace dicecache {

/// Throws an EnvironmentError of `what` and errno's text.
[[noreturn]] void throw_system_failure(const std::string& what);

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
  void write(std::string_view bytes) const;

 private:
  int number_ = -1;
  std::string name_;
};

}  // namespace dicecache
