#include "sim/trace/formats/binary_trace.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/formats/text_formats.hpp"
#include "sim/trace/reference_gate.hpp"

namespace dicecache {
namespace {

static_assert(std::endian::native == std::endian::little, "records are read as they lie in memory");

struct DineroBinRecord {
  static constexpr std::size_t kPerBlock = 4096;
  static constexpr std::size_t kMostReferences = 1;

  std::uint32_t address;
  std::uint16_t size;
  std::uint8_t label;
  std::uint8_t padding;

  bool is_typical() const {
    constexpr std::uint16_t kWidestTypical = 1024;
    return label < kDineroKinds.size() && size <= kWidestTypical && (size != 0 || label >= 4);
  }
};

struct ChampsimRecord {
  static constexpr std::size_t kPerBlock = 1024;
  static constexpr std::size_t kMostReferences = 7;

  std::uint64_t ip;
  std::uint8_t is_branch;
  std::uint8_t branch_taken;
  std::array<std::uint8_t, 6> registers;
  std::array<std::uint64_t, 2> stores;
  std::array<std::uint64_t, 4> loads;

  std::uint64_t data_bits() const {
    return stores[0] | stores[1] | loads[0] | loads[1] | loads[2] | loads[3];
  }
  bool has_address() const { return (ip | data_bits()) != 0; }
  bool has_boolean_flags() const { return (is_branch | branch_taken) <= 1; }
  bool is_typical() const { return has_boolean_flags() && has_address(); }

  /// In the order of the accesses, unused slots included.
  template <class Visit>
  void for_each_slot(Visit visit) const {
    visit(ip, RefKind::kFetch);
    for (const std::uint64_t address : loads) {
      visit(address, RefKind::kRead);
    }
    for (const std::uint64_t address : stores) {
      visit(address, RefKind::kWrite);
    }
  }
};

static_assert(sizeof(DineroBinRecord) == 8 && sizeof(ChampsimRecord) == 64);

template <class Record>
bool mostly_typical(std::string_view head) {
  const std::size_t records = head.size() / sizeof(Record);
  std::size_t typical = 0;
  for (std::size_t index = 0; index < records; ++index) {
    Record record{};
    std::memcpy(&record, &head[index * sizeof(Record)], sizeof(Record));
    typical += record.is_typical() ? 1 : 0;
  }
  return typical != 0 && 4 * typical >= 3 * records;
}

/// Decodes a block without checking each record, and again with care if anything in it is unusual.
template <class Record>
class BinaryTrace final : public ReferenceSource {
 public:
  BinaryTrace(std::unique_ptr<ByteSource> bytes, std::string_view format,
              const SourceOptions& options, const CacheConfig& cache)
      : bytes_(std::move(bytes)),
        name_(trace_name(options.trace)),
        format_(format),
        detected_(options.format.empty()),
        keeps_fetches_(options.refs != RefFilter::kData),
        keeps_data_(options.refs != RefFilter::kInstr),
        too_wide_(~low_bits(cache.address_bits)),
        gate_(options.refs, cache.address_bits),
        records_(Record::kPerBlock),
        batch_(Record::kPerBlock * Record::kMostReferences) {}

  Batch next() override {
    count_ = 0;
    while (count_ == 0) {
      const std::span<const Record> block = read_block();
      if (block.empty()) {
        gate_.require_accesses(name_, "it needs a read, a write or a fetch");
        break;
      }
      // The gate must see one access for itself, or it would call the trace empty.
      if (!gate_.passed_any() || !decode_quickly(block)) {
        decode_with_care(block);
      }
      offset_ += block.size_bytes();
    }
    return Batch(batch_).first(count_);
  }

  std::optional<double> fraction_read() const override { return bytes_->fraction_read(); }

 private:
  std::span<const Record> read_block() {
    const std::size_t size = bytes_->read_fully(
        {reinterpret_cast<char*>(records_.data()), records_.size() * sizeof(Record)});
    if (const std::size_t rest = size % sizeof(Record); rest != 0) {
      reject(offset_ + size - rest,
             fmt::format("the last record is partial, with {} of its {} bytes; the file is cut "
                         "short (truncated), so copy it again",
                         rest, sizeof(Record)));
    }
    return std::span(records_).first(size / sizeof(Record));
  }

  bool decode_quickly(std::span<const DineroBinRecord> block) {
    // Whole words and no branch, so that the compiler takes several records a step.
    static_assert(offsetof(Reference, size) == 8 && offsetof(Reference, kind) == 12);
    static_assert(kDineroKinds[0] == RefKind{0} && kDineroKinds[1] == RefKind{1} &&
                  kDineroKinds[2] == RefKind{2} && kDineroKinds[3] == RefKind{0});
    constexpr std::uint64_t kUnusual = std::uint64_t{1} << 63U;
    Reference* out = batch_.data();
    std::uint64_t last_bytes = 0;
    std::uint64_t below_zero = 0;
    for (const DineroBinRecord& record : block) {
      std::uint64_t word = 0;
      std::memcpy(&word, &record, sizeof word);
      const std::uint64_t address = word & 0xffffffffU;
      const std::uint64_t size = (word >> 32U) & 0xffffU;
      const std::uint64_t label = (word >> 48U) & 0xffU;
      const std::uint64_t kind = label & (((label + 1) >> 2U) - 1);
      last_bytes |= address + size - 1;
      below_zero |= (size - 1) | (3 - label);
      const std::uint64_t size_and_kind = size | (kind << 32U);
      std::memcpy(&out->address, &address, sizeof address);
      std::memcpy(reinterpret_cast<char*>(out) + offsetof(Reference, size), &size_and_kind,
                  sizeof size_and_kind);
      ++out;
    }
    count_ = block.size();
    if (!keeps_data_ || !keeps_fetches_) {
      filter_batch();
    }
    return ((below_zero & kUnusual) | (last_bytes & too_wide_)) == 0;
  }

  bool decode_quickly(std::span<const ChampsimRecord> block) {
    Reference* out = batch_.data();
    std::uint64_t address_bits = 0;
    bool typical = true;
    for (const ChampsimRecord& record : block) {
      typical &= record.is_typical();
      address_bits |= record.ip | record.data_bits();
      // An unused slot is written and then overwritten, which costs less than a wrong guess.
      record.for_each_slot([&out](std::uint64_t address, RefKind kind) {
        *out = {address, 1, kind};
        out += address != 0 ? 1 : 0;
      });
    }
    count_ = static_cast<std::size_t>(out - batch_.data());
    if (!keeps_data_ || !keeps_fetches_) {
      filter_batch();
    }
    return typical && (address_bits & too_wide_) == 0;
  }

  void filter_batch() {
    const bool keeps_fetches = keeps_fetches_;
    Reference* out = batch_.data();
    for (const Reference reference : Batch(batch_).first(count_)) {
      *out = reference;
      out += (reference.kind == RefKind::kFetch) == keeps_fetches ? 1 : 0;
    }
    count_ = static_cast<std::size_t>(out - batch_.data());
  }

  void decode_with_care(std::span<const Record> block) {
    count_ = 0;
    for (std::size_t index = 0; index < block.size(); ++index) {
      decode(block[index], offset_ + (index * sizeof(Record)));
    }
  }

  void decode(const DineroBinRecord& record, std::uint64_t offset) {
    if (record.label >= kDineroKinds.size()) {
      reject(offset, fmt::format("found label {}; a label is 0 to 5", record.label));
    }
    admit({record.address, record.size, kDineroKinds[record.label]}, offset);
  }

  void decode(const ChampsimRecord& record, std::uint64_t offset) {
    if (!record.has_address()) {
      reject(offset,
             "found a record with no address at all; the file is corrupt, so copy it again");
    }
    if (detected_ && !record.has_boolean_flags()) {
      reject(offset, fmt::format("found the branch flags {} and {}; each should be 0 or 1, and "
                                 "--format champsim ignores them",
                                 record.is_branch, record.branch_taken));
    }
    record.for_each_slot([&](std::uint64_t address, RefKind kind) {
      if (address != 0) {
        admit({address, 1, kind}, offset);
      }
    });
  }

  void admit(Reference reference, std::uint64_t offset) {
    const auto verdict = gate_.judge(reference.kind, reference.address, reference.size);
    if (verdict == ReferenceGate::Verdict::kPass) {
      reference.address = reference.size == 0 ? 0 : reference.address;
      batch_[count_] = reference;
      ++count_;
    } else if (verdict != ReferenceGate::Verdict::kFiltered) {
      reject(offset, gate_.explain(verdict, reference.address, reference.size));
    }
  }

  [[noreturn]] void reject(std::uint64_t offset, const std::string& reason) const {
    throw InputError(fmt::format("{}: byte {} ({} record {}): {}", name_, offset, format_,
                                 (offset / sizeof(Record)) + 1, reason));
  }

  std::unique_ptr<ByteSource> bytes_;
  std::string name_;
  std::string format_;
  bool detected_;
  bool keeps_fetches_;
  bool keeps_data_;
  std::uint64_t too_wide_;
  ReferenceGate gate_;
  std::vector<Record> records_;
  std::vector<Reference> batch_;
  std::size_t count_ = 0;
  /// Of the block in hand, in the unpacked bytes.
  std::uint64_t offset_ = 0;
};

}  // namespace

std::string_view detect_binary_format(std::string_view head) {
  // Dinero's test comes first because it is the stricter: aligned addresses pass for branch flags.
  if (mostly_typical<DineroBinRecord>(head)) {
    return kDineroBinFormat;
  }
  return mostly_typical<ChampsimRecord>(head) ? kChampsimFormat : "";
}

OpenedSource open_binary_trace(std::unique_ptr<ByteSource> bytes, std::string_view format,
                               const SourceOptions& options, const CacheConfig& cache) {
  OpenedSource opened{nullptr, std::string(format), std::nullopt};
  if (format == kDineroBinFormat) {
    opened.references =
        std::make_unique<BinaryTrace<DineroBinRecord>>(std::move(bytes), format, options, cache);
  } else {
    opened.references =
        std::make_unique<BinaryTrace<ChampsimRecord>>(std::move(bytes), format, options, cache);
  }
  return opened;
}

}  // namespace dicecache
