#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "sim/trace/text/line_syntax.hpp"

namespace dicecache {

/// The position of a one-letter field in `letters`, or npos.
inline std::size_t letter_index(std::string_view field, std::string_view letters) {
  return field.size() == 1 ? letters.find(lower_letter(field.front())) : std::string_view::npos;
}

inline LineStatus read_address(std::string_view field, unsigned radix, TextRecord& record) {
  record.address_text = field;
  record.address = read_number(field, radix);
  return record.address.valid ? LineStatus::kRecord : LineStatus::kBadAddress;
}

inline LineStatus read_address_and_size(Fields& fields, unsigned size_radix, TextRecord& record) {
  if (read_address(fields.next(), 16, record) != LineStatus::kRecord) {
    return LineStatus::kBadAddress;
  }
  const FieldNumber size = read_number(fields.next(), size_radix);
  record.size = size.value;
  return size.valid ? LineStatus::kRecord : LineStatus::kBadSize;
}

inline FieldNumber third_field_as_hex(std::string_view line) {
  Fields fields(line);
  fields.next();
  fields.next();
  return read_number(fields.next(), 16);
}

/// For LineSyntax::open_parser, where a line holds at most one record and needs no other line.
template <LineStatus (*Parse)(std::string_view line, unsigned radix, TextRecord& record)>
std::unique_ptr<LineParser> one_record_a_line(const LineContext& context) {
  class Parser final : public LineParser {
   public:
    explicit Parser(unsigned radix) : radix_(radix) {}

    // Field scanning is much faster inlined, with its radix known.
    [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
      return Parse(line, radix_, records.emplace_back());
    }

   private:
    unsigned radix_;
  };
  return std::make_unique<Parser>(context.radix);
}

}  // namespace dicecache
