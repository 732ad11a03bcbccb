#include "sim/trace/collecting/reference_gate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "hw/base/error.hpp"

namespace dicecache {

std::string ReferenceGate::explain(Verdict verdict, std::uint64_t address,
                                   std::uint64_t size) const {
  switch (verdict) {
    case Verdict::kNoBytes:
      return "the size is 0; an access has 1 byte or more";
    case Verdict::kTooLarge:
      return fmt::format("the size is over the limit of 1 MiB ({} bytes) for one reference",
                         Reference::kMaxSize);
    case Verdict::kWraps:
      return fmt::format("{} bytes at {:#x} wrap around; a reference must end within 64 bits", size,
                         address);
    default:
      const std::uint64_t last_byte = std::max(address, address + (size - 1));
      return fmt::format(
          "the reference reaches address {0:#x}, which needs {1} bits, but the cache has {2}; "
          "use --address-bits {1} or more",
          last_byte, std::bit_width(last_byte), address_bits_);
  }
}

void ReferenceGate::require_accesses(const std::string& name, const std::string& if_empty) const {
  if (passed_any_) {
    return;
  }
  if (filtered_ != 0) {
    throw InputError(
        fmt::format("{}: no references are left: --refs {} removed all {}; use --refs all", name,
                    filter_ == RefFilter::kData ? "data" : "instr", filtered_));
  }
  throw InputError(fmt::format("{}: the trace has no references; {}", name, if_empty));
}

}  // namespace dicecache
