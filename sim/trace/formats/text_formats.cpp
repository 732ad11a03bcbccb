#include "sim/trace/formats/text_formats.hpp"

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

/// The position of a one-letter field in `letters`, or npos.
std::size_t letter_index(std::string_view field, std::string_view letters) {
  return field.size() == 1 ? letters.find(lower_letter(field.front())) : std::string_view::npos;
}

LineStatus read_address(std::string_view field, unsigned radix, TextRecord& record) {
  record.address_text = field;
  record.address = read_number(field, radix);
  return record.address.valid ? LineStatus::kRecord : LineStatus::kBadAddress;
}

LineStatus read_address_and_size(Fields& fields, unsigned size_radix, TextRecord& record) {
  if (read_address(fields.next(), 16, record) != LineStatus::kRecord) {
    return LineStatus::kBadAddress;
  }
  const FieldNumber size = read_number(fields.next(), size_radix);
  record.size = size.value;
  return size.valid ? LineStatus::kRecord : LineStatus::kBadSize;
}

LineStatus parse_din(std::string_view line, unsigned /*radix*/, TextRecord& record) {
  constexpr std::uint64_t kWordBytes = 4;
  Fields fields(line);
  const FieldNumber label = read_number(fields.next(), 16);
  if (!label.valid || label.value >= kDineroKinds.size()) {
    return LineStatus::kBadOperation;
  }
  const LineStatus status = read_address(fields.next(), 16, record);
  record.kind = kDineroKinds[label.value];
  record.address.value &= ~(kWordBytes - 1);
  record.size = kWordBytes;
  return status;
}

LineStatus parse_xdin(std::string_view line, unsigned /*radix*/, TextRecord& record) {
  Fields fields(line);
  const std::size_t label = letter_index(fields.next(), "rwimcv");
  if (label == std::string_view::npos) {
    return LineStatus::kBadOperation;
  }
  record.kind = kDineroKinds[label];
  return read_address_and_size(fields, 16, record);
}

/// ==pid==, --pid-- or **pid**, or the same around a time stamp.
bool is_valgrind_message(std::string_view field) {
  return (field.starts_with("==") || field.starts_with("--") || field.starts_with("**")) &&
         is_decimal(field.substr(2, 1));
}

LineStatus parse_lackey(std::string_view line, unsigned /*radix*/, TextRecord& record) {
  constexpr std::array kKinds{RefKind::kFetch, RefKind::kRead, RefKind::kWrite, RefKind::kRead};
  Fields fields(line);
  const std::string_view operation = fields.next();
  const std::size_t label = letter_index(operation, "ilsm");
  if (label == std::string_view::npos) {
    const bool is_superblock =
        is_word(operation, "sb") && read_number(fields.next(), 16).valid && fields.exhausted();
    return is_superblock || is_valgrind_message(operation) ? LineStatus::kNoRecord
                                                           : LineStatus::kBadOperation;
  }
  record.kind = kKinds[label];
  record.modifies = is_word(operation, "m");
  const LineStatus status = read_address_and_size(fields, 10, record);
  return status == LineStatus::kRecord && !fields.exhausted() ? LineStatus::kExtraField : status;
}

std::optional<RefKind> rw_kind(std::string_view field) {
  if (is_word(field, "r") || is_word(field, "l") || is_word(field, "ld") ||
      is_word(field, "read")) {
    return RefKind::kRead;
  }
  if (is_word(field, "w") || is_word(field, "s") || is_word(field, "st") ||
      is_word(field, "write")) {
    return RefKind::kWrite;
  }
  return std::nullopt;
}

LineStatus parse_rw(std::string_view line, unsigned radix, TextRecord& record) {
  Fields fields(line);
  const std::string_view first = fields.next();
  const std::string_view second = fields.next();
  if (const std::optional<RefKind> kind = rw_kind(first)) {
    record.kind = *kind;
    return read_address(second, radix, record);
  }
  const std::optional<RefKind> kind = rw_kind(second);
  if (!kind) {
    return LineStatus::kBadOperation;
  }
  record.kind = *kind;
  // "CYCLE R ADDRESS" must not pass for an address and a cycle.
  const std::string_view cycle = fields.next();
  if (read_number(cycle, 16).valid && !is_decimal(cycle)) {
    return LineStatus::kExtraField;
  }
  return read_address(first, radix, record);
}

LineStatus parse_pin(std::string_view line, unsigned /*radix*/, TextRecord& record) {
  Fields fields(line);
  const std::string_view counter = fields.next();
  const std::size_t label = letter_index(fields.next(), "rw");
  if (!counter.ends_with(':') || !read_number(counter.substr(0, counter.size() - 1), 16).valid ||
      label == std::string_view::npos) {
    return LineStatus::kBadOperation;
  }
  record.kind = kDineroKinds[label];
  // glibc prints a null pointer as (nil).
  const std::string_view address = fields.next();
  const LineStatus status = read_address(address == "(nil)" ? "0" : address, 16, record);
  return status == LineStatus::kRecord && !fields.exhausted() ? LineStatus::kExtraField : status;
}

constexpr std::array kTextFormats{
    TextFormat{"din", "0|1|2|3|4|5 HEX", "Dinero III: 4-byte words", false, parse_din},
    TextFormat{"xdin", "r|w|i|m|c|v HEX HEXSIZE", "Dinero IV's extended din", false, parse_xdin},
    TextFormat{"lackey", "I|L|S|M HEX,DECIMALSIZE", "Valgrind's lackey with --trace-mem=yes", false,
               parse_lackey},
    TextFormat{"rw", "r|w|l|s|LD|ST ADDRESS, or ADDRESS R|W|READ|WRITE [CYCLE]",
               "One-byte reads and writes, as courses and DRAM simulators list them", true,
               parse_rw},
    TextFormat{"pin", "0xPC: R|W 0xADDRESS", "Pin's pinatrace tool, ending in #eof", false,
               parse_pin},
};

}  // namespace

std::span<const TextFormat> text_formats() { return kTextFormats; }

const TextFormat& find_text_format(std::string_view name) {
  std::vector<std::string> names;
  for (const TextFormat& format : kTextFormats) {
    if (is_word(trim(name), format.name)) {
      return format;
    }
    names.emplace_back(format.name);
  }
  throw InputError(unknown_name("format", name, names));
}

}  // namespace dicecache
