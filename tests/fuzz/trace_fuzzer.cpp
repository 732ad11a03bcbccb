// An input is two bytes for the format and the other options, and the trace file.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/open_source.hpp"
#include "tests/fuzz/fuzz_input.hpp"

namespace dicecache {
namespace {

/// A few compressed bytes can hold millions.
constexpr std::size_t kMostReferences = std::size_t{1} << 15U;

struct TraceCase {
  SourceOptions options;
  CacheConfig cache;
  ReadingNeeds needs;
  std::string_view file;
};

struct Reading {
  std::string format;
  std::vector<Reference> references;
  /// One for each reference, and 0 if they were not asked for.
  std::vector<std::uint64_t> program_counters;
  std::optional<std::uint64_t> instructions;
  std::vector<std::string> remarks;
  std::string error;

  bool was_stopped() const { return references.size() >= kMostReferences; }
};

TraceCase take_case(FuzzInput& input) {
  static const std::vector<SourceHelp> formats = list_formats();
  constexpr std::array kFilters{RefFilter::kAll, RefFilter::kAll, RefFilter::kData,
                                RefFilter::kInstr};
  constexpr std::array kAddressBits{64U, 48U, 32U, 16U};
  constexpr std::array<std::optional<unsigned>, 4> kRadixes{std::nullopt, std::nullopt, 10U, 16U};
  constexpr std::array kSkips{0U, 0U, 3U, 5000U};
  constexpr std::array<std::optional<std::uint64_t>, 4> kLengths{std::nullopt, 1U, 11U, 6000U};
  static const std::array<ColumnOptions, 3> columns{
      {{.names = "op,address:16,size:10,pc"},
       {.names = "skip,address,size,op", .address_unit = 512, .write_words = "put"},
       {.size_unit = 64}}};
  TraceCase trace;
  trace.options.trace = "input";
  const unsigned first = input.take_byte();
  if (const std::size_t format = first & 31U; format != 0 && format <= formats.size()) {
    trace.options.format = formats[format - 1].name;
  } else if (31 - format < columns.size()) {
    trace.options.columns = columns.at(31 - format);
  }
  const unsigned choices = input.take_byte();
  trace.options.refs = kFilters.at(choices & 3U);
  trace.cache.address_bits = kAddressBits.at((choices >> 2U) & 3U);
  trace.options.radix = kRadixes.at((choices >> 4U) & 3U);
  trace.needs.program_counters = (first & 32U) != 0;
  trace.options.skip = kSkips.at(first >> 6U);
  trace.options.length = kLengths.at(choices >> 6U);
  trace.file = input.rest();
  return trace;
}

void check_reference(const Reference& reference, const TraceCase& trace) {
  require(reference.kind <= RefKind::kInvalidate, "a reference has a kind");
  require(reference.size <= Reference::kMaxSize, "a reference is within the size limit");
  if (!reference.is_access()) {
    return;
  }
  require(reference.size != 0 && reference.address <= reference.last_byte(),
          "an access has bytes and does not wrap around");
  require(reference.last_byte() <= low_bits(trace.cache.address_bits),
          "an access fits the addresses");
  require(trace.options.refs !=
              (reference.kind == RefKind::kFetch ? RefFilter::kData : RefFilter::kInstr),
          "an access passes the filter");
}

void read_references(ReferenceSource& source, bool skips, Reading& reading) {
  while (!reading.was_stopped()) {
    const Batch batch = source.next();
    if (batch.empty()) {
      require(skips ? !reading.references.empty()
                    : std::ranges::any_of(reading.references, &Reference::is_access),
              "a trace with no access is refused");
      reading.instructions = source.instructions();
      return;
    }
    reading.references.insert(reading.references.end(), batch.begin(), batch.end());
    for (std::size_t index = 0; index < batch.size(); ++index) {
      reading.program_counters.push_back(batch.program_counter(index));
    }
  }
}

/// `piece` is the most that one read returns, as from a pipe.
Reading read_case(TraceCase trace, bool plain_parser, std::size_t piece) {
  trace.options.plain_parser = plain_parser;
  Reading reading;
  try {
    const OpenedSource source = open_trace_bytes(
        std::make_unique<BytesInMemory>(std::string(trace.file), piece), trace.options, trace.cache,
        [&](const std::string& remark) { reading.remarks.push_back(remark); });
    reading.format = source.format;
    source.references->prepare(trace.needs);
    read_references(*source.references, trace.options.skip != 0, reading);
  } catch (const InputError& error) {
    require_message(error);
    reading.error = error.what();
  }
  for (const Reference& reference : reading.references) {
    check_reference(reference, trace);
  }
  require(reading.references.size() <= trace.options.length.value_or(UINT64_MAX),
          "a trace stays within its length");
  return reading;
}

/// The parsers may cut their batches differently, and so get differently far before they stop.
void require_agreement(const Reading& plain, const Reading& vector) {
  const auto [in_plain, in_vector] = std::ranges::mismatch(plain.references, vector.references);
  require(in_plain == plain.references.end() || in_vector == vector.references.end(),
          "both parsers give the same references");
  if (plain.was_stopped() || vector.was_stopped()) {
    return;
  }
  require(plain.error == vector.error,
          "these errors are the same:\n" + plain.error + "\n" + vector.error);
  if (plain.error.empty()) {
    require(plain.references.size() == vector.references.size(), "both parsers reach the end");
    require(plain.format == vector.format && plain.remarks == vector.remarks,
            "both parsers give the same format and remarks");
    require(plain.program_counters == vector.program_counters &&
                plain.instructions == vector.instructions,
            "both parsers give the same program counters and instructions");
  }
}

/// What --skip and --length leave must be that part of the whole trace.
void require_part_of_whole(TraceCase trace, const Reading& part) {
  const std::uint64_t skip = std::exchange(trace.options.skip, 0);
  const std::uint64_t length =
      std::exchange(trace.options.length, std::nullopt).value_or(kMostReferences);
  const Reading whole = read_case(trace, true, trace.file.size() + 1);
  if (!whole.error.empty() || whole.was_stopped() || !part.error.empty()) {
    return;
  }
  require(part.references.size() == std::min(length, whole.references.size() - skip),
          "a part is as long as it can be");
  for (std::size_t index = 0; index < part.references.size(); ++index) {
    require(part.references[index] == whole.references.at(skip + index) &&
                part.program_counters[index] == whole.program_counters.at(skip + index),
            "a part has the references and program counters of the whole");
  }
}

}  // namespace
}  // namespace dicecache

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  dicecache::FuzzInput input(data, size);
  const dicecache::TraceCase trace = dicecache::take_case(input);
  const dicecache::Reading plain = dicecache::read_case(trace, true, 61);
  dicecache::require_agreement(plain, dicecache::read_case(trace, false, size));
  if (trace.options.skip != 0 || trace.options.length) {
    dicecache::require_part_of_whole(trace, plain);
  }
  return 0;
}
