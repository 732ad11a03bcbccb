#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/operation_words.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kWordBytes = 4;

LineStatus parse_din(std::string_view line, unsigned radix, TextRecord& record) {
  Fields fields(line);
  const FieldNumber label = read_cell_number(read_operation_field(fields, record), 16);
  if (!label.valid || label.value >= kDineroKinds.size()) {
    return LineStatus::kBadOperation;
  }
  const LineStatus status = read_address(fields.next(), radix, record);
  record.kind = kDineroKinds[label.value];
  record.address.value &= ~(kWordBytes - 1);
  record.size = kWordBytes;
  record.ignored = fields.rest();
  return status;
}

/// Some courses' traces use label 2 for a count of cycles between two accesses.
Doubt doubt_fetches(const LineContext& context) {
  constexpr std::uint64_t kLargestCount = 0xffff;
  constexpr std::uint64_t kLongestStep = 4;
  std::size_t fetches = 0;
  std::size_t steps = 0;
  std::uint64_t last_fetch = 0;
  std::uint64_t largest_fetch = 0;
  std::uint64_t largest_data = 0;
  for (const TextRecord& record :
       sample_records(*one_record_a_line<parse_din>(context), context.sample)) {
    const std::uint64_t address = read_cell_number(record.address_text, context.radix).value;
    if (record.kind == RefKind::kFetch) {
      steps +=
          fetches++ != 0 && address > last_fetch && address - last_fetch <= kLongestStep ? 1 : 0;
      last_fetch = address;
      largest_fetch = std::max(largest_fetch, address);
    } else {
      largest_data = std::max(largest_data, address);
    }
  }
  const bool runs_like_code = 2 * steps >= fetches;
  if (runs_like_code || largest_fetch > kLargestCount || largest_data <= kLargestCount) {
    return {};
  }
  return {
      "every fetch (label 2) is at a tiny address, so these may be counts of cycles, which "
      "--refs data leaves out"};
}

/// Programs seldom make such requests, but a core's or a thread's number takes every value.
Doubt doubt_labels(const LineContext& context) {
  const auto unusual = std::ranges::count_if(context.sample, [](std::string_view line) {
    return field_at(line, 0).find_first_of("345") != std::string_view::npos;
  });
  if (unusual < 3 || 8 * unusual < std::ssize(context.sample)) {
    return doubt_fetches(context);
  }
  return {.reason = "the labels 3 to 5 are frequent, so column 1 may be the number of a core",
          .columns = "skip,address"};
}

class DinEncoder {
 public:
  void put(const Reference& reference, EncodedBytes& out) {
    static constexpr KindLabels kLabels{"0 ", "1 ", "2 ", "4 ", "5 "};
    if (whole_cache_.count_if(reference.size == 0)) {
      return;
    }
    sizes_.count_if(reference.is_access() && reference.size != kWordBytes);
    rounding_.count_if(reference.address % kWordBytes != 0);
    out.text(label_for(reference, kLabels));
    // Whoever reads din does the rounding, so the file keeps the whole address.
    out.hex(reference.address);
    out.text("\n");
  }

  std::vector<TraceLoss> losses() const { return {sizes_, rounding_, whole_cache_}; }

 private:
  TraceLoss sizes_{.what = "sizes", .outcome = "became 4 bytes long"};
  TraceLoss rounding_{.what = "unaligned addresses",
                      .outcome = "moved down to a multiple of 4 bytes"};
  TraceLoss whole_cache_{.what = "write-backs and invalidations of the whole cache",
                         .outcome = "dropped"};
};

}  // namespace

TraceFormat din_format() {
  return {.name = "din",
          .usage = "0|1|2|3|4|5 HEX",
          .summary = "Dinero III: 4-byte words",
          .example = "2 408ed4\n0 7ffc1a00\n1 7ffc1a08\n4 7ffc1a08\n",
          .syntax = LineSyntax{.open_parser = one_record_a_line<parse_din>,
                               .is_loose = true,
                               .doubt = doubt_labels,
                               .vector = VectorLayout{.address_mask = ~(kWordBytes - 1)}},
          .open_writer = open_encoding<DinEncoder>};
}

}  // namespace dicecache
