#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <iterator>
#include <string_view>
#include <vector>

#include "sim/trace/trace_writer.hpp"

namespace dicecache {

/// In the order of kLossTexts.
enum class Loss : std::uint8_t {
  kSizeToWord,
  kSizeToByte,
  kSizeSplit,
  kRounding,
  kFetch,
  kWrite,
  kMaintenance,
  kWholeCache,
  kNoInstruction,
  kPageSize,
  kPageOrder,
};

inline constexpr std::array kLossTexts{
    TraceLoss{"sizes", "became 4 bytes long"},
    TraceLoss{"sizes", "became 1 byte long"},
    TraceLoss{"sizes over 65,535 bytes", "became several, split at multiples of 32 KiB"},
    TraceLoss{"unaligned addresses", "moved down to a multiple of 4 bytes"},
    TraceLoss{"the difference between fetches and reads", "turned from fetch to read"},
    TraceLoss{"writes", "turned from write to read"},
    TraceLoss{"write-backs and invalidations", "dropped"},
    TraceLoss{"write-backs and invalidations of the whole cache", "dropped"},
    TraceLoss{"data without a fetch that has room for it", "went into records whose ip is 0"},
    TraceLoss{"sizes and offsets in a line", "became one page for each line touched"},
    TraceLoss{"addresses", "may fall in other sets, as pages are placed in order of first use"},
};

/// The bytes of the batch that is being written, and the losses of the whole trace.
class TraceDraft {
 public:
  void clear() { size_ = 0; }
  std::string_view bytes() const { return {buffer_.data(), size_}; }

  void text(std::string_view text) {
    std::ranges::copy(text, room(text.size()));
    size_ += text.size();
  }

  void hex(std::uint64_t value, unsigned least_digits = 1) {
    constexpr std::string_view kDigits = "0123456789abcdef";
    const auto bits = static_cast<unsigned>(64 - std::countl_zero(value));
    const unsigned digits = std::max(least_digits, (bits + 3) / 4);
    char* const start = room(digits);
    for (unsigned place = digits; place > 0; --place) {
      start[place - 1] = kDigits[value & 15U];
      value >>= 4U;
    }
    size_ += digits;
  }

  void decimal(std::uint64_t value) {
    constexpr std::size_t kMostDigits = 20;
    char* const start = room(kMostDigits);
    size_ += static_cast<std::size_t>(std::to_chars(start, start + kMostDigits, value).ptr - start);
  }

  void little_endian(std::uint64_t value) {
    char* const start = room(sizeof value);
    for (unsigned byte = 0; byte < sizeof value; ++byte) {
      start[byte] = static_cast<char>(value >> (8 * byte));
    }
    size_ += sizeof value;
  }

  /// Counts one reference against `loss` if it `applies`, and returns that.
  bool lose(Loss loss, bool applies) {
    losses_[static_cast<std::size_t>(loss)].references += applies ? 1 : 0;
    return applies;
  }

  std::vector<TraceLoss> losses() const {
    std::vector<TraceLoss> suffered;
    std::ranges::copy_if(losses_, std::back_inserter(suffered),
                         [](const TraceLoss& loss) { return loss.references != 0; });
    return suffered;
  }

 private:
  char* room(std::size_t bytes) {
    if (size_ + bytes > buffer_.size()) {
      buffer_.resize(2 * (size_ + bytes));
    }
    return buffer_.data() + size_;
  }

  std::vector<char> buffer_;
  std::size_t size_ = 0;
  std::array<TraceLoss, kLossTexts.size()> losses_ = kLossTexts;
};

}  // namespace dicecache
