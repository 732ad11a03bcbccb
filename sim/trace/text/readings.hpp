#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/trace/open_source.hpp"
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
  /// One that offers none.
  Readings() = default;
  Readings(SourceOptions options, std::span<const TraceFormat> formats, std::uint32_t line_bytes);

  /// `header` may be empty. `rows` are whole lines.
  void look_at(std::string_view header, std::string_view rows);

  /// Addresses of digits alone are taken as decimal, unless they are better aligned as hexadecimal.
  Reading by_columns(const std::string& names) const;

  /// Its options and what they make of the rows. Empty if it does not work.
  std::string show(const Reading& reading, std::string_view further_row = {}) const;

  /// Whether both work, and touch different lines of memory.
  bool differ(const Reading& one, const Reading& other) const;

  /// One with a likelier column for the address than `chosen`, or with sizes that it drops.
  std::optional<Reading> rival_of(const Reading& chosen) const;

  /// The cells of `row`, by default the first, and the values of --columns that are likely for it.
  std::string advice(std::string_view row = {}) const;

  /// A clause to end a message with, if the addresses could be the numbers of blocks.
  std::string mention_of_units() const;

 private:
  struct Trial;

  std::optional<Trial> try_out(const Reading& reading, std::string_view further_row = {}) const;

  SourceOptions options_;
  std::span<const TraceFormat> formats_;
  std::uint32_t line_bytes_ = 1;
  std::string header_;
  std::string rows_;
};

}  // namespace dicecache
