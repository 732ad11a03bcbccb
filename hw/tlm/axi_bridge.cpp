#include "hw/tlm/axi_bridge.hpp"

#include <algorithm>
#include <utility>

namespace dicecache::tlm_detail {

using sc_core::sc_time;

AxiBridge::AxiBridge(const sc_core::sc_module_name& name, AxiWires& bus, const TlmConfig& config,
                     MemoryPort& memory, DebugAccess& debug, sc_core::sc_event& answered)
    : sc_module(name),
      bus_(&bus),
      period_(config.clock_period),
      memory_(&memory),
      debug_(&debug),
      answered_(&answered) {
  read_.words.resize(config.words_per_line());
  write_.words.resize(config.words_per_line());
  SC_THREAD(serve_reads);
  SC_THREAD(serve_writes);
}

void AxiBridge::observe() {
  if (bus_->arvalid.read()) {
    read_.address = bus_->araddr.read();
    read_.beats_done = 0;
    read_.requested.notify();
  }
  if (bus_->awvalid.read()) {
    write_.address = bus_->awaddr.read();
    write_.beats_done = 0;
  }
  if (bus_->wvalid.read()) {
    write_.words[write_.beats_done++] = bus_->wdata.read();
    strobes_ = bus_->wstrb.read();
    if (bus_->wlast.read()) {
      write_.requested.notify();
    }
  }
}

void AxiBridge::drive(const sc_time& cycle_start) {
  const auto is_due = [&](const Burst& burst) {
    return burst.answer_time && *burst.answer_time <= cycle_start;
  };
  const auto response = [](const Burst& burst) {
    return burst.status == tlm::TLM_OK_RESPONSE ? axi::kOkay : axi::kSlaveError;
  };
  bus_->arready.write(true);
  bus_->awready.write(true);
  bus_->wready.write(true);
  bus_->rvalid.write(is_due(read_));
  bus_->bvalid.write(is_due(write_));
  if (is_due(read_)) {
    bus_->rdata.write(read_.words[read_.beats_done++]);
    bus_->rresp.write(response(read_));
    const bool is_last = read_.beats_done == read_.words.size();
    bus_->rlast.write(is_last);
    if (is_last) {
      read_.answer_time.reset();
    }
  }
  if (is_due(write_)) {
    bus_->bresp.write(response(write_));
    write_.answer_time.reset();
  }
}

bool AxiBridge::quiet() const {
  return !read_.answer_time && !write_.answer_time && !bus_->arvalid.read() &&
         !bus_->awvalid.read() && !bus_->wvalid.read();
}

Status AxiBridge::take_error() {
  const Status read = std::exchange(read_.status, tlm::TLM_OK_RESPONSE);
  const Status written = std::exchange(write_.status, tlm::TLM_OK_RESPONSE);
  return read != tlm::TLM_OK_RESPONSE ? read : written;
}

template <class Send>
void AxiBridge::serve(Burst& burst, const Send& send) {
  for (;;) {
    wait(burst.requested);
    // AXI allows no answer in the cycle of the request.
    const sc_time earliest = now() + period_;
    debug_->note_traffic(burst.address);
    sc_time delay;
    burst.status = send(delay);
    burst.answer_time = std::max(earliest, now() + delay);
    answered_->notify();
  }
}

void AxiBridge::serve_reads() {
  serve(read_, [this](sc_time& delay) {
    return memory_->read_line(read_.address, read_.words.data(), cause_, delay);
  });
}

void AxiBridge::serve_writes() {
  serve(write_, [this](sc_time& delay) {
    // A line of one word is written back in one beat too, but never to where the request stores.
    return write_.address == stored_word_ && write_.beats_done == 1
               ? memory_->write_word(write_.address, write_.words[0], strobes_, cause_, delay)
               : memory_->write_line(write_.address, write_.words.data(), delay);
  });
}

}  // namespace dicecache::tlm_detail
