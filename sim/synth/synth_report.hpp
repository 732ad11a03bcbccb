#pragma once

#include <string>
#include <vector>

#include "sim/synth/synthesis.hpp"

namespace dicecache {

/// Aligned for a terminal, and also valid Markdown.
std::string synth_table(const SynthRequest& request, const std::vector<SynthResult>& results);

/// Scripts depend on this document: add keys, and never rename or drop one.
std::string synth_json(const SynthRequest& request, const std::vector<SynthResult>& results);

/// "1 of 3 designs; mark: routing; lru: mapping"
std::string synth_progress_text(const SynthProgress& progress);

}  // namespace dicecache
