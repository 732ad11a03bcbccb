#include "sim/trace/binary/record_sink.hpp"

#include <fmt/format.h>

#include "hw/base/error.hpp"

namespace dicecache {

RecordSink::RecordSink(const BinaryInput& input, ReferenceCollector& collector)
    : name_(trace_name(input.options->trace)),
      format_(input.format),
      detected_(input.options->format.empty()),
      too_wide_(~low_bits(input.cache->address_bits)),
      collector_(&collector) {}

void RecordSink::reject(const std::string& reason) const {
  throw InputError(
      fmt::format("{}: byte {} ({} record {}): {}", name_, offset_, format_, index_ + 1, reason));
}

void RecordSink::finish() const {
  collector_->finish(name_, "it needs a read, a write or a fetch");
}

}  // namespace dicecache
