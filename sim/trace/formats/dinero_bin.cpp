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
#include "sim/trace/registry.hpp"
#include "sim/trace/text/operation_words.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

struct DineroBinRecord {
  std::uint32_t address;
  std::uint16_t size;
  std::uint8_t label;
  std::uint8_t padding;

  bool is_maintenance() const { return (label == 4 || label == 5) && padding == 0; }

  bool is_credible_access() const {
    constexpr std::uint16_t kSector = 512;
    // Some writers leave the padding as they found it.
    const bool is_credible_size =
        padding == 0 ? size <= 2 * kSector || size % kSector == 0 : size <= 16;
    return label < 4 && size != 0 && is_credible_size && !has_labels_for_an_address();
  }

  /// As in an array of small 16-bit numbers.
  bool has_labels_for_an_address() const {
    const auto could_be_label = [](std::uint32_t half) { return half != 0 && half <= 5; };
    return could_be_label(address & 0xffffU) && could_be_label(address >> 16U);
  }

  /// In an array of 32-bit numbers, the first of a pair is as often the smaller one.
  bool is_usual_read() const {
    constexpr std::uint16_t kPage = 4096;
    return label == 0 && padding == 0 && std::has_single_bit(size) && size <= kPage &&
           (address == 0 || address > size);
  }
};

static_assert(sizeof(DineroBinRecord) == 8);

/// Label 0 is also the top of any small number, so reads alone must meet a stricter test.
BinaryEvidence recognise_dinero_bin(std::string_view head) {
  const std::size_t partial = head.size() % sizeof(DineroBinRecord) == 0 ? 0 : 1;
  BinaryEvidence of_any{.examined = partial};
  BinaryEvidence of_reads{
      .examined = partial,
      .or_else = "it has only reads, so it could be an array of 64-bit addresses instead"};
  std::size_t labelled = 0;
  std::size_t maintenance = 0;
  for_each_record<DineroBinRecord>(head, [&](const DineroBinRecord& record) {
    if (record.is_maintenance()) {
      ++maintenance;
      return;
    }
    ++of_any.examined;
    of_any.typical += record.is_credible_access() ? 1 : 0;
    labelled += record.is_credible_access() && record.label != 0 ? 1 : 0;
    of_reads.examined += record.address == record.size ? 0 : 1;
    of_reads.typical += record.is_usual_read() ? 1 : 0;
  });
  if (32 * labelled >= of_any.examined) {
    return of_any;
  }
  if (labelled + maintenance != 0) {
    of_reads.or_else = {};
  }
  return of_reads;
}

struct DineroBinDecoder {
  using Record = DineroBinRecord;
  static constexpr std::size_t kRecordsInBlock = 16384;
  static constexpr std::size_t kMostReferences = 1;

  static void decode(const Record& record, BinaryTrace& trace) {
    if (record.label >= kDineroKinds.size()) {
      trace.reject(fmt::format("found label {}; a label is 0 to 5", record.label));
    }
    trace.admit({record.address, record.size, kDineroKinds[record.label]});
  }

  static QuickBlock decode_quickly(std::span<const Record> block, Reference* out) {
    // Words of one width and no branch, so that the compiler takes several records a step.
    static_assert(offsetof(Reference, size) == 8 && offsetof(Reference, kind) == 12);
    static_assert(kDineroKinds[0] == RefKind{0} && kDineroKinds[1] == RefKind{1} &&
                  kDineroKinds[2] == RefKind{2} && kDineroKinds[3] == RefKind{0});
    std::uint32_t last_bytes = 0;
    std::uint32_t faults = 0;
    std::uint32_t fetches = 0;
    for (const DineroBinRecord& record : block) {
      const auto half = [&](std::size_t index) {
        std::uint32_t word = 0;
        std::memcpy(&word, reinterpret_cast<const char*>(&record) + (index * sizeof word),
                    sizeof word);
        return word;
      };
      const std::uint32_t address = half(0);
      const std::uint32_t size = half(1) & 0xffffU;
      const std::uint32_t label = (half(1) >> 16U) & 0xffU;
      const std::uint32_t kind = label == 3 ? 0 : label;
      const std::uint32_t last = address + size - 1;
      fetches += kind >> 1U;
      last_bytes |= last;
      // The top bit tells of no size, of no access, and of a last byte past 32 bits.
      faults |= (size - 1) | (3 - label) | (address & ~last);
      const auto put = [out](std::size_t index, std::uint32_t word) {
        std::memcpy(reinterpret_cast<char*>(out) + (index * sizeof word), &word, sizeof word);
      };
      put(0, address);
      put(1, 0);
      put(2, size);
      put(3, kind);
      ++out;
    }
    return {.references = block.size(),
            .fetches = fetches,
            .address_bits = last_bytes,
            .usual = (faults >> 31U) == 0};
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
          .syntax = BinarySyntax{.recognise = recognise_dinero_bin,
                                 .open = open_fixed_records<DineroBinDecoder>},
          .open_writer = open_encoding<DineroBinEncoder>,
          .endings = {".bin"}};
}

}  // namespace dicecache
