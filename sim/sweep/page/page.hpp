#pragma once

#include <string_view>

namespace dicecache {

/// report.html is these two with a JSON document between them, in which each '<' is escaped.
std::string_view page_before_data();
std::string_view page_after_data();

/// False in a program that was built without Vega.
bool page_has_charts();

}  // namespace dicecache
