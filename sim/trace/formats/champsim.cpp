#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/binary/fixed_records.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

struct ChampsimRecord {
  std::uint64_t ip;
  std::uint8_t is_branch;
  std::uint8_t branch_taken;
  std::array<std::uint8_t, 6> registers;
  std::array<std::uint64_t, 2> stores;
  std::array<std::uint64_t, 4> loads;

  std::uint64_t data_bits() const {
    return stores[0] | stores[1] | loads[0] | loads[1] | loads[2] | loads[3];
  }
  bool has_address() const { return (ip | data_bits()) != 0; }
  bool has_boolean_flags() const { return (is_branch | branch_taken) <= 1; }
  bool is_typical() const { return has_boolean_flags() && has_address(); }

  /// In the order of the accesses, unused slots included.
  template <class Visit>
  void for_each_slot(Visit visit) const {
    visit(ip, RefKind::kFetch);
    for (const std::uint64_t address : loads) {
      visit(address, RefKind::kRead);
    }
    for (const std::uint64_t address : stores) {
      visit(address, RefKind::kWrite);
    }
  }
};

static_assert(sizeof(ChampsimRecord) == 64);

struct ChampsimDecoder {
  using Record = ChampsimRecord;
  static constexpr std::size_t kRecordsInBlock = 1024;
  static constexpr std::size_t kMostReferences = 7;

  static void decode(const Record& record, RecordSink& sink) {
    if (!record.has_address()) {
      sink.reject("found a record with no address at all; the file is corrupt, so copy it again");
    }
    if (sink.detected() && !record.has_boolean_flags()) {
      sink.reject(
          fmt::format("found the branch flags {} and {}; each should be 0 or 1, and "
                      "--format champsim ignores them",
                      record.is_branch, record.branch_taken));
    }
    record.for_each_slot([&](std::uint64_t address, RefKind kind) {
      if (address != 0) {
        sink.admit({.address = address, .kind = kind, .program_counter = record.ip});
      }
    });
  }

  static QuickBlock decode_quickly(std::span<const Record> block, Reference* start) {
    Reference* out = start;
    std::uint64_t address_bits = 0;
    bool typical = true;
    for (const ChampsimRecord& record : block) {
      typical &= record.has_boolean_flags() && record.ip != 0;
      address_bits |= record.ip | record.data_bits();
      // An unused slot is written and then overwritten, which costs less than a wrong guess.
      record.for_each_slot([&out](std::uint64_t address, RefKind kind) {
        *out = {address, 1, kind};
        out += address != 0 ? 1 : 0;
      });
    }
    return {.references = static_cast<std::size_t>(out - start),
            .fetches = block.size(),
            .address_bits = address_bits,
            .usual = typical};
  }
};

/// A record is read as a fetch, loads and stores, so it takes references while they keep that
/// order.
class ChampsimEncoder {
 public:
  void put(const Reference& reference, EncodedBytes& out) {
    if (maintenance_.count_if(!reference.is_access())) {
      return;
    }
    sizes_.count_if(reference.size != 1);
    if (reference.address == 0) {
      throw InputError(
          "address 0 marks an unused slot in champsim, so it would be lost; xdin holds any "
          "address");
    }
    if (reference.kind == RefKind::kFetch) {
      finish(out);
      words_[0] = reference.address;
      return;
    }
    const bool is_store = reference.kind == RefKind::kWrite;
    if (is_store ? stores_ == kStoreSlots : (loads_ == kLoadSlots || stores_ != 0)) {
      finish(out);
    }
    no_instruction_.count_if(words_[0] == 0);
    std::size_t& used = is_store ? stores_ : loads_;
    words_[kFirstStore + (is_store ? 0 : kStoreSlots) + used] = reference.address;
    ++used;
  }

  void finish(EncodedBytes& out) {
    if (words_[0] != 0 || loads_ + stores_ != 0) {
      for (const std::uint64_t word : words_) {
        out.little_endian(word);
      }
    }
    words_ = {};
    stores_ = 0;
    loads_ = 0;
  }

  std::vector<TraceLoss> losses() const { return {sizes_, maintenance_, no_instruction_}; }

 private:
  static constexpr std::size_t kFirstStore = 2;
  static constexpr std::size_t kStoreSlots = 2;
  static constexpr std::size_t kLoadSlots = 4;

  std::array<std::uint64_t, kFirstStore + kStoreSlots + kLoadSlots> words_{};
  std::size_t stores_ = 0;
  std::size_t loads_ = 0;
  TraceLoss sizes_ = kSizesBecomeOneByte;
  TraceLoss maintenance_ = kMaintenanceIsDropped;
  TraceLoss no_instruction_{.what = "data without a fetch that has room for it",
                            .outcome = "went into records whose ip is 0"};
};

}  // namespace

TraceFormat champsim_format() {
  return {.name = "champsim",
          .usage = "64 bytes: ip, flags, 2 stores, 4 loads",
          .summary = "ChampSim's instruction traces",
          .example =
              "\xd4\x8e\x40\0\0\0\0\0\0\0\0\0\0\0\0\0"
              "\x08\x1a\xfc\x7f\0\0\0\0\0\0\0\0\0\0\0\0"
              "\x40\x10\x60\0\0\0\0\0\0\0\0\0\0\0\0\0"
              "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"sv,
          .syntax = BinarySyntax{.record_size = "64 bytes",
                                 .recognise = count_typical_records<ChampsimRecord>,
                                 .open = open_fixed_records<ChampsimDecoder>},
          .open_writer = open_encoding<ChampsimEncoder>,
          .endings = {".champsimtrace"}};
}

}  // namespace dicecache
