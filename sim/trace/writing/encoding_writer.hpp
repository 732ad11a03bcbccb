#pragma once

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "sim/trace/trace_writer.hpp"
#include "sim/trace/writing/encoded_bytes.hpp"

namespace dicecache {

// Losses that several formats have.
inline constexpr TraceLoss kSizesBecomeOneByte{.what = "sizes", .outcome = "became 1 byte long"};
inline constexpr TraceLoss kFetchesBecomeReads{.what = "the difference between fetches and reads",
                                               .outcome = "turned from fetch to read"};
inline constexpr TraceLoss kMaintenanceIsDropped{.what = "write-backs and invalidations",
                                                 .outcome = "dropped"};

/// One label for each RefKind, in its order.
using KindLabels = std::array<std::string_view, 5>;

inline std::string_view label_for(const Reference& reference, const KindLabels& labels) {
  return labels[static_cast<std::size_t>(reference.kind)];
}

template <class Encoder>
concept PutsProgramCounters = requires(Encoder encoder, Reference reference, std::uint64_t counter,
                                       EncodedBytes out) { encoder.put(reference, counter, out); };

/// One `Encoder` serves the whole file. It has put(const Reference&, EncodedBytes&), or
/// put(const Reference&, std::uint64_t program_counter, EncodedBytes&). It may have
/// finish(EncodedBytes&), losses(), and a constructor that takes the line size.
template <class Encoder>
class EncodingWriter final : public TraceWriter {
 public:
  explicit EncodingWriter(Encoder encoder) : encoder_(std::move(encoder)) {}

  bool wants_program_counters() const override { return PutsProgramCounters<Encoder>; }

  std::string_view encode(Batch batch) override {
    out_.clear();
    try {
      for (std::size_t index = 0; index < batch.size(); ++index) {
        ++position_;
        if constexpr (PutsProgramCounters<Encoder>) {
          encoder_.put(batch[index], batch.program_counter(index), out_);
        } else {
          encoder_.put(batch[index], out_);
        }
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("reference {}: {}", position_, error.what()));
    }
    return out_.bytes();
  }

  std::string_view finish() override {
    out_.clear();
    if constexpr (requires { encoder_.finish(out_); }) {
      encoder_.finish(out_);
    }
    return out_.bytes();
  }

  std::vector<TraceLoss> losses() const override {
    std::vector<TraceLoss> suffered;
    if constexpr (requires { encoder_.losses(); }) {
      suffered = encoder_.losses();
      std::erase_if(suffered, [](const TraceLoss& loss) { return loss.references == 0; });
    }
    return suffered;
  }

 private:
  Encoder encoder_;
  EncodedBytes out_;
  std::uint64_t position_ = 0;
};

/// For TraceFormat::open_writer.
template <class Encoder>
std::unique_ptr<TraceWriter> open_encoding([[maybe_unused]] std::uint32_t line_bytes) {
  if constexpr (std::is_default_constructible_v<Encoder>) {
    return std::make_unique<EncodingWriter<Encoder>>(Encoder{});
  } else {
    return std::make_unique<EncodingWriter<Encoder>>(Encoder(line_bytes));
  }
}

}  // namespace dicecache
