#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string_view>

#include "sim/trace/text/line_syntax.hpp"
#include "sim/trace/text/numbers.hpp"

namespace dicecache {

/// The position of a one-letter field in `letters`, or npos.
inline std::size_t letter_index(std::string_view field, std::string_view letters) {
  return field.size() == 1 ? letters.find(lower_letter(field.front())) : std::string_view::npos;
}

inline LineStatus read_address(std::string_view field, unsigned radix, TextRecord& record) {
  record.address_text = field;
  record.address = read_cell_number(field, radix);
  return record.address.valid ? LineStatus::kRecord : LineStatus::kBadAddress;
}

inline LineStatus read_address_and_size(Fields& fields, unsigned address_radix, unsigned size_radix,
                                        TextRecord& record) {
  if (read_address(fields.next(), address_radix, record) != LineStatus::kRecord) {
    return LineStatus::kBadAddress;
  }
  const std::string_view field = fields.next();
  const FieldNumber size = read_size_number(field, size_radix);
  record.size_at = field.data();
  record.size = size.value;
  return size.valid ? LineStatus::kRecord : LineStatus::kBadSize;
}

inline std::string_view read_operation_field(Fields& fields, TextRecord& record) {
  const std::string_view field = fields.next();
  record.operation_at = field.data();
  return field;
}

/// Counts from 0. Empty if the line has none such.
inline std::string_view field_at(std::string_view line, std::size_t index) {
  Fields fields(line);
  for (; index > 0; --index) {
    fields.next();
  }
  return fields.next();
}

/// Whether the third field of each line is one.
inline bool has_usual_sizes(TextLines lines, unsigned radix) {
  return std::ranges::all_of(lines, [radix](std::string_view line) {
    return is_usual_size(read_size_number(field_at(line, 2), radix).value);
  });
}

/// Many tools end a cycle, a program counter or an address with one.
inline std::string_view without_colon(std::string_view field) {
  return field.substr(0, field.size() - (field.ends_with(':') ? 1 : 0));
}

/// Which field of `line` starts where `part` of it does, counting from 0.
inline std::size_t field_index(std::string_view line, std::string_view part) {
  std::size_t index = 0;
  for (Fields fields(line); !fields.exhausted() && fields.next().data() != part.data();) {
    ++index;
  }
  return index;
}

/// The records of those lines of the sample that fit.
inline TextRecords sample_records(LineParser& parser, TextLines sample) {
  TextRecords all;
  TextRecords records;
  for (const std::string_view line : sample) {
    records.clear();
    if (parser.parse(line, records) == LineStatus::kRecord) {
      all.insert(all.end(), records.begin(), records.end());
    }
  }
  return all;
}

/// For LineSyntax::open_parser.
template <class Parser>
std::unique_ptr<LineParser> open_parser(const LineContext& context) {
  return std::make_unique<Parser>(context);
}

/// For LineSyntax::open_parser, where a line holds at most one record and needs no other line.
template <LineStatus (*Parse)(std::string_view line, unsigned radix, TextRecord& record)>
std::unique_ptr<LineParser> one_record_a_line(const LineContext& context) {
  class Parser final : public LineParser {
   public:
    explicit Parser(unsigned radix) : radix_(radix) {}

    // Field scanning is much faster inlined, with its radix known.
    [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
      TextRecord& record = records.emplace_back();
      return radix_ == 16 ? Parse(line, 16, record) : Parse(line, 10, record);
    }

   private:
    unsigned radix_;
  };
  return std::make_unique<Parser>(context.radix);
}

}  // namespace dicecache
