#pragma once

#include <string>
#include <string_view>

// A terminal's last row, taken out of the part that scrolls. What another process prints then
// neither mixes with the text there nor is erased with it.
namespace dicecache::bottom_row {

/// What to write to put `text` there. The cursor ends where it was in the text above.
std::string showing(const std::string& text, unsigned rows);

/// Saves the cursor, lets all rows scroll, erases the last one and restores the cursor.
inline constexpr std::string_view kRelease = "\0337\033[r\033[9999;1H\033[K\0338";

/// From now on, a signal that ends or suspends the process releases the row on standard error
/// before it has its usual effect. Call it for each drawing, as a suspension uses up its handler.
void release_on_signals();
void restore_signals();

}  // namespace dicecache::bottom_row
