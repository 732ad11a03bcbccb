#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/trace_format.hpp"

namespace dicecache {

/// One way to read a text: a value for --format or for --columns.
struct Reading {
  std::string_view format{};
  std::string columns{};
  /// With --radix 10.
  bool is_decimal = false;
};

/// Tries readings on the start of a text, so that a message offers only those that work there.
class Readings {
 public:
  /// With no `formats`, it offers none.
  Readings(SourceOptions options, std::span<const TraceFormat> formats, std::uint32_t line_bytes);

  /// `header` may be empty. `rows` are whole lines.
  void look_at(std::string_view header, std::string_view rows);

  /// Addresses of digits alone are taken as decimal, unless they are better aligned as hexadecimal.
  Reading by_columns(std::string_view names) const;

  /// The options of those that work, also on `further_row`, and what they make of the first row.
  std::string show(const std::vector<Reading>& readings, std::string_view further_row = {}) const;

  /// Whether both work, and touch different lines of memory.
  bool differ(const Reading& one, const Reading& other) const;

  /// Whether another column is likelier for the address, or holds sizes that `chosen` drops.
  Doubt doubt_about(const Reading& chosen) const;

  /// The cells of `row`, by default the first, and the values of --columns that are likely for it.
  std::string advice(std::string_view row = {}) const;

  /// A clause to end a message with, if the addresses could be the numbers of blocks.
  std::string mention_of_units() const;

 private:
  /// Empty if it does not work.
  std::vector<Reference> try_out(const Reading& reading, std::string_view further_row = {}) const;
  ColumnLayout columns_of(const Reading& reading) const;

  SourceOptions options_;
  std::span<const TraceFormat> formats_;
  std::uint32_t line_bytes_;
  std::string header_;
  std::string rows_;
};

}  // namespace dicecache
