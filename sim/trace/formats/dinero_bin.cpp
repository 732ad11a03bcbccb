#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/binary/fixed_records.hpp"
#include "sim/trace/formats/dinero_labels.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

struct DineroBinRecord {
  std::uint32_t address;
  std::uint16_t size;
  std::uint8_t label;
  std::uint8_t padding;

  bool is_typical() const {
    constexpr std::uint16_t kWidestTypical = 1024;
    return label < kDineroKinds.size() && size <= kWidestTypical && (size != 0 || label >= 4);
  }
};

static_assert(sizeof(DineroBinRecord) == 8);

struct DineroBinDecoder {
  using Record = DineroBinRecord;
  static constexpr std::size_t kRecordsInBlock = 4096;
  static constexpr std::size_t kMostReferences = 1;

  static void decode(const Record& record, RecordSink& sink) {
    if (record.label >= kDineroKinds.size()) {
      sink.reject(fmt::format("found label {}; a label is 0 to 5", record.label));
    }
    sink.admit({record.address, record.size, kDineroKinds[record.label]});
  }

  static QuickBlock decode_quickly(std::span<const Record> block, Reference* out) {
    // Whole words and no branch, so that the compiler takes several records a step.
    static_assert(offsetof(Reference, size) == 8 && offsetof(Reference, kind) == 12);
    static_assert(kDineroKinds[0] == RefKind{0} && kDineroKinds[1] == RefKind{1} &&
                  kDineroKinds[2] == RefKind{2} && kDineroKinds[3] == RefKind{0});
    constexpr std::uint64_t kUnusual = std::uint64_t{1} << 63U;
    std::uint64_t last_bytes = 0;
    std::uint64_t below_zero = 0;
    std::uint64_t fetches = 0;
    for (const DineroBinRecord& record : block) {
      std::uint64_t word = 0;
      std::memcpy(&word, &record, sizeof word);
      const std::uint64_t address = word & 0xffffffffU;
      const std::uint64_t size = (word >> 32U) & 0xffffU;
      const std::uint64_t label = (word >> 48U) & 0xffU;
      const std::uint64_t kind = label & (((label + 1) >> 2U) - 1);
      fetches += kind >> 1U;
      last_bytes |= address + size - 1;
      below_zero |= (size - 1) | (3 - label);
      const std::uint64_t size_and_kind = size | (kind << 32U);
      std::memcpy(&out->address, &address, sizeof address);
      std::memcpy(reinterpret_cast<char*>(out) + offsetof(Reference, size), &size_and_kind,
                  sizeof size_and_kind);
      ++out;
    }
    return {.references = block.size(),
            .fetches = fetches,
            .address_bits = last_bytes,
            .usual = (below_zero & kUnusual) == 0};
  }
};

class DineroBinEncoder {
 public:
  static constexpr std::uint64_t kLargestSize = 0xffff;
  static constexpr std::uint64_t kPieceBytes = 0x8000;

  void put(const Reference& reference, EncodedBytes& out) {
    const std::uint64_t last = reference.is_access() ? reference.last_byte() : reference.address;
    if (reference.size != 0 && last > UINT32_MAX) {
      throw InputError(fmt::format(
          "address {:#x} needs {} bits, and dinero-bin holds 32; xdin holds any address", last,
          std::bit_width(last)));
    }
    if (!split_.count_if(reference.is_access() && reference.size > kLargestSize)) {
      // Any size but 0 makes a write-back or an invalidation act on one line.
      record(reference.kind, reference.size == 0 ? 0 : reference.address,
             std::min<std::uint64_t>(reference.size, kLargestSize), out);
      return;
    }
    for (std::uint64_t start = reference.address; start <= last;) {
      const std::uint64_t end = std::min(last, start | (kPieceBytes - 1)) + 1;
      record(reference.kind, start, end - start, out);
      start = end;
    }
  }

  static void record(RefKind kind, std::uint64_t address, std::uint64_t size, EncodedBytes& out) {
    static constexpr std::array<std::uint64_t, 5> kLabels{0, 1, 2, 4, 5};
    out.little_endian(address | (size << 32U) | (kLabels[static_cast<std::size_t>(kind)] << 48U));
  }

  std::vector<TraceLoss> losses() const { return {split_}; }

 private:
  TraceLoss split_{.what = "sizes over 65,535 bytes",
                   .outcome = "became several, split at multiples of 32 KiB"};
};

}  // namespace

TraceFormat dinero_bin_format() {
  return {.name = "dinero-bin",
          .usage = "8 bytes: address, size, label",
          .summary = "Dinero IV's binary format",
          .example =
              "\xd4\x8e\x40\0\x04\0\x02\0"
              "\0\x1a\xfc\x7f\x08\0\x01\0"sv,
          .syntax = BinarySyntax{.record_size = "8 bytes",
                                 .recognise = count_typical_records<DineroBinRecord>,
                                 .open = open_fixed_records<DineroBinDecoder>,
                                 // Aligned addresses pass for its branch flags.
                                 .outranks = {"champsim"}},
          .open_writer = open_encoding<DineroBinEncoder>,
          .endings = {".bin"}};
}

}  // namespace dicecache
