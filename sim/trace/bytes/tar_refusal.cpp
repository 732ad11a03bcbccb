#include "sim/trace/bytes/tar_refusal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/io/shell.hpp"
#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kTarBlock = 512;

std::string_view tar_field(std::string_view header, std::size_t offset, std::size_t size) {
  const std::string_view field = header.substr(offset, size);
  return field.substr(0, field.find('\0'));
}

FieldNumber tar_number(std::string_view header, std::size_t offset, std::size_t size) {
  return read_number(trim(tar_field(header, offset, size)), 8);
}

/// The checksum is the one mark that all dialects share. Its own 8 bytes count as spaces.
bool is_tar_header(std::string_view bytes) {
  constexpr std::size_t kChecksumAt = 148;
  if (bytes.size() < kTarBlock || bytes.substr(0, kTarBlock).find('\0') == std::string_view::npos) {
    return false;
  }
  std::uint64_t sum = 0;
  for (std::size_t index = 0; index < kTarBlock; ++index) {
    const bool in_checksum = index >= kChecksumAt && index < kChecksumAt + 8;
    sum += static_cast<unsigned char>(in_checksum ? ' ' : bytes[index]);
  }
  const FieldNumber stated = tar_number(bytes, kChecksumAt, 8);
  return stated.valid && stated.value == sum;
}

/// Empty for a folder, a link, an extended header, macOS's metadata or a name that may be cut.
std::string tar_file_name(std::string_view header) {
  constexpr std::size_t kNameBytes = 100;
  const std::string name(tar_field(header, 0, kNameBytes));
  const char type = header[156];
  if ((type != '0' && type != '\0') || name.size() == kNameBytes || name.starts_with("._") ||
      name.find("/._") != std::string::npos) {
    return "";
  }
  const std::string folder(tar_field(header, 257, 6) == "ustar" ? tar_field(header, 345, 155) : "");
  return folder.empty() ? name : folder + "/" + name;
}

std::vector<std::string> first_tar_files(std::string_view bytes) {
  constexpr std::size_t kMostNames = 3;
  std::vector<std::string> names;
  while (names.size() < kMostNames && is_tar_header(bytes)) {
    if (std::string name = tar_file_name(bytes); !name.empty()) {
      names.push_back(std::move(name));
    }
    const std::size_t blocks = 1 + ((tar_number(bytes, 124, 12).value + kTarBlock - 1) / kTarBlock);
    bytes.remove_prefix(std::min(blocks * kTarBlock, bytes.size()));
  }
  return names;
}

/// One word for a shell, or `placeholder` if it would be unsafe to print or taken for an option.
std::string tar_argument(const std::string& text, const std::string& placeholder) {
  const bool is_safe =
      !text.empty() && !text.starts_with('-') &&
      std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; });
  return is_safe ? shell_word(text) : placeholder;
}

}  // namespace

void refuse_tar(std::string_view head, const std::string& path) {
  if (!is_tar_header(head)) {
    return;
  }
  std::vector<std::string> names = first_tar_files(head);
  const std::string member = tar_argument(names.empty() ? "" : names.front(), "MEMBER");
  std::ranges::transform(names, names.begin(), quote);
  throw InputError(fmt::format(
      "{0}: this is a tar archive{1}, not one trace; list it with tar -tf {2}, and run one member "
      "with tar -xOf {2} {3} | dicecache run --trace -",
      trace_name(path), names.empty() ? "" : " that starts with " + join(names, ", "),
      tar_argument(path, "ARCHIVE"), member));
}

}  // namespace dicecache
