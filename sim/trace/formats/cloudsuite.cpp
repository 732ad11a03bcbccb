#include <cstddef>
#include <cstdint>
#include <string_view>

#include "sim/trace/formats/champsim_records.hpp"
#include "sim/trace/registry.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

struct CloudsuiteRecord {
  static constexpr std::string_view kFormat = "cloudsuite";

  ChampsimInstruction<4> instruction;
  /// Two bytes, and padding.
  std::uint64_t address_spaces;

  /// Read at this size, a champsim file has the next ip in a second slot, after an unused one.
  bool is_typical() const {
    const bool has_address_spaces = address_spaces != 0 && address_spaces <= UINT16_MAX;
    return instruction.ip != 0 && instruction.has_boolean_flags() &&
           instruction.data_accesses() <= 4 &&
           (instruction.fills_slots_in_order() ||
            (has_address_spaces && instruction.names_a_register()));
  }
};

static_assert(sizeof(CloudsuiteRecord) == 96 && offsetof(ChampsimInstruction<4>, stores) == 24);

}  // namespace

TraceFormat cloudsuite_format() {
  return {.name = CloudsuiteRecord::kFormat,
          .usage = "96 bytes: ip, flags, 4 stores, 4 loads",
          .summary = "ChampSim's CloudSuite traces",
          .example =
              "\xd4\x8e\x40\0\0\0\0\0\0\0\x09\0\0\0\x0a\0"
              "\0\0\0\0\0\0\0\0\x08\x1a\xfc\x7f\0\0\0\0"
              "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
              "\0\0\0\0\0\0\0\0\x40\x10\x60\0\0\0\0\0"
              "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
              "\0\0\0\0\0\0\0\0\x01\x01\0\0\0\0\0\0"sv,
          .syntax = BinarySyntax{.recognise = count_typical_records<CloudsuiteRecord>,
                                 .open = open_fixed_records<ChampsimDecoder<CloudsuiteRecord>>,
                                 // Every other record starts where one of champsim's would.
                                 .outranks = {"champsim"}}};
}

}  // namespace dicecache
