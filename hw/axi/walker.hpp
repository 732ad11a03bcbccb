#pragma once

#include <cstdint>

#include "hw/axi/pins.hpp"
#include "hw/base/bits.hpp"
#include "hw/cpu_pins.hpp"

namespace dicecache {

/// What an address channel asks for. A maintenance request is one of a single beat.
struct AxiBurst {
  Op op = Op::kRead;
  std::uint32_t id = 0;
  std::uint64_t address = 0;
  std::uint32_t len = 0;
  std::uint32_t size = 0;
  std::uint32_t kind = axi::kBurstIncr;
  bool lock = false;
  std::uint32_t cache = axi::kWriteBack;
  std::uint32_t prot = 0;
  std::uint32_t qos = 0;
  std::uint64_t user = 0;

  bool is_write() const { return op == Op::kWrite; }
};

/// Cuts one burst into steps: a beat of a read, the beats of a write up to where it leaves a line,
/// or a maintenance request. A burst that is not cacheable has no steps.
class BurstWalker {
 public:
  BurstWalker(const AxiBurst& burst, unsigned offset_bits)
      : burst_(burst), offset_bits_(offset_bits), beats_left_(burst.len) {}

  /// Its address is that of the present beat.
  const AxiBurst& burst() const { return burst_; }

  bool must_pass() const { return !axi::is_cacheable(burst_.cache); }
  bool wants_beat() const { return !must_pass() && burst_.is_write() && !is_gathered_; }
  bool has_step() const { return !must_pass() && !wants_beat(); }
  /// Whether a read's last beat was in the same line.
  bool follows() const { return is_in_line_ && !burst_.is_write(); }
  bool is_last() const { return beats_left_ == 0; }

  void take_beat() {
    if (leaves_line()) {
      is_gathered_ = true;
    } else {
      advance();
    }
  }

  /// Call when the step has been taken.
  void advance() {
    is_gathered_ = false;
    is_in_line_ = !leaves_line();
    burst_.address = next_address();
    --beats_left_;
  }

 private:
  /// No burst crosses a boundary of 4 KiB.
  static constexpr std::uint64_t kWithinPage = 0xfff;

  std::uint64_t next_address() const {
    const std::uint64_t within_beat = low_bits(burst_.size);
    std::uint64_t moving = burst_.kind == axi::kBurstFixed ? 0 : kWithinPage;
    if (burst_.kind == axi::kBurstWrap) {
      moving &= (std::uint64_t{burst_.len} << burst_.size) | within_beat;
    }
    return (burst_.address & ~moving) | (((burst_.address | within_beat) + 1) & moving);
  }

  bool leaves_line() const {
    return is_last() || (burst_.address ^ next_address()) >> offset_bits_ != 0;
  }

  AxiBurst burst_;
  unsigned offset_bits_;
  std::uint32_t beats_left_;
  bool is_gathered_ = false;
  bool is_in_line_ = false;
};

}  // namespace dicecache
