#pragma once

#include <cstddef>
#include <string_view>

#include "sim/trace/simd/vector_scan.hpp"

namespace dicecache {

/// As scan_clean_lines(), for brief lines that end in LF, eight at a time. It may stop a few
/// lines early. Only for x86-64 processors with AVX-512 VBMI2: Highway 1.0 has no name for their
/// permutations of bytes.
Scanned scan_permuted_lines(const CleanLines& clean, std::string_view text, Reference* out,
                            std::size_t wanted);

}  // namespace dicecache
