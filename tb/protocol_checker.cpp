#include "tb/protocol_checker.hpp"

#include "hw/base/bits.hpp"

namespace dicecache {
namespace {

void require_of_axi(bool holds, const char* fault) {
  if (!holds) {
    throw CheckFailure(std::string("AXI: ") + fault);
  }
}

}  // namespace

bool AxiChecker::observe() {
  const bool read = observe_read();
  return observe_write() || read;
}

unsigned AxiChecker::check_burst(const Fields& address) const {
  constexpr std::uint64_t kPageBytes = 4096;
  const auto [start, length, size, burst, protection] = address;
  require_of_axi(burst == axi::kBurstIncr && length < 256, "a burst is not INCR of 1 to 256 beats");
  require_of_axi(size == lowest_one(word_bytes_) && start % word_bytes_ == 0,
                 "a burst is not made of whole, aligned words");
  require_of_axi((start % kPageBytes) + ((length + 1) * word_bytes_) <= kPageBytes,
                 "a burst crosses a 4 KiB boundary");
  return static_cast<unsigned>(length) + 1;
}

bool AxiChecker::observe_read() {
  const AxiWires& bus = *bus_;
  const auto address = [&] {
    return Fields{bus.araddr.read(), bus.arlen.read(), bus.arsize.read(), bus.arburst.read(),
                  bus.arprot.read()};
  };
  require_of_axi(!bus.rvalid.read() || read_beats_left_ > 0, "read data came before its address");
  const bool beat = r_.observe(bus.rvalid.read(), bus.rready.read(), [&] {
    return Fields{bus.rdata.read(), bus.rresp.read(), bus.rlast.read() ? 1U : 0U};
  });
  if (beat) {
    require_of_axi(bus.rlast.read() == (--read_beats_left_ == 0), "RLAST is on the wrong beat");
  }
  const bool started = ar_.observe(bus.arvalid.read(), bus.arready.read(), address);
  if (started) {
    require_of_axi(read_beats_left_ == 0, "a second read started");
    read_beats_left_ = check_burst(address());
  }
  return beat || started;
}

bool AxiChecker::observe_write() {
  const AxiWires& bus = *bus_;
  const auto address = [&] {
    return Fields{bus.awaddr.read(), bus.awlen.read(), bus.awsize.read(), bus.awburst.read(),
                  bus.awprot.read()};
  };
  require_of_axi(!bus.bvalid.read() || (write_beats_announced_ > 0 && saw_last_write_beat_),
                 "a write response came before the address and the last beat");
  const bool ended =
      b_.observe(bus.bvalid.read(), bus.bready.read(), [&] { return Fields{bus.bresp.read()}; });
  if (ended) {
    write_beats_announced_ = 0;
    write_beats_seen_ = 0;
    saw_last_write_beat_ = false;
  }
  const bool started = aw_.observe(bus.awvalid.read(), bus.awready.read(), address);
  if (started) {
    require_of_axi(write_beats_announced_ == 0, "a second write started");
    write_beats_announced_ = check_burst(address());
  }
  const bool beat = w_.observe(bus.wvalid.read(), bus.wready.read(), [&] {
    return Fields{bus.wdata.read(), bus.wstrb.read(), bus.wlast.read() ? 1U : 0U};
  });
  if (beat) {
    require_of_axi(!saw_last_write_beat_, "write data came after WLAST");
    ++write_beats_seen_;
    saw_last_write_beat_ = bus.wlast.read();
  }
  if (write_beats_announced_ > 0) {
    require_of_axi(saw_last_write_beat_ ? write_beats_seen_ == write_beats_announced_
                                        : write_beats_seen_ < write_beats_announced_,
                   "WLAST is on the wrong beat");
  }
  return ended || started || beat;
}

}  // namespace dicecache
