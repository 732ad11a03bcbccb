#pragma once

#include <string>
#include <vector>

#include "sim/synth/synthesis.hpp"

namespace dicecache {

/// Aligned for a terminal, and also valid Markdown.
std::string synth_table(const SynthRequest& request, const std::vector<SynthResult>& results);

/// Scripts depend on this document: add keys, and never rename or drop one.
std::string synth_json(const SynthRequest& request, const std::vector<SynthResult>& results);

}  // namespace dicecache
