#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sim/trace/binary/fixed_records.hpp"

namespace dicecache {

/// The start of both of ChampSim's records, whose names it has. An address of 0 is an unused slot.
template <std::size_t Destinations>
struct ChampsimInstruction {
  static constexpr std::size_t kSources = 4;

  std::uint64_t ip;
  std::uint8_t is_branch;
  std::uint8_t branch_taken;
  std::array<std::uint8_t, Destinations + kSources> registers;
  std::array<std::uint64_t, Destinations> stores;
  std::array<std::uint64_t, kSources> loads;

  bool has_boolean_flags() const { return (is_branch | branch_taken) <= 1; }
  bool names_a_register() const { return std::ranges::any_of(registers, is_used); }
  std::ptrdiff_t data_accesses() const {
    return std::ranges::count_if(stores, is_used) + std::ranges::count_if(loads, is_used);
  }
  bool fills_slots_in_order() const {
    return std::ranges::is_partitioned(stores, is_used) &&
           std::ranges::is_partitioned(loads, is_used);
  }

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

  static bool is_used(std::uint64_t slot) { return slot != 0; }
};

/// A `Layout` has a ChampsimInstruction called `instruction`, and the name of its format.
template <class Layout>
struct ChampsimDecoder {
  using Record = Layout;
  static constexpr std::size_t kRecordsInBlock = 1024;
  static constexpr std::size_t kMostReferences =
      1 + ((sizeof(Record{}.instruction.stores) + sizeof(Record{}.instruction.loads)) / 8);

  static void decode(const Record& record, BinaryTrace& trace) {
    const auto& instruction = record.instruction;
    if (instruction.ip == 0 && instruction.data_accesses() == 0) {
      trace.reject_as_corrupt("found a record with no address at all");
    }
    if (trace.detected() && !instruction.has_boolean_flags()) {
      trace.reject(
          fmt::format("found the branch flags {} and {}; each should be 0 or 1, and "
                      "--format {} ignores them",
                      instruction.is_branch, instruction.branch_taken, Record::kFormat));
    }
    instruction.for_each_slot([&](std::uint64_t address, RefKind kind) {
      if (address != 0) {
        trace.admit({.address = address, .kind = kind, .program_counter = instruction.ip});
      }
    });
  }

  static QuickBlock decode_quickly(std::span<const Record> block, Reference* start) {
    Reference* out = start;
    std::uint64_t address_bits = 0;
    bool usual = true;
    for (const Record& record : block) {
      usual &= record.instruction.has_boolean_flags() && record.instruction.ip != 0;
      // An unused slot is written and then overwritten, which costs less than a wrong guess.
      record.instruction.for_each_slot([&](std::uint64_t address, RefKind kind) {
        address_bits |= address;
        *out = {address, 1, kind};
        out += address != 0 ? 1 : 0;
      });
    }
    return {.references = static_cast<std::size_t>(out - start),
            .fetches = block.size(),
            .address_bits = address_bits,
            .usual = usual};
  }
};

}  // namespace dicecache
