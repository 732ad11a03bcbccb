#pragma once

#include "sim/core/instruction_set.hpp"

namespace dicecache::test {

/// Caps the instruction set while it lives.
class InstructionSetCap {
 public:
  explicit InstructionSetCap(InstructionSet most) { cap_instruction_set(most); }
  InstructionSetCap(const InstructionSetCap&) = delete;
  InstructionSetCap& operator=(const InstructionSetCap&) = delete;
  ~InstructionSetCap() { cap_instruction_set(before_); }

 private:
  InstructionSet before_ = instruction_set();
};

}  // namespace dicecache::test
