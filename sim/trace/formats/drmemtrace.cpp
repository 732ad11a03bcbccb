#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "hw/base/error.hpp"
#include "sim/trace/binary/fixed_records.hpp"
#include "sim/trace/bytes/byte_window.hpp"
#include "sim/trace/registry.hpp"

// The numbers are those of clients/drcachesim/common/trace_entry.h in DynamoRIO.
namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

enum class EntryKind : std::uint8_t {
  kRead,
  kWrite,
  kPrefetch,
  kInstruction,
  /// A later turn of a string instruction's loop.
  kUnfetchedInstruction,
  kMaybeFetchedInstruction,
  /// The lengths of the instructions that follow the last one.
  kBundle,
  kInstructionFlush,
  kDataFlush,
  kInstructionFlushEnd,
  kDataFlushEnd,
  kThread,
  kThreadExit,
  kHeader,
  kFooter,
  kMarker,
  /// A process's number or an instruction's bytes.
  kDetail,
  kUnknown,
};

constexpr std::array kEntryKinds = [] {
  using enum EntryKind;
  std::array<EntryKind, 50> kinds{};
  const auto set = [&](std::size_t first, std::size_t last, EntryKind kind) {
    for (std::size_t type = first; type <= last; ++type) {
      kinds.at(type) = kind;
    }
  };
  kinds[0] = kRead;
  kinds[1] = kWrite;
  set(2, 9, kPrefetch);
  set(10, 16, kInstruction);
  kinds[17] = kBundle;
  kinds[18] = kInstructionFlush;
  kinds[19] = kInstructionFlushEnd;
  kinds[20] = kDataFlush;
  kinds[21] = kDataFlushEnd;
  kinds[22] = kThread;
  kinds[23] = kThreadExit;
  kinds[24] = kDetail;
  kinds[25] = kHeader;
  kinds[26] = kFooter;
  kinds[27] = kPrefetch;
  kinds[28] = kMarker;
  kinds[29] = kUnfetchedInstruction;
  kinds[30] = kMaybeFetchedInstruction;
  kinds[31] = kInstruction;
  set(32, 46, kPrefetch);
  kinds[47] = kDetail;
  set(48, 49, kInstruction);
  return kinds;
}();

/// An `Address` is as wide as those of the traced program.
template <class Address>
struct [[gnu::packed]] Entry {
  std::uint16_t type;
  /// Of a marker, its kind.
  std::uint16_t size;
  Address value;

  EntryKind kind() const {
    return type < kEntryKinds.size() ? kEntryKinds[type] : EntryKind::kUnknown;
  }
  bool is_typical() const { return kind() != EntryKind::kUnknown; }
};

static_assert(sizeof(Entry<std::uint64_t>) == 12 && sizeof(Entry<std::uint32_t>) == 8);

/// The header holds a small version. A marker or a thread follows, where a wide header has zeros.
bool has_header(std::string_view head) {
  return head.size() >= 12 && head.starts_with("\x19\0\0\0"sv) &&
         little_endian_at(head, 4, 4) - 1 < 64;
}

bool is_narrow(std::string_view head) {
  return has_header(head) && (head.substr(8, 2) == "\x16\0"sv || head.substr(8, 2) == "\x1c\0"sv);
}

/// The tracer's own files start with a header, a thread and a process, each tagged in its top bits.
bool is_raw(std::string_view head) {
  return head.size() >= 24 && (head[7] == '\xc0' || head[7] == '\xc4') &&
         little_endian_at(head, 12, 4) == 0x40000000 && little_endian_at(head, 20, 4) == 0x60000000;
}

BinaryEvidence recognise_drmemtrace(std::string_view head) {
  if (is_raw(head)) {
    return {.typical = 1, .examined = 1};
  }
  if (is_narrow(head)) {
    return count_typical_records<Entry<std::uint32_t>>(head);
  }
  if (!has_header(head) || little_endian_at(head, 8, 4) != 0) {
    return {};
  }
  // Zeros pass for reads, but real reads have a size.
  BinaryEvidence evidence = count_typical_records<Entry<std::uint64_t>>(head);
  for_each_record<Entry<std::uint64_t>>(head, [&](const Entry<std::uint64_t>& entry) {
    evidence.typical -= entry.type == 0 && entry.size == 0 ? 1 : 0;
  });
  return evidence;
}

template <class Address>
class EntryDecoder {
 public:
  using Record = Entry<Address>;
  static constexpr std::size_t kRecordsInBlock = 4096;

  explicit EntryDecoder(const BinaryInput& input) : refs_(input.options->refs) {}

  [[gnu::always_inline]] void decode(const Record& entry, BinaryTrace& trace) {
    const EntryKind kind = entry.kind();
    is_closed_ = kind == EntryKind::kFooter;
    switch (kind) {
      case EntryKind::kRead:
      case EntryKind::kWrite:
        // The tracer gives 0 for an operand whose size it does not know.
        trace.admit({.address = entry.value,
                     .size = std::max(std::uint64_t{entry.size}, std::uint64_t{1}),
                     .kind = kind == EntryKind::kRead ? RefKind::kRead : RefKind::kWrite,
                     .program_counter = program_counter_});
        break;
      case EntryKind::kInstruction:
        fetch(entry.value, entry.size, trace);
        break;
      case EntryKind::kMaybeFetchedInstruction:
        if (entry.value != program_counter_) {
          fetch(entry.value, entry.size, trace);
        }
        break;
      case EntryKind::kUnfetchedInstruction:
        program_counter_ = entry.value;
        next_instruction_ = program_counter_ + entry.size;
        break;
      case EntryKind::kBundle:
        fetch_bundle(entry, trace);
        break;
      case EntryKind::kPrefetch:
        ++prefetches_;
        break;
      default:
        decode_rare(entry, trace);
    }
  }

  void remark_at_end(BinaryTrace& trace) const {
    if (was_filtered_) {
      trace.remark(
          "this trace was filtered as it was recorded, so it lacks most hits, and any count of "
          "instructions is only as fine as its markers");
    }
    if (has_several_threads_) {
      trace.remark(
          "this trace has several threads, which here share one cache in the file's order");
    }
    if (prefetches_ != 0) {
      trace.remark(fmt::format("left out prefetches: {}", prefetches_));
    }
    if (!is_closed_ && !trace.collector().has_ended()) {
      trace.remark("there is no footer at the end, so this may be only the start of the trace");
    }
  }

 private:
  [[gnu::always_inline]] void fetch(std::uint64_t address, std::uint64_t size, BinaryTrace& trace) {
    program_counter_ = address;
    next_instruction_ = address + size;
    // In a filtered trace, size 0 only tells which instruction made the next data access.
    if (size == 0) {
      filter_fetches(trace);
      return;
    }
    if (lacks_fetches_ && !is_filtering_) {
      trace.collector().count_instructions(1);
    }
    trace.admit(
        {.address = address, .size = size, .kind = RefKind::kFetch, .program_counter = address});
  }

  void fetch_bundle(const Record& entry, BinaryTrace& trace) {
    if (entry.size > sizeof(Address)) {
      trace.reject_as_corrupt(fmt::format("found a bundle of {} instructions, and {} fit",
                                          unsigned{entry.size}, sizeof(Address)));
    }
    if (next_instruction_ == 0) {
      trace.reject_as_corrupt("found a bundle that follows no instruction");
    }
    for (unsigned index = 0; index < entry.size; ++index) {
      fetch(next_instruction_, (entry.value >> (8 * index)) & 0xffU, trace);
    }
  }

  void decode_rare(const Record& entry, BinaryTrace& trace) {
    switch (entry.kind()) {
      case EntryKind::kMarker:
        read_marker(entry, trace);
        break;
      case EntryKind::kInstructionFlush:
      case EntryKind::kDataFlush:
        start_flush(entry, trace);
        break;
      case EntryKind::kInstructionFlushEnd:
      case EntryKind::kDataFlushEnd:
        end_flush(entry, trace);
        break;
      case EntryKind::kThread:
        switch_thread(entry.value);
        break;
      case EntryKind::kThreadExit:
        counted_.erase(std::uint64_t{entry.value});
        break;
      case EntryKind::kUnknown:
        trace.reject_as_corrupt(fmt::format("found entry type {}, and the last one known is {}",
                                            unsigned{entry.type}, kEntryKinds.size() - 1));
      default:
        break;
    }
  }

  /// With size 0, the next entry gives the end.
  void start_flush(const Record& entry, BinaryTrace& trace) {
    const std::uint64_t size = entry.size;
    if (size == 0) {
      flush_start_ = std::uint64_t{entry.value};
      return;
    }
    // An instruction that flushes a line is recorded with any address in it, and the line's size.
    const std::uint64_t offset = std::has_single_bit(size) ? entry.value % size : 0;
    flush(entry.kind() == EntryKind::kDataFlush, entry.value - offset, size, trace);
  }

  void end_flush(const Record& entry, BinaryTrace& trace) {
    const std::optional<std::uint64_t> start = std::exchange(flush_start_, std::nullopt);
    if (!start || entry.value < *start) {
      trace.reject_as_corrupt("found the end of a flush with no start before it");
    }
    if (entry.value != *start) {
      flush(entry.kind() == EntryKind::kDataFlushEnd, *start, entry.value - *start, trace);
    }
  }

  void flush(bool of_data, std::uint64_t address, std::uint64_t size, BinaryTrace& trace) const {
    if (refs_ != (of_data ? RefFilter::kInstr : RefFilter::kData)) {
      trace.admit_for_each_line(RefKind::kWriteBack, address, size);
      trace.admit_for_each_line(RefKind::kInvalidate, address, size);
    }
  }

  void switch_thread(Address thread) {
    constexpr Address kIdle = ~Address{0};
    if (thread != kIdle) {
      has_several_threads_ = has_several_threads_ || (thread_ != 0 && thread_ != thread);
      thread_ = thread;
    }
  }

  void read_marker(const Record& entry, BinaryTrace& trace) {
    constexpr unsigned kFileType = 9;
    constexpr unsigned kInstructionCount = 11;
    constexpr unsigned kFilterEndpoint = 23;
    constexpr unsigned kFetchesFiltered = 0x81;
    constexpr unsigned kDataFiltered = 0x100;
    if (entry.size == kFileType) {
      was_filtered_ = was_filtered_ || (entry.value & kDataFiltered) != 0;
      is_filtering_ = false;
      if ((entry.value & kFetchesFiltered) != 0) {
        filter_fetches(trace);
      }
    } else if (entry.size == kFilterEndpoint) {
      is_filtering_ = false;
    } else if (entry.size == kInstructionCount && is_filtering_) {
      count_up_to(entry.value, trace);
    }
  }

  void filter_fetches(BinaryTrace& trace) {
    was_filtered_ = lacks_fetches_ = is_filtering_ = true;
    trace.collector().take_no_fetch_for_an_instruction();
  }

  /// `total` is of this thread, since its start.
  void count_up_to(std::uint64_t total, BinaryTrace& trace) {
    constexpr std::size_t kMostThreads = 65536;
    std::uint64_t& counted = counted_[thread_];
    if (counted_.size() > kMostThreads) {
      trace.reject(fmt::format("found over the limit of {} threads at once", kMostThreads));
    }
    trace.collector().count_instructions(total - std::min(counted, total));
    counted = std::max(counted, total);
  }

  RefFilter refs_;
  std::uint64_t program_counter_ = 0;
  std::uint64_t next_instruction_ = 0;
  std::optional<std::uint64_t> flush_start_;
  std::uint64_t thread_ = 0;
  /// Instructions, by thread.
  std::unordered_map<std::uint64_t, std::uint64_t> counted_;
  std::uint64_t prefetches_ = 0;
  bool has_several_threads_ = false;
  bool was_filtered_ = false;
  /// Whether the collector has been told to count no fetches.
  bool lacks_fetches_ = false;
  /// Whether fetches are missing here. A filter may cover only a warm-up.
  bool is_filtering_ = false;
  bool is_closed_ = false;
};

std::unique_ptr<ReferenceSource> open_drmemtrace(BinaryInput input) {
  if (is_raw(input.head)) {
    throw InputError(fmt::format(
        "{}: this is a raw DynamoRIO file, which lacks the instructions' addresses and the sizes; "
        "convert its folder with drraw2trace -indir FOLDER, and run a file from trace/ there",
        trace_name(input.options->trace)));
  }
  if (is_narrow(input.head)) {
    return open_fixed_records<EntryDecoder<std::uint32_t>>(std::move(input));
  }
  return open_fixed_records<EntryDecoder<std::uint64_t>>(std::move(input));
}

}  // namespace

TraceFormat drmemtrace_format() {
  return {.name = "drmemtrace",
          .usage = "12 bytes: type, size, address",
          .summary = "DynamoRIO's traces, also in their zip",
          .example =
              "\x19\0\0\0\x07\0\0\0\0\0\0\0"
              "\x0a\0\x03\0\xd4\x8e\x40\0\0\0\0\0"
              "\x01\0\x08\0\x08\x1a\xfc\x7f\0\0\0\0"
              "\x1a\0\0\0\0\0\0\0\0\0\0\0"sv,
          .syntax = BinarySyntax{.recognise = recognise_drmemtrace, .open = open_drmemtrace},
          // A flush acts on each line of its range.
          .depends_on_line_size = true};
}

}  // namespace dicecache
