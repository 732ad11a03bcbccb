#include "sim/trace/collecting/reference_collector.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "hw/base/error.hpp"

namespace dicecache {

ReferenceCollector::ReferenceCollector(const SourceOptions& options, const CacheConfig& cache)
    : filter_(options.refs),
      gate_(options.refs, cache.address_bits),
      window_(options.skip, options.length) {}

void ReferenceCollector::prepare(const ReadingNeeds& needs) {
  keeps_counters_ = needs.program_counters;
  window_.set_warmup(needs.warmup);
}

void ReferenceCollector::grow(std::size_t references) {
  references_.resize(std::bit_ceil(references));
  counters_.resize(keeps_counters_ ? references_.size() : 0);
}

void ReferenceCollector::take_unfiltered(std::size_t accesses, std::uint64_t fetches) {
  if (keeps_counters_) {
    derive_program_counters(accesses);
  }
  take_filtered(filter_ == RefFilter::kAll ? accesses : apply_filter(accesses), fetches);
}

void ReferenceCollector::derive_program_counters(std::size_t accesses) {
  std::uint64_t latest = latest_fetch_;
  for (std::size_t index = size_; index < size_ + accesses; ++index) {
    const Reference& reference = references_[index];
    latest =
        reference.kind == RefKind::kFetch && fetches_are_instructions_ ? reference.address : latest;
    counters_[index] = latest;
  }
  latest_fetch_ = latest;
}

std::size_t ReferenceCollector::apply_filter(std::size_t accesses) {
  return keep_fetches_or_data({&references_[size_], accesses}, filter_ == RefFilter::kInstr,
                              keeps_counters_ ? &counters_[size_] : nullptr);
}

std::optional<std::uint64_t> ReferenceCollector::instructions() const {
  return window_.instructions() == 0 || fetches_are_refills_
             ? std::nullopt
             : std::optional(window_.instructions());
}

std::optional<double> ReferenceCollector::fraction_read(std::optional<double> of_file) const {
  const double of_length = window_.fraction_passed();
  return of_length > of_file.value_or(0) ? of_length : of_file;
}

void ReferenceCollector::finish(const std::string& name, const std::string& if_empty) const {
  if (window_.has_ended() && !gate_.passed_any()) {
    throw InputError(
        fmt::format("{}: found no read, write or fetch in the first {}; raise --length", name,
                    window_.references_seen()));
  }
  gate_.require_accesses(name, if_empty);
  if (window_.is_empty()) {
    throw InputError(
        fmt::format("{}: --skip is {}, but the trace has only {} references; make it less", name,
                    window_.skip(), window_.references_seen()));
  }
}

}  // namespace dicecache
