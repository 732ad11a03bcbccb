#pragma once

#include <cstdint>
#include <string>

namespace dicecache {

/// How the user says that delimited text is to be read. Any of these makes the format `csv`.
struct ColumnOptions {
  /// Such as "skip,op,address,size,pc". Empty to go by the header.
  std::string names{};
  /// The bytes that 1 stands for, in the address and in the size. 0 if not given.
  std::uint64_t address_unit = 0;
  std::uint64_t size_unit = 0;
  /// The operations that are writes, with commas between them. Empty for the usual ones.
  std::string write_words{};

  bool any() const { return *this != ColumnOptions{}; }
  bool operator==(const ColumnOptions&) const = default;
};

}  // namespace dicecache
