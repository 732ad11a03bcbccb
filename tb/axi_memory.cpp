#include "tb/axi_memory.hpp"

#include <algorithm>

#include "hw/cpu_pins.hpp"

namespace dicecache {

AxiMemory::AxiMemory(ControllerWires& wires, SparseMemory& contents, unsigned word_bytes,
                     unsigned latency, const Disturbances& disturbances)
    : bus_(&wires.memory),
      contents_(&contents),
      word_bytes_(word_bytes),
      latency_(std::max(latency, 1U)),
      disturbances_(disturbances),
      chance_(disturbances.seed, 1),
      serial_(disturbances.stall_percent != 0 && chance_.one_in(2)) {}

void AxiMemory::reset() {
  read_ = {};
  write_ = {};
  bus_->rvalid.write(false);
  bus_->bvalid.write(false);
  offer_readies();
}

void AxiMemory::tick() {
  if (!read_.active && !write_.active && !bus_->arvalid.read() && !bus_->awvalid.read()) {
    return;
  }
  serve_read();
  serve_write();
  offer_readies();
}

std::uint64_t AxiMemory::idle_cycles() const {
  // Stalls are drawn anew in every cycle.
  if (bus_->any_valid() || disturbances_.stall_percent != 0 ||
      (write_.active && write_.beats_left > 0)) {
    return 0;
  }
  return std::min(read_.active ? read_.wait : kIdleForever,
                  write_.active ? write_.wait : kIdleForever);
}

void AxiMemory::skip(std::uint64_t cycles) {
  for (Burst* burst : {&read_, &write_}) {
    burst->wait -= burst->active ? static_cast<unsigned>(cycles) : 0;
  }
}

AxiMemory::Burst AxiMemory::begin_burst(std::uint64_t address, std::uint32_t length) {
  Burst burst{true, address, length + 1, latency_ - 1};
  if (chance_.percent(disturbances_.error_percent)) {
    burst.failing_beat = 1 + static_cast<unsigned>(chance_.next() % burst.beats_left);
  }
  return burst;
}

std::uint32_t AxiMemory::error_response() {
  return chance_.one_in(2) ? axi::kSlaveError : axi::kDecodeError;
}

void AxiMemory::serve_read() {
  if (bus_->arvalid.read() && bus_->arready.read()) {
    read_ = begin_burst(bus_->araddr.read(), bus_->arlen.read());
  }
  if (!read_.active) {
    return;
  }
  if (read_.wait > 0) {
    --read_.wait;
    return;
  }
  if (bus_->rvalid.read()) {
    if (!bus_->rready.read()) {
      return;
    }
    read_.address += word_bytes_;
    read_.active = --read_.beats_left > 0;
  }
  const bool offering = read_.active && !stalls();
  bus_->rvalid.write(offering);
  if (offering) {
    const bool fails = read_.beats_left == read_.failing_beat;
    bus_->rdata.write(fails ? 0 : contents_->read(read_.address));
    bus_->rresp.write(fails ? error_response() : axi::kOkay);
    bus_->rlast.write(read_.beats_left == 1);
  }
}

void AxiMemory::serve_write() {
  if (bus_->awvalid.read() && bus_->awready.read()) {
    write_ = begin_burst(bus_->awaddr.read(), bus_->awlen.read());
    written_.clear();
  }
  if (!write_.active) {
    return;
  }
  if (bus_->wvalid.read() && bus_->wready.read()) {
    written_.push_back({bus_->wdata.read(), bus_->wstrb.read()});
    --write_.beats_left;
  }
  if (write_.beats_left > 0) {
    return;
  }
  if (write_.wait > 0) {
    --write_.wait;
  } else if (!bus_->bvalid.read()) {
    if (!stalls()) {
      respond_to_write();
    }
  } else if (bus_->bready.read()) {
    write_.active = false;
    bus_->bvalid.write(false);
  }
}

void AxiMemory::respond_to_write() {
  const bool fails = write_.failing_beat != 0;
  bus_->bvalid.write(true);
  bus_->bresp.write(fails ? error_response() : axi::kOkay);
  if (fails) {
    return;
  }
  for (const Beat& beat : written_) {
    contents_->write(write_.address,
                     merge_bytes(contents_->read(write_.address), beat.data, beat.strobes));
    write_.address += word_bytes_;
  }
}

void AxiMemory::offer_readies() {
  const bool takes_read = !read_.active && !(serial_ && write_.active) && !stalls();
  const bool takes_write =
      !write_.active && !(serial_ && (read_.active || takes_read)) && !stalls();
  bus_->arready.write(takes_read);
  bus_->awready.write(takes_write);
  bus_->wready.write(write_.active && write_.beats_left > 0 && !stalls());
}

}  // namespace dicecache
