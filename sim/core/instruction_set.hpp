#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <string_view>
#include <vector>

// The attribute for a function that is called only with InstructionSet::kAvx2 or more.
#ifdef __x86_64__
#define DICECACHE_AVX2 gnu::target("avx2,bmi,bmi2,lzcnt,popcnt")
#else
#define DICECACHE_AVX2 maybe_unused
#endif

namespace dicecache {

/// The vector instructions that the program's inner loops may use. Each has all of those before it.
/// No result depends on the choice.
enum class InstructionSet : std::uint8_t {
  kBaseline,  // what the compiler assumes of every processor
  kSse4,
  kAvx2,
  kAvx512Bw,  // as in Skylake
  kAvx512,    // with VBMI2, as in Ice Lake and Zen 4
};

inline constexpr std::array<std::string_view, 5> kInstructionSetNames{"baseline", "sse4", "avx2",
                                                                      "avx512bw", "avx512"};
/// The environment variable that caps it.
inline constexpr const char* kInstructionSetCap = "DICECACHE_MAX_ISA";

constexpr std::string_view name_of(InstructionSet set) {
  return kInstructionSetNames[static_cast<std::size_t>(set)];
}

/// Those that this processor and its operating system can run, from the baseline up.
inline std::vector<InstructionSet> supported_instruction_sets() {
  std::vector<InstructionSet> sets{InstructionSet::kBaseline};
#ifdef __x86_64__
  __builtin_cpu_init();
  // Highway's code for each step may use all of these.
  const std::array<bool, 4> steps{
      __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
          __builtin_cpu_supports("aes"),
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
          __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"),
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
          __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd"),
      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2")};
  for (std::size_t step = 0; step < steps.size() && steps[step]; ++step) {
    sets.push_back(static_cast<InstructionSet>(step + 1));
  }
#endif
  return sets;
}

namespace instruction_set_detail {
inline std::atomic<InstructionSet>& in_use() {
  static std::atomic<InstructionSet> set = supported_instruction_sets().back();
  return set;
}
}  // namespace instruction_set_detail

inline InstructionSet instruction_set() {
  return instruction_set_detail::in_use().load(std::memory_order_relaxed);
}

/// Replaces any earlier cap. A cap above what the processor has changes nothing.
inline void cap_instruction_set(InstructionSet most) {
  instruction_set_detail::in_use() = std::min(most, supported_instruction_sets().back());
}

}  // namespace dicecache
