#include "sim/trace/binary/binary_trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {

BinaryTrace::BinaryTrace(const BinaryInput& input)
    : CollectedTrace(*input.options, *input.cache, input.notice),
      format_(input.format),
      detected_(input.options->format.empty()),
      too_wide_(~low_bits(input.cache->address_bits)),
      line_bytes_(std::min(input.cache->line_bytes, input.options->shortest_line)),
      doubt_(input.doubt) {}

Batch BinaryTrace::next() {
  collector().clear();
  while (collector().size() == 0 && !finished_) {
    if (collector().has_ended() || !read_some()) {
      remark_at_end();
      collector().finish(name(), doubt_.empty() ? "it needs a read, a write or a fetch" : doubt_);
      finished_ = true;
    }
  }
  if (!std::exchange(doubt_is_voiced_, true)) {
    remark(doubt_);
  }
  return collector().batch();
}

void BinaryTrace::admit_for_each_line(RefKind kind, std::uint64_t address, std::uint64_t size) {
  // The first has the whole size, so that the limit on sizes bounds the rest.
  admit({.address = address, .size = std::max<std::uint64_t>(size, 1), .kind = kind});
  const std::uint64_t room = UINT64_MAX - address;
  for (std::uint64_t step = line_bytes_ - (address % line_bytes_); step < size && step <= room;
       step += line_bytes_) {
    admit({.address = address + step, .size = size - step, .kind = kind});
  }
}

void BinaryTrace::reject(const std::string& reason) const {
  throw InputError(fmt::format("{}: byte {} ({} record {}): {}{}{}", name(), offset_, format_,
                               index_ + 1, reason, doubt_.empty() ? "" : "; ", doubt_));
}

void BinaryTrace::reject_as(const std::string& found, std::string_view damage) const {
  reject(doubt_.empty() ? fmt::format("{}; the file is {}, so copy it again", found, damage)
                        : found);
}

void BinaryTrace::reject_as_corrupt(const std::string& found) const { reject_as(found, "corrupt"); }

void BinaryTrace::reject_as_cut_short(const std::string& found) const {
  reject_as(found, "cut short (truncated)");
}

}  // namespace dicecache
