#include "sim/trace/bytes/text_decoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

struct Signature {
  std::size_t offset;
  std::string_view bytes;
  std::string_view what;
  std::string_view remedy;
};

constexpr std::string_view kExtract = "extract it and name one trace";
constexpr std::array kSignatures{
    Signature{0, "\x04\x22\x4d\x18", "compressed with lz4",
              "pipe it through lz4cat into --trace -"},
    Signature{0, "\xff\x06\0\0sNaPpY"sv, "compressed with snappy",
              "pipe it through snzip -dc into --trace -"},
    Signature{0, "PK\x03\x04", "a zip archive or a spreadsheet",
              "extract one trace, or save the sheet as CSV"},
    Signature{0, "7z\xbc\xaf", "a 7z archive", kExtract},
    Signature{257, "ustar\0"sv, "a tar archive", kExtract},
    Signature{257, "ustar  \0"sv, "a tar archive", kExtract},
    Signature{0, "\177ELF", "a program (ELF)",
              "trace it with valgrind --tool=lackey --trace-mem=yes"},
};

bool is_binary_byte(char letter) {
  constexpr std::string_view kTextControls = "\t\n\v\f\r\x1a\x1b";
  return static_cast<unsigned char>(letter) < ' ' &&
         kTextControls.find(letter) == std::string_view::npos;
}

void refuse_unknown_binary(std::string_view head, const std::string& name) {
  const auto* const found = std::ranges::find_if(head, is_binary_byte);
  if (found != head.end()) {
    throw UnknownBinaryData(fmt::format("{}: found unknown binary data (0x{:02x} at byte {})", name,
                                        static_cast<unsigned>(*found), found - head.begin()));
  }
}

struct Encoding {
  std::string_view mark;
  std::size_t unit_bytes;
  bool big_endian;

  std::uint32_t unit_at(std::string_view bytes, std::size_t index) const {
    std::uint32_t unit = 0;
    for (std::size_t byte = 0; byte < unit_bytes; ++byte) {
      const std::size_t place = big_endian ? byte : unit_bytes - 1 - byte;
      unit = (unit << 8U) | static_cast<unsigned char>(bytes[(index * unit_bytes) + place]);
    }
    return unit;
  }

  /// 0 if any unit is binary data.
  std::size_t ascii_units(std::string_view head) const {
    const std::size_t units = head.size() / unit_bytes;
    std::size_t ascii = 0;
    for (std::size_t index = 0; index < units; ++index) {
      const std::uint32_t unit = unit_at(head, index);
      if (unit < 0x80 && is_binary_byte(static_cast<char>(unit))) {
        return 0;
      }
      ascii += unit < 0x80 ? 1 : 0;
    }
    return ascii;
  }

  /// Binary data may start with a mark by chance, but then has next to no ASCII.
  bool fits_marked(std::string_view head) const {
    return head.starts_with(mark) && 16 * (ascii_units(head) + 1) > head.size() / unit_bytes;
  }

  /// Without a mark, wide text shows itself by being mostly ASCII.
  bool fits_unmarked(std::string_view head) const {
    return 2 * ascii_units(head) > head.size() / unit_bytes;
  }
};

// UTF-32 comes first because its little-endian mark starts with that of UTF-16.
constexpr std::array kWideEncodings{Encoding{"\xff\xfe\0\0"sv, 4, false},
                                    Encoding{"\0\0\xfe\xff"sv, 4, true},
                                    Encoding{"\xff\xfe", 2, false}, Encoding{"\xfe\xff", 2, true}};

/// Records are ASCII, so any other character only has to stay a character that no field accepts.
class NarrowedText final : public ByteSource {
 public:
  NarrowedText(std::unique_ptr<ByteSource> source, const Encoding& encoding, std::string name)
      : source_(std::move(source)), encoding_(encoding), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    wide_.resize(std::min(buffer.size(), kUnitsAtOnce) * encoding_.unit_bytes);
    const std::string_view wide(wide_.data(), source_->read_fully(wide_));
    if (wide.size() % encoding_.unit_bytes != 0) {
      throw InputError(fmt::format(
          "{}: the UTF-{} text ends inside a character; the file is cut short, so copy it again",
          name_, 8 * encoding_.unit_bytes));
    }
    const std::size_t units = wide.size() / encoding_.unit_bytes;
    for (std::size_t index = 0; index < units; ++index) {
      buffer[index] = narrow(encoding_.unit_at(wide, index));
    }
    return units;
  }

  std::optional<double> fraction_read() const override { return source_->fraction_read(); }

 private:
  static constexpr std::size_t kUnitsAtOnce = 1U << 16U;

  static char narrow(std::uint32_t unit) {
    constexpr std::uint32_t kByteOrderMark = 0xfeff;
    if (unit == kByteOrderMark) {
      return ' ';
    }
    return unit < 0x80 ? static_cast<char>(unit) : '?';
  }

  std::unique_ptr<ByteSource> source_;
  Encoding encoding_;
  std::string name_;
  std::vector<char> wide_;
};

std::unique_ptr<ByteSource> narrow_text(std::unique_ptr<PeekedSource> bytes,
                                        const std::string& name) {
  const std::string_view head = bytes->head();
  for (const Encoding& encoding : kWideEncodings) {
    if (encoding.fits_marked(head)) {
      bytes->skip(encoding.mark.size());
      return std::make_unique<NarrowedText>(std::move(bytes), encoding, name);
    }
  }
  for (const Encoding& encoding : kWideEncodings) {
    if (encoding.fits_unmarked(head)) {
      return std::make_unique<NarrowedText>(std::move(bytes), encoding, name);
    }
  }
  refuse_unknown_binary(head, name);
  if (head.starts_with(kUtf8Mark)) {
    bytes->skip(kUtf8Mark.size());
  }
  return bytes;
}

}  // namespace

void refuse_known_binary(std::string_view head, const std::string& name) {
  for (const Signature& signature : kSignatures) {
    if (head.substr(std::min(signature.offset, head.size())).starts_with(signature.bytes)) {
      throw InputError(
          fmt::format("{}: this is {}, not a trace; {}", name, signature.what, signature.remedy));
    }
  }
}

bool is_wide_text(std::string_view head) {
  return std::ranges::any_of(kWideEncodings, [&](const Encoding& encoding) {
    const std::size_t units = head.size() / encoding.unit_bytes;
    // Stricter than for text alone, since half of a binary record can pass for a character.
    return 8 * encoding.ascii_units(head) > (head.starts_with(encoding.mark) ? 4 : 7) * units;
  });
}

std::string decode_text_start(std::string_view head, const std::string& name) {
  std::string text(head.size(), '\0');
  text.resize(
      decode_text(std::make_unique<BytesInMemory>(std::string(head)), name)->read_fully(text));
  std::ranges::replace(text, '\r', '\n');
  return text;
}

std::unique_ptr<ByteSource> decode_text(std::unique_ptr<ByteSource> bytes,
                                        const std::string& name) {
  auto peeked = std::make_unique<PeekedSource>(std::move(bytes));
  refuse_known_binary(peeked->head(), name);
  return narrow_text(std::move(peeked), name);
}

}  // namespace dicecache
