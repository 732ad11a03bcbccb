#include "tb/monitor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace dicecache {

Monitor::Monitor(const ControllerWires& wires, const ControllerConfig& config,
                 const PolicyTraits& policy, SparseMemory& memory, unsigned memory_latency,
                 EventSink on_event)
    : wires_(&wires),
      axi_(wires.memory, config.word_bytes()),
      scoreboard_(config, policy.flushes_set, memory),
      meter_(wires, config),
      on_event_(std::move(on_event)),
      // A sweep over clean sets is silent for three cycles a set.
      longest_quiet_((std::uint64_t{4} * config.cache.sets) + policy.reset_cycles + memory_latency +
                     20'000) {}

void Monitor::observe(std::uint64_t cycle) {
  if (!wires_->control.rst_n.read()) {
    observe_reset();
    return;
  }
  const CpuWires& cpu = wires_->cpu;
  const AxiWires& bus = wires_->memory;
  if (std::exchange(was_in_reset_, false) &&
      (cpu.rsp_valid.read() || bus.arvalid.read() || bus.awvalid.read() || bus.wvalid.read())) {
    throw CheckFailure("a valid is high straight after reset");
  }
  meter_.observe_pulses();

  const bool moved_data = axi_.observe();
  if (moved_data) {
    memory_failed_ = memory_failed_ || (bus.rvalid.read() && axi::is_error(bus.rresp.read())) ||
                     (bus.bvalid.read() && axi::is_error(bus.bresp.read()));
  }
  if (on_event_ && bus.awvalid.read() && bus.awready.read()) {
    written_.push_back(bus.awaddr.read());
  }
  if (cpu.rsp_valid.read() && pending_.empty()) {
    throw CheckFailure("a response came without a request");
  }
  const bool answered = responses_.observe(cpu.rsp_valid.read(), cpu.rsp_ready.read(),
                                           [&] { return CpuResponse::on(cpu); });
  if (answered) {
    check_response(cycle);
  }
  if (requests_.observe(cpu.req_valid.read(), cpu.req_ready.read(),
                        [&] { return CpuRequest::on(cpu); })) {
    pending_.push_back({CpuRequest::on(cpu), cycle, wires_->control.random_bits.read(),
                        wires_->prediction.req_pc.read()});
  }

  quiet_cycles_ = moved_data || answered ? 0 : quiet_cycles_ + 1;
  if (quiet_cycles_ > longest_quiet_) {
    throw CheckFailure(fmt::format("the cache hangs: no transfer in {} cycles", longest_quiet_));
  }
}

void Monitor::observe_reset() {
  if (std::exchange(was_in_reset_, true)) {
    return;
  }
  meter_.carry_over_reset();
  scoreboard_.drop_all_lines();
  for (const Pending& cut_short : pending_) {
    scoreboard_.abandon(cut_short.request);
  }
  pending_.clear();
  requests_.reset();
  responses_.reset();
  axi_.reset();
  memory_failed_ = false;
  written_.clear();
  quiet_cycles_ = 0;
}

void Monitor::check_response(std::uint64_t cycle) {
  const Pending& oldest = pending_.front();
  const CpuRequest& request = oldest.request;
  const CpuResponse response = CpuResponse::on(wires_->cpu);
  if (response.error != std::exchange(memory_failed_, false)) {
    throw CheckFailure(fmt::format("the response for {:#x} has {} error, unlike the memory's",
                                   request.address, response.error ? "an" : "no"));
  }
  meter_.add_response(oldest.cycle, cycle, is_access(request.op), request.follows);
  if (!is_access(request.op)) {
    scoreboard_.check_maintenance(request, response);
  } else if (AccessEvent event = scoreboard_.check_access(request, response); !request.follows) {
    meter_.add_access(event);
    if (on_event_) {
      event.bits_drawn = wires_->control.random_bits.read() - oldest.random_bits;
      event.program_counter = oldest.program_counter;
      event.victim_dirty = event.victim && std::ranges::count(written_, *event.victim) != 0;
      on_event_(event);
    }
  }
  written_.clear();
  pending_.pop_front();
}

}  // namespace dicecache
