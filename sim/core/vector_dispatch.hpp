#pragma once

// For a file that Highway compiles once for each instruction set. Include it before Highway.
//
// The choice among the copies is made here, as Highway's own needs its shared library, whose
// loading alone takes a twentieth of a run on 20 million references.

#include <type_traits>

#include "sim/core/instruction_set.hpp"

#ifndef __x86_64__
#define HWY_COMPILE_ONLY_STATIC
// Highway gives its newer sets lower bits. SSE4 is left out unless the file asks for it.
#elif defined(DICECACHE_WANTS_SSE4)
#define HWY_DISABLED_TARGETS ((HWY_AVX3 - 1) | HWY_SSSE3)
#else
#define HWY_DISABLED_TARGETS ((HWY_AVX3 - 1) | HWY_SSSE3 | HWY_SSE4)
#endif

/// Of the copies of space::HWY_NAMESPACE::function, the best that an InstructionSet allows.
#define DICECACHE_COPY_FOR(set, space, function)                                      \
  [](InstructionSet most) {                                                           \
    using namespace space;                                                            \
    return best_copy(most, &HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSE4(function), \
                     HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function));           \
  }(set)

#define DICECACHE_BEST(space, function) DICECACHE_COPY_FOR(instruction_set(), space, function)

namespace dicecache {

/// Any but the baseline may be null.
template <class Function>
Function* best_copy(InstructionSet set, Function* baseline, std::type_identity_t<Function*> sse4,
                    std::type_identity_t<Function*> avx2, std::type_identity_t<Function*> avx512) {
  if (set >= InstructionSet::kAvx512Bw && avx512 != nullptr) {
    return avx512;
  }
  if (set >= InstructionSet::kAvx2 && avx2 != nullptr) {
    return avx2;
  }
  return set >= InstructionSet::kSse4 && sse4 != nullptr ? sse4 : baseline;
}

}  // namespace dicecache
