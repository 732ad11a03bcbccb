#pragma once

#include <cstdint>
#include <tlm>

namespace dicecache {

/// The address of the instruction that made a transaction, for policies that predict from it. It is
/// an ignorable extension of the base protocol. A TlmCache puts it on the refills that it causes.
struct ProgramCounterExtension : tlm::tlm_extension<ProgramCounterExtension> {
  std::uint64_t address = 0;

  explicit ProgramCounterExtension(std::uint64_t instruction = 0) : address(instruction) {}

  tlm::tlm_extension_base* clone() const override { return new ProgramCounterExtension(address); }

  void copy_from(const tlm::tlm_extension_base& other) override {
    address = static_cast<const ProgramCounterExtension&>(other).address;
  }
};

}  // namespace dicecache
