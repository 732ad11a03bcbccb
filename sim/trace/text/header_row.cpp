#include "sim/trace/text/header_row.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "hw/base/text.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {
namespace {

bool is_column_name(const std::string& field) {
  constexpr std::array<std::string_view, 9> kNames{"op",     "operation", "type", "kind", "label",
                                                   "access", "size",      "rw",   "r/w"};
  return field.find("addr") != std::string::npos ||
         std::ranges::find(kNames, field) != kNames.end();
}

bool is_record_field(const std::string& field) {
  constexpr std::array<std::string_view, 4> kOperations{"ld", "st", "read", "write"};
  return field.size() == 1 || is_decimal(field.substr(0, 1)) || read_number(field, 16).valid ||
         std::ranges::find(kOperations, field) != kOperations.end();
}

std::size_t count_fields(std::string_view line) {
  std::size_t count = 0;
  for (Fields fields(line); !fields.exhausted(); fields.next()) {
    ++count;
  }
  return count;
}

}  // namespace

bool is_header_row(std::string_view line) {
  bool named = false;
  for (Fields fields(line); !fields.exhausted();) {
    const std::string field = to_lower(fields.next());
    if (is_record_field(field)) {
      return false;
    }
    named = named || is_column_name(field);
  }
  return named;
}

std::optional<std::size_t> address_column(std::string_view header, std::string_view record) {
  constexpr std::string_view kDelimiters = ",;";
  const std::size_t place = to_lower(header).find("addr");
  if (place == std::string::npos) {
    return std::nullopt;
  }
  if (header.find_first_of(kDelimiters) == std::string_view::npos) {
    const std::size_t words_to_name = count_fields(header.substr(0, place + 1));
    if (words_to_name == 0 || count_fields(header) != count_fields(record)) {
      return std::nullopt;
    }
    return words_to_name - 1;
  }
  return std::ranges::count_if(header.substr(0, place), [&](char letter) {
    return kDelimiters.find(letter) != std::string_view::npos;
  });
}

}  // namespace dicecache
