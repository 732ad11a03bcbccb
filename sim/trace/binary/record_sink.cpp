#include "sim/trace/binary/record_sink.hpp"

#include <fmt/format.h>

#include "hw/base/error.hpp"

namespace dicecache {

RecordSink::RecordSink(const BinaryInput& input)
    : name_(trace_name(input.options->trace)),
      format_(input.format),
      detected_(input.options->format.empty()),
      filter_(input.options->refs),
      too_wide_(~low_bits(input.cache->address_bits)),
      gate_(filter_, input.cache->address_bits) {}

void RecordSink::reject(const std::string& reason) const {
  throw InputError(
      fmt::format("{}: byte {} ({} record {}): {}", name_, offset_, format_, index_ + 1, reason));
}

void RecordSink::finish() const {
  gate_.require_accesses(name_, "it needs a read, a write or a fetch");
}

void RecordSink::filter_batch() {
  const bool keeps_fetches = filter_ == RefFilter::kInstr;
  Reference* out = batch_.data();
  for (const Reference reference : batch()) {
    *out = reference;
    out += (reference.kind == RefKind::kFetch) == keeps_fetches ? 1 : 0;
  }
  count_ = static_cast<std::size_t>(out - batch_.data());
}

}  // namespace dicecache
