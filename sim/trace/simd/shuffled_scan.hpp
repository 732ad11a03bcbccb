#pragma once

#include <cstddef>
#include <string_view>

#include "sim/trace/simd/vector_scan.hpp"

namespace dicecache {

/// As scan_clean_lines(), for brief lines of up to 14 digits whose letters are all of one case. It
/// goes on from `total` and adds to it, and may stop well before the first line of another kind.
/// Only for x86-64 processors with AVX2.
void scan_shuffled_lines(const CleanLines& clean, std::string_view text, Reference* out,
                         std::size_t wanted, Scanned& total);

}  // namespace dicecache
