#include "tb/protocol_checker.hpp"

#include <utility>

#include "hw/base/bits.hpp"

namespace dicecache {
namespace {

void require_of_axi(bool holds, const char* fault) {
  if (!holds) {
    throw CheckFailure(std::string("AXI: ") + fault);
  }
}

}  // namespace

bool AxiChecker::observe_channels() {
  const bool read = observe_read();
  return observe_write() || read;
}

unsigned AxiChecker::check_burst(const Fields& address) const {
  constexpr std::uint64_t kPageBytes = 4096;
  const auto [start, length, size, burst, protection, id] = address;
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
    return Fields{bus.araddr.read(), bus.arlen.read(),
                  bus.arsize.read(), bus.arburst.read(),
                  bus.arprot.read(), limits_.ids == nullptr ? 0 : limits_.ids->arid.read()};
  };
  const std::uint32_t id = limits_.ids == nullptr ? 0 : limits_.ids->rid.read();
  require_of_axi(!bus.rvalid.read() || (id < limits_.reads && read_beats_left_[id] > 0),
                 "read data came before its address");
  const bool beat = r_.observe(bus.rvalid.read(), bus.rready.read(), [&] {
    return Fields{bus.rdata.read(), bus.rresp.read(), bus.rlast.read() ? 1U : 0U, id};
  });
  if (beat) {
    require_of_axi(bus.rlast.read() == (--read_beats_left_[id] == 0), "RLAST is on the wrong beat");
  }
  const bool started = ar_.observe(bus.arvalid.read(), bus.arready.read(), address);
  if (started) {
    const std::uint64_t its_id = address().back();
    require_of_axi(its_id < limits_.reads && read_beats_left_[its_id] == 0,
                   "a read too many started");
    read_beats_left_[its_id] = check_burst(address());
  }
  return beat || started;
}

bool AxiChecker::observe_write() {
  const AxiWires& bus = *bus_;
  const auto address = [&] {
    return Fields{bus.awaddr.read(), bus.awlen.read(), bus.awsize.read(), bus.awburst.read(),
                  bus.awprot.read()};
  };
  require_of_axi(!bus.bvalid.read() || whole_writes_ > 0,
                 "a write response came before the address and the last beat");
  const bool ended =
      b_.observe(bus.bvalid.read(), bus.bready.read(), [&] { return Fields{bus.bresp.read()}; });
  whole_writes_ -= ended ? 1 : 0;
  const bool started = aw_.observe(bus.awvalid.read(), bus.awready.read(), address);
  if (started) {
    require_of_axi(whole_writes_ + write_beats_announced_.size() < limits_.writes,
                   "a write too many started");
    write_beats_announced_.push_back(check_burst(address()));
  }
  const bool beat = w_.observe(bus.wvalid.read(), bus.wready.read(), [&] {
    return Fields{bus.wdata.read(), bus.wstrb.read(), bus.wlast.read() ? 1U : 0U};
  });
  if (beat) {
    require_of_axi(whole_writes_ + write_beats_ended_.size() < limits_.writes,
                   "write data came after WLAST");
    ++write_beats_seen_;
    if (bus.wlast.read()) {
      write_beats_ended_.push_back(std::exchange(write_beats_seen_, 0));
    }
  }
  if (started || beat) {
    match_writes();
  }
  return ended || started || beat;
}

void AxiChecker::match_writes() {
  constexpr const char* kFault = "WLAST is on the wrong beat";
  for (; !write_beats_announced_.empty() && !write_beats_ended_.empty(); ++whole_writes_) {
    require_of_axi(write_beats_announced_.front() == write_beats_ended_.front(), kFault);
    write_beats_announced_.pop_front();
    write_beats_ended_.pop_front();
  }
  require_of_axi(
      write_beats_announced_.empty() || write_beats_seen_ < write_beats_announced_.front(), kFault);
}

}  // namespace dicecache
