#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dicecache {

/// The spellings that `NAME:KEY=VALUES,...` stands for in a cache of so many ways. VALUES are
/// alternatives between bars, each a value or a range such as `0..2k`. A whole number may be
/// written in terms of the ways: `k`, `2k`, `k/2`, `k+1`, `log2k`. Throws InputError.
std::vector<std::string> expand_spelling(std::string_view spelling, unsigned ways);

}  // namespace dicecache
