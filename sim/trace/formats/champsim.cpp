#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/formats/champsim_records.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

struct ChampsimRecord {
  static constexpr std::string_view kFormat = "champsim";

  ChampsimInstruction<2> instruction;

  /// In an array of numbers the words are alike, so it cannot have an ip and few data accesses.
  bool is_typical() const {
    const std::ptrdiff_t accesses = instruction.data_accesses();
    const bool names_a_register = instruction.names_a_register();
    if (instruction.ip != 0 && accesses <= (names_a_register ? 3 : 2)) {
      return instruction.has_boolean_flags();
    }
    // What ChampsimEncoder writes.
    return accesses != 0 && !names_a_register && instruction.fills_slots_in_order() &&
           (instruction.is_branch | instruction.branch_taken) == 0;
  }
};

static_assert(sizeof(ChampsimRecord) == 64);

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
  return {.name = ChampsimRecord::kFormat,
          .usage = "64 bytes: ip, flags, 2 stores, 4 loads",
          .summary = "ChampSim's instruction traces",
          .example =
              "\xd4\x8e\x40\0\0\0\0\0\0\0\0\0\0\0\0\0"
              "\x08\x1a\xfc\x7f\0\0\0\0\0\0\0\0\0\0\0\0"
              "\x40\x10\x60\0\0\0\0\0\0\0\0\0\0\0\0\0"
              "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"sv,
          .syntax = BinarySyntax{.recognise = count_typical_records<ChampsimRecord>,
                                 .open = open_fixed_records<ChampsimDecoder<ChampsimRecord>>},
          .open_writer = open_encoding<ChampsimEncoder>,
          .endings = {".champsimtrace"}};
}

}  // namespace dicecache
