#include "sim/trace/trace_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <type_traits>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/compressing.hpp"
#include "sim/trace/trace_writer_draft.hpp"

namespace dicecache {
namespace {

/// One label for each RefKind, in its order.
using KindLabels = std::array<std::string_view, 5>;

std::string_view label_for(const Reference& reference, const KindLabels& labels) {
  return labels[static_cast<std::size_t>(reference.kind)];
}

/// For formats of one-byte accesses. False if the reference is dropped.
bool narrow_to_byte(const Reference& reference, TraceDraft& draft) {
  if (draft.lose(Loss::kMaintenance, !reference.is_access())) {
    return false;
  }
  draft.lose(Loss::kSizeToByte, reference.size != 1);
  return true;
}

struct DinEncoder {
  static void put(const Reference& reference, TraceDraft& draft) {
    constexpr std::uint64_t kWordBytes = 4;
    static constexpr KindLabels kLabels{"0 ", "1 ", "2 ", "4 ", "5 "};
    if (draft.lose(Loss::kWholeCache, reference.size == 0)) {
      return;
    }
    draft.lose(Loss::kSizeToWord, reference.is_access() && reference.size != kWordBytes);
    draft.lose(Loss::kRounding, reference.address % kWordBytes != 0);
    draft.text(label_for(reference, kLabels));
    // Whoever reads din does the rounding, so the file keeps the whole address.
    draft.hex(reference.address);
    draft.text("\n");
  }
};

struct XdinEncoder {
  static void put(const Reference& reference, TraceDraft& draft) {
    static constexpr KindLabels kLabels{"r ", "w ", "i ", "c ", "v "};
    draft.text(label_for(reference, kLabels));
    draft.hex(reference.address);
    draft.text(" ");
    draft.hex(reference.size);
    draft.text("\n");
  }
};

struct DineroBinEncoder {
  static constexpr std::uint64_t kLargestSize = 0xffff;
  static constexpr std::uint64_t kPieceBytes = 0x8000;

  static void put(const Reference& reference, TraceDraft& draft) {
    const std::uint64_t last = reference.is_access() ? reference.last_byte() : reference.address;
    if (reference.size != 0 && last > UINT32_MAX) {
      throw InputError(fmt::format(
          "address {:#x} needs {} bits, and dinero-bin holds 32; xdin holds any address", last,
          std::bit_width(last)));
    }
    if (!draft.lose(Loss::kSizeSplit, reference.is_access() && reference.size > kLargestSize)) {
      // Any size but 0 makes a write-back or an invalidation act on one line.
      record(reference.kind, reference.size == 0 ? 0 : reference.address,
             std::min<std::uint64_t>(reference.size, kLargestSize), draft);
      return;
    }
    for (std::uint64_t start = reference.address; start <= last;) {
      const std::uint64_t end = std::min(last, start | (kPieceBytes - 1)) + 1;
      record(reference.kind, start, end - start, draft);
      start = end;
    }
  }

  static void record(RefKind kind, std::uint64_t address, std::uint64_t size, TraceDraft& draft) {
    static constexpr std::array<std::uint64_t, 5> kLabels{0, 1, 2, 4, 5};
    draft.little_endian(address | (size << 32U) | (kLabels[static_cast<std::size_t>(kind)] << 48U));
  }
};

/// Spaced and padded as Valgrind prints it, which simple readers rely on.
struct LackeyEncoder {
  static void put(const Reference& reference, TraceDraft& draft) {
    static constexpr KindLabels kLabels{" L ", " S ", "I  "};
    if (draft.lose(Loss::kMaintenance, !reference.is_access())) {
      return;
    }
    draft.text(label_for(reference, kLabels));
    draft.hex(reference.address, 8);
    draft.text(",");
    draft.decimal(reference.size);
    draft.text("\n");
  }
};

struct RwEncoder {
  static void put(const Reference& reference, TraceDraft& draft) {
    if (narrow_to_byte(reference, draft)) {
      draft.lose(Loss::kFetch, reference.kind == RefKind::kFetch);
      draft.text(reference.kind == RefKind::kWrite ? "w 0x" : "r 0x");
      draft.hex(reference.address);
      draft.text("\n");
    }
  }
};

class PinEncoder {
 public:
  void put(const Reference& reference, TraceDraft& draft) {
    if (!narrow_to_byte(reference, draft)) {
      return;
    }
    if (draft.lose(Loss::kFetch, reference.kind == RefKind::kFetch)) {
      last_fetch_ = reference.address;
    }
    draft.text("0x");
    draft.hex(last_fetch_);
    draft.text(reference.kind == RefKind::kWrite ? ": W 0x" : ": R 0x");
    draft.hex(reference.address);
    draft.text("\n");
  }

  static void finish(TraceDraft& draft) { draft.text("#eof\n"); }

 private:
  std::uint64_t last_fetch_ = 0;
};

/// A record is read as a fetch, loads and stores, so it takes references while they keep that
/// order.
class ChampsimEncoder {
 public:
  void put(const Reference& reference, TraceDraft& draft) {
    if (!narrow_to_byte(reference, draft)) {
      return;
    }
    if (reference.address == 0) {
      throw InputError(
          "address 0 marks an unused slot in champsim, so it would be lost; xdin holds any "
          "address");
    }
    if (reference.kind == RefKind::kFetch) {
      finish(draft);
      words_[0] = reference.address;
      return;
    }
    const bool is_store = reference.kind == RefKind::kWrite;
    if (is_store ? stores_ == kStoreSlots : (loads_ == kLoadSlots || stores_ != 0)) {
      finish(draft);
    }
    draft.lose(Loss::kNoInstruction, words_[0] == 0);
    std::size_t& used = is_store ? stores_ : loads_;
    words_[kFirstStore + (is_store ? 0 : kStoreSlots) + used] = reference.address;
    ++used;
  }

  void finish(TraceDraft& draft) {
    if (words_[0] != 0 || loads_ + stores_ != 0) {
      for (const std::uint64_t word : words_) {
        draft.little_endian(word);
      }
    }
    *this = {};
  }

 private:
  static constexpr std::size_t kFirstStore = 2;
  static constexpr std::size_t kStoreSlots = 2;
  static constexpr std::size_t kLoadSlots = 4;

  std::array<std::uint64_t, kFirstStore + kStoreSlots + kLoadSlots> words_{};
  std::size_t stores_ = 0;
  std::size_t loads_ = 0;
};

class PagesEncoder {
 public:
  explicit PagesEncoder(std::uint32_t line_bytes) : line_bits_(std::countr_zero(line_bytes)) {}

  void put(const Reference& reference, TraceDraft& draft) {
    if (draft.lose(Loss::kMaintenance, !reference.is_access())) {
      return;
    }
    draft.lose(Loss::kFetch, reference.kind == RefKind::kFetch);
    draft.lose(Loss::kWrite, reference.kind == RefKind::kWrite);
    const std::uint64_t first = reference.address >> line_bits_;
    const std::uint64_t further = (reference.last_byte() >> line_bits_) - first;
    draft.lose(Loss::kPageSize, reference.size != 1 || first << line_bits_ != reference.address);
    in_order_ = in_order_ && first <= next_new_page_;
    next_new_page_ = std::max(next_new_page_, first + further + 1);
    draft.lose(Loss::kPageOrder, !in_order_);
    for (std::uint64_t step = 0; step <= further; ++step) {
      draft.decimal(first + step);
      draft.text("\n");
    }
  }

 private:
  int line_bits_;
  /// While pages first appear as 0, 1, 2 and so on, a reader puts them back where they were.
  bool in_order_ = true;
  std::uint64_t next_new_page_ = 0;
};

template <class Encoder>
class EncodingWriter final : public TraceWriter {
 public:
  explicit EncodingWriter(Encoder encoder) : encoder_(encoder) {}

  std::string_view encode(Batch batch) override {
    draft_.clear();
    try {
      for (const Reference& reference : batch) {
        ++position_;
        encoder_.put(reference, draft_);
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("reference {}: {}", position_, error.what()));
    }
    return draft_.bytes();
  }

  std::string_view finish() override {
    draft_.clear();
    if constexpr (requires { encoder_.finish(draft_); }) {
      encoder_.finish(draft_);
    }
    return draft_.bytes();
  }

  std::vector<TraceLoss> losses() const override { return draft_.losses(); }

 private:
  Encoder encoder_;
  TraceDraft draft_;
  std::uint64_t position_ = 0;
};

template <class Encoder>
std::unique_ptr<TraceWriter> open_encoding([[maybe_unused]] std::uint32_t line_bytes) {
  if constexpr (std::is_default_constructible_v<Encoder>) {
    return std::make_unique<EncodingWriter<Encoder>>(Encoder{});
  } else {
    return std::make_unique<EncodingWriter<Encoder>>(Encoder(line_bytes));
  }
}

struct WritableFormat {
  std::string_view name;
  /// The ending of a file's name that stands for it, as its own name does too.
  std::string_view ending;
  std::unique_ptr<TraceWriter> (*open)(std::uint32_t line_bytes);
};

constexpr std::array kWritableFormats{
    WritableFormat{"din", ".din", open_encoding<DinEncoder>},
    WritableFormat{"xdin", ".xdin", open_encoding<XdinEncoder>},
    WritableFormat{"dinero-bin", ".bin", open_encoding<DineroBinEncoder>},
    WritableFormat{"lackey", ".lackey", open_encoding<LackeyEncoder>},
    WritableFormat{"champsim", ".champsimtrace", open_encoding<ChampsimEncoder>},
    WritableFormat{"rw", ".rw", open_encoding<RwEncoder>},
    WritableFormat{"pin", ".pin", open_encoding<PinEncoder>},
    WritableFormat{"pages", ".pages", open_encoding<PagesEncoder>},
};

}  // namespace

std::vector<std::string> writable_formats() {
  std::vector<std::string> names;
  names.reserve(kWritableFormats.size());
  for (const WritableFormat& format : kWritableFormats) {
    names.emplace_back(format.name);
  }
  return names;
}

std::string format_named_by(const std::filesystem::path& name) {
  const std::filesystem::path unpacked = names_compression(name) ? name.stem() : name;
  const std::string ending = to_lower(unpacked.extension().string());
  for (const WritableFormat& format : kWritableFormats) {
    if (ending == format.ending || ending == fmt::format(".{}", format.name)) {
      return std::string(format.name);
    }
  }
  return {};
}

std::unique_ptr<TraceWriter> open_trace_writer(std::string_view format, std::uint32_t line_bytes) {
  for (const WritableFormat& candidate : kWritableFormats) {
    if (candidate.name == format) {
      return candidate.open(line_bytes);
    }
  }
  throw InputError(unknown_name("format", format, writable_formats()));
}

}  // namespace dicecache
