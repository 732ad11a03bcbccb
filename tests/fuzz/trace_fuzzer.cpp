// An input is a byte for the format, a byte for the other options, and the trace file.
#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/bytes/byte_source.hpp"
#include "sim/trace/open_source.hpp"
#include "tests/fuzz/fuzz_input.hpp"

namespace dicecache {
namespace {

/// A few compressed bytes can hold millions.
constexpr std::size_t kMostReferences = std::size_t{1} << 15U;

class BytesInMemory final : public ByteSource {
 public:
  BytesInMemory(std::string_view bytes, std::size_t piece) : bytes_(bytes), piece_(piece) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), std::min(buffer.size(), piece_));
    bytes_.remove_prefix(count);
    return count;
  }

  std::optional<double> fraction_read() const override { return std::nullopt; }

 private:
  std::string_view bytes_;
  std::size_t piece_;
};

struct TraceCase {
  SourceOptions options;
  CacheConfig cache;
  std::string_view file;
};

struct Reading {
  std::string format;
  std::vector<Reference> references;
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
  TraceCase trace;
  trace.options.trace = "input";
  if (const std::size_t format = input.take_byte() % (2 * formats.size());
      format != 0 && format <= formats.size()) {
    trace.options.format = formats[format - 1].name;
  }
  const unsigned choices = input.take_byte();
  trace.options.refs = kFilters.at(choices & 3U);
  trace.cache.address_bits = kAddressBits.at((choices >> 2U) & 3U);
  trace.options.radix = kRadixes.at((choices >> 4U) & 3U);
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

void read_references(ReferenceSource& source, Reading& reading) {
  while (!reading.was_stopped()) {
    const Batch batch = source.next();
    if (batch.empty()) {
      require(std::ranges::any_of(reading.references, &Reference::is_access),
              "a trace with no access is refused");
      return;
    }
    reading.references.insert(reading.references.end(), batch.begin(), batch.end());
  }
}

/// `piece` is the most that one read returns, as from a pipe.
Reading read_case(TraceCase trace, bool plain_parser, std::size_t piece) {
  trace.options.plain_parser = plain_parser;
  Reading reading;
  try {
    const OpenedSource source = open_trace_bytes(
        std::make_unique<BytesInMemory>(trace.file, piece), trace.options, trace.cache,
        [&](const std::string& remark) { reading.remarks.push_back(remark); });
    reading.format = source.format;
    read_references(*source.references, reading);
  } catch (const InputError& error) {
    require_message(error);
    reading.error = error.what();
  }
  for (const Reference& reference : reading.references) {
    check_reference(reference, trace);
  }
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
  }
}

}  // namespace
}  // namespace dicecache

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  dicecache::FuzzInput input(data, size);
  const dicecache::TraceCase trace = dicecache::take_case(input);
  dicecache::require_agreement(dicecache::read_case(trace, true, 61),
                               dicecache::read_case(trace, false, size));
  return 0;
}
