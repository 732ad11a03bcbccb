#include "sim/trace/bytes/zip_chunks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <utility>

#include "hw/base/text.hpp"
#include "sim/trace/bytes/unpacking_source.hpp"
#include "sim/trace/codecs/codec.hpp"

// The layouts are those of PKWARE's APPNOTE.TXT, section 4.3.
namespace dicecache {
namespace {

constexpr std::string_view kZipMemberMark = "PK\3\4";
constexpr std::string_view kZipDescriptorMark = "PK\7\10";
constexpr std::size_t kZipHeaderBytes = 30;

/// What a member's local header says.
struct ZipMember {
  static constexpr std::uint64_t kStored = 0;
  static constexpr std::uint64_t kDeflated = 8;

  std::string name;
  bool is_encrypted = false;
  /// The checksum and the sizes then follow the data.
  bool has_descriptor = false;
  bool has_wide_sizes = false;
  std::uint64_t method = kStored;
  std::uint64_t checksum = 0;
  std::uint64_t packed_size = 0;
  std::uint64_t size = 0;
};

/// With the name and the extra fields, from the first kZipHeaderBytes.
std::size_t zip_header_size(std::string_view header) {
  return kZipHeaderBytes + little_endian_at(header, 26, 2) + little_endian_at(header, 28, 2);
}

void read_zip64_sizes(std::string_view extras, ZipMember& member) {
  while (extras.size() >= 4) {
    std::string_view field = extras.substr(4, little_endian_at(extras, 2, 2));
    const bool is_zip64 = little_endian_at(extras, 0, 2) == 1;
    extras.remove_prefix(4 + field.size());
    member.has_wide_sizes = member.has_wide_sizes || is_zip64;
    const bool has_both = field.size() >= 16;
    for (std::uint64_t* size : {&member.size, &member.packed_size}) {
      if (is_zip64 && field.size() >= 8 && (has_both || *size == UINT32_MAX)) {
        *size = *size == UINT32_MAX ? little_endian_at(field, 0, 8) : *size;
        field.remove_prefix(8);
      }
    }
  }
}

ZipMember read_zip_header(std::string_view header) {
  const std::uint64_t flags = little_endian_at(header, 6, 2);
  ZipMember member{
      .name = std::string(header.substr(kZipHeaderBytes, little_endian_at(header, 26, 2))),
      .is_encrypted = (flags & 1U) != 0,
      .has_descriptor = (flags & 8U) != 0,
      .method = little_endian_at(header, 8, 2),
      .checksum = little_endian_at(header, 14, 4),
      .packed_size = little_endian_at(header, 18, 4),
      .size = little_endian_at(header, 22, 4)};
  read_zip64_sizes(header.substr(kZipHeaderBytes + member.name.size()), member);
  return member;
}

std::optional<std::uint64_t> chunk_number(std::string_view name) {
  constexpr std::string_view kPrefix = "chunk.";
  if (!name.starts_with(kPrefix)) {
    return std::nullopt;
  }
  name.remove_prefix(kPrefix.size());
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(name.begin(), name.end(), number);
  return error == std::errc() && end == name.end() ? std::optional(number) : std::nullopt;
}

class ZipChunks final : public UnpackingSource {
 public:
  ZipChunks(std::unique_ptr<ByteSource> source, const std::string& name, Notice notice)
      : UnpackingSource(std::move(source), name),
        library_(&zip_library(name)),
        notice_(std::move(notice)) {}

 private:
  enum class Place : std::uint8_t { kBetweenMembers, kInData, kAfterData, kAfterArchive };

  bool advance(std::span<char>& output) override {
    switch (place_) {
      case Place::kBetweenMembers:
        read_part();
        break;
      case Place::kInData:
        read_data(output);
        break;
      case Place::kAfterData:
        check_member();
        break;
      case Place::kAfterArchive:
        return start_another_archive();
    }
    return true;
  }

  std::string_view peek(std::size_t bytes) {
    if (!input().holds(bytes)) {
      input().drop(input().view().size());
      fail_as_cut_short("zip");
    }
    return input().view().substr(0, bytes);
  }

  std::uint64_t number_at(std::size_t offset, std::size_t size) {
    return little_endian_at(peek(offset + size), offset, size);
  }

  std::uint64_t take_number(std::size_t size) {
    const std::uint64_t number = number_at(0, size);
    input().drop(size);
    return number;
  }

  void skip(std::uint64_t bytes) {
    if (!input().skip(bytes)) {
      fail_as_cut_short("zip");
    }
  }

  /// The directory only repeats the headers. Walking it shows that no member is missing.
  void read_part() {
    const std::string mark(peek(4));
    if (mark == kZipMemberMark) {
      start_member();
    } else if (mark == "PK\1\2") {
      listed_chunks_ += chunk_number(peek(46 + number_at(28, 2)).substr(46)) ? 1 : 0;
      skip(46 + number_at(28, 2) + number_at(30, 2) + number_at(32, 2));
    } else if (mark == "PK\6\6") {
      input().drop(4);
      skip(take_number(8));
    } else if (mark == "PK\6\7") {
      skip(20);
    } else if (mark == "PK\5\6") {
      if (std::exchange(listed_chunks_, 0) != next_chunk_) {
        fail_as_corrupt("zip", "its members are not the chunks that its directory lists");
      }
      skip(22 + number_at(20, 2));
      place_ = Place::kAfterArchive;
    } else {
      fail_as_corrupt("zip", "no member or directory starts here");
    }
  }

  /// As `cat` makes of the files of several threads.
  bool start_another_archive() {
    input().skip_zeros();
    if (!input().holds(kZipMemberMark.size()) && input().view().empty()) {
      return false;
    }
    if (!input().view().starts_with(kZipMemberMark)) {
      fail<BrokenEnd>(fmt::format(
          "found {} after the end of the zip data; copy the file again or keep its first {} bytes",
          quote(input().view().substr(0, 16)), input().position()));
    }
    next_chunk_ = 0;
    place_ = Place::kBetweenMembers;
    return true;
  }

  void start_member() {
    const std::size_t header_size = zip_header_size(peek(kZipHeaderBytes));
    member_ = read_zip_header(peek(header_size));
    const std::optional<std::uint64_t> number = chunk_number(member_.name);
    is_chunk_ = number.has_value();
    if (number && *number != next_chunk_++) {
      fail<BrokenEnd>(fmt::format(
          "found {} where chunk {} is due; extract the chunks and cat them in order into --trace -",
          quote(member_.name), next_chunk_ - 1));
    }
    if (!is_chunk_ && notice_) {
      std::exchange(notice_, nullptr)(
          fmt::format("{}: left out {} and any other member of the zip that is no chunk", name(),
                      quote(member_.name)));
    }
    if (is_chunk_ || member_.has_descriptor) {
      start_data(header_size);
    } else {
      input().drop(header_size);
      skip(member_.packed_size);
    }
  }

  void start_data(std::size_t header_size) {
    const bool is_deflated = member_.method == ZipMember::kDeflated;
    if (member_.is_encrypted || (!is_deflated && member_.method != ZipMember::kStored)) {
      fail<BrokenEnd>(fmt::format(
          "{} is {}, and only plain stored or deflated members can be read; pipe unzip -p into "
          "--trace -",
          quote(member_.name),
          member_.is_encrypted ? "encrypted" : fmt::format("packed by method {}", member_.method)));
    }
    input().drop(header_size);
    inflater_ = is_deflated ? library_->start_inflater() : nullptr;
    data_start_ = input().position();
    size_ = 0;
    checksum_ = 0;
    place_ = Place::kInData;
  }

  std::uint64_t packed_size() { return input().position() - data_start_; }

  void read_data(std::span<char>& output) {
    std::span<char> room = output;
    const bool has_ended = inflater_ ? inflate(room) : copy(room);
    const std::span<char> data = output.first(output.size() - room.size());
    checksum_ = library_->extend_checksum(checksum_, data);
    size_ += data.size();
    output = is_chunk_ ? room : output;
    place_ = has_ended ? Place::kAfterData : place_;
  }

  bool inflate(std::span<char>& output) {
    const bool starved = !input().holds(1);
    const std::size_t room = output.size();
    const MemberDecoder::Step step = inflater_->decode(input().unused(), output);
    if (step.state == MemberDecoder::State::kCorrupt) {
      fail_as_corrupt("zip", step.cause);
    }
    const bool has_ended = step.state == MemberDecoder::State::kEnded;
    if (!has_ended && starved && output.size() == room) {
      fail_as_cut_short("zip");
    }
    return has_ended;
  }

  bool copy(std::span<char>& output) {
    const std::uint64_t left =
        member_.has_descriptor ? bytes_before_descriptor() : member_.packed_size - size_;
    if (left == 0) {
      return true;
    }
    peek(1);
    const std::size_t count =
        input().view().copy(output.data(), std::min<std::uint64_t>(left, output.size()));
    input().drop(count);
    output = output.subspan(count);
    return false;
  }

  /// At least 1 unless it is next. Only a descriptor with the right size shows where stored data
  /// ends.
  std::size_t bytes_before_descriptor() {
    const std::string_view start = peek(12);
    if (start.starts_with(kZipDescriptorMark) &&
        little_endian_at(start, 8, 4) == (size_ & UINT32_MAX)) {
      return 0;
    }
    const std::string_view ahead = input().view();
    return std::min(ahead.find(kZipDescriptorMark, 1), ahead.size() - kZipDescriptorMark.size());
  }

  void check_member() {
    const std::uint64_t packed = packed_size();
    bool is_wide = member_.has_wide_sizes;
    if (member_.has_descriptor) {
      is_wide = is_wide || std::max(packed, size_) >= UINT32_MAX;
      input().drop(peek(4) == kZipDescriptorMark ? 4 : 0);
      member_.checksum = take_number(4);
      member_.packed_size = take_number(is_wide ? 8 : 4);
      member_.size = take_number(is_wide ? 8 : 4);
    }
    // Some writers leave a narrow field at its greatest value when the size does not fit.
    const auto agrees = [is_wide](std::uint64_t stated, std::uint64_t found) {
      return stated == found || (!is_wide && found > UINT32_MAX);
    };
    if (member_.checksum != checksum_ || !agrees(member_.packed_size, packed) ||
        !agrees(member_.size, size_)) {
      fail_as_corrupt("zip", fmt::format("{} has a wrong checksum or size", quote(member_.name)));
    }
    place_ = Place::kBetweenMembers;
  }

  const ZipLibrary* library_;
  /// Null once it has been used.
  Notice notice_;
  Place place_ = Place::kBetweenMembers;
  std::uint64_t next_chunk_ = 0;
  std::uint64_t listed_chunks_ = 0;
  ZipMember member_;
  bool is_chunk_ = false;
  /// Null for a stored member.
  std::unique_ptr<MemberDecoder> inflater_;
  std::uint64_t data_start_ = 0;
  std::uint64_t size_ = 0;
  std::uint32_t checksum_ = 0;
};

}  // namespace

bool is_zip_of_chunks(std::string_view head) {
  while (head.starts_with(kZipMemberMark) && head.size() >= kZipHeaderBytes &&
         head.size() >= zip_header_size(head)) {
    const ZipMember member = read_zip_header(head.substr(0, zip_header_size(head)));
    if (chunk_number(member.name)) {
      return true;
    }
    head.remove_prefix(zip_header_size(head));
    const std::uint64_t next =
        member.has_descriptor ? head.find(kZipMemberMark) : member.packed_size;
    head.remove_prefix(std::min<std::uint64_t>(next, head.size()));
  }
  return false;
}

std::unique_ptr<ByteSource> open_zip_of_chunks(std::unique_ptr<ByteSource> bytes,
                                               const std::string& name, const Notice& notice) {
  return std::make_unique<ZipChunks>(std::move(bytes), name, notice);
}

}  // namespace dicecache
