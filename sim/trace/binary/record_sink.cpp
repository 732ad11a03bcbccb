#include "sim/trace/binary/record_sink.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {

RecordSink::RecordSink(const BinaryInput& input, ReferenceCollector& collector)
    : name_(trace_name(input.options->trace)),
      format_(input.format),
      detected_(input.options->format.empty()),
      too_wide_(~low_bits(input.cache->address_bits)),
      line_bytes_(std::min(input.cache->line_bytes, input.options->shortest_line)),
      notice_(input.notice),
      doubt_(input.doubt),
      collector_(&collector) {}

void RecordSink::admit_for_each_line(RefKind kind, std::uint64_t address, std::uint64_t size) {
  // The first has the whole size, so that the limit on sizes bounds the rest.
  admit({.address = address, .size = std::max<std::uint64_t>(size, 1), .kind = kind});
  const std::uint64_t room = UINT64_MAX - address;
  for (std::uint64_t step = line_bytes_ - (address % line_bytes_); step < size && step <= room;
       step += line_bytes_) {
    admit({.address = address + step, .size = size - step, .kind = kind});
  }
}

void RecordSink::reject(const std::string& reason) const {
  throw InputError(fmt::format("{}: byte {} ({} record {}): {}{}{}", name_, offset_, format_,
                               index_ + 1, reason, doubt_.empty() ? "" : "; ", doubt_));
}

void RecordSink::reject_as(const std::string& found, std::string_view damage) const {
  reject(doubt_.empty() ? fmt::format("{}; the file is {}, so copy it again", found, damage)
                        : found);
}

void RecordSink::reject_as_corrupt(const std::string& found) const { reject_as(found, "corrupt"); }

void RecordSink::reject_as_cut_short(const std::string& found) const {
  reject_as(found, "cut short (truncated)");
}

void RecordSink::remark(const std::string& text) const {
  if (notice_) {
    notice_(fmt::format("{}: {}", name_, text));
  }
}

void RecordSink::voice_doubt() {
  if (!doubt_.empty() && !std::exchange(doubt_is_voiced_, true)) {
    remark(doubt_);
  }
}

void RecordSink::finish() const {
  collector_->finish(name_, doubt_.empty() ? "it needs a read, a write or a fetch" : doubt_);
}

}  // namespace dicecache
