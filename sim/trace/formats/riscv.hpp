#pragma once

#include <cstdint>

namespace dicecache::riscv {

constexpr bool is_compressed(std::uint64_t instruction) { return (instruction & 3U) != 3; }

/// The bytes that an instruction moves in each access, from the fields that the ISA manual's
/// unprivileged volume gives. 1 where the instruction does not say, as for a vector's elements.
constexpr std::uint64_t access_bytes(std::uint64_t instruction, std::uint64_t register_bytes) {
  if (is_compressed(instruction)) {
    switch ((instruction >> 13U) & 7U) {
      case 1:  // c.fld
        return 8;
      case 2:  // c.lw
      case 6:  // c.sw
        return 4;
      case 4:  // c.lbu and c.lh, c.sb and c.sh
        return 1 + ((instruction >> 10U) & 1U);
      default:
        return register_bytes;
    }
  }
  const std::uint64_t width = (instruction >> 12U) & 7U;
  switch (instruction & 0x7fU) {
    case 0x03:  // LOAD, where the top bit of the width means unsigned
    case 0x23:  // STORE
      return std::uint64_t{1} << (width & 3U);
    case 0x07:  // LOAD-FP
    case 0x27:  // STORE-FP
    case 0x2f:  // AMO
      return width <= 4 ? std::uint64_t{1} << width : 1;
    default:
      return 1;
  }
}

}  // namespace dicecache::riscv
