#include "tb/monitor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tb/overlap/overlapping_memory.hpp"

namespace dicecache {

namespace {

AxiChecker::Limits limits_of(const OverlapConfig& overlap, const ControllerWires& wires) {
  if (!overlap.overlaps()) {
    return {};
  }
  return {.reads = overlap.mshrs, .writes = overlap.actual_write_slots(), .ids = &wires.overlap};
}

}  // namespace

Monitor::Monitor(const ControllerWires& wires, const BenchConfig& config,
                 const PolicyTraits& policy, SparseMemory& memory)
    : wires_(&wires),
      axi_(wires.memory, config.controller.word_bytes(), limits_of(config.overlap, wires)),
      meter_(wires, config.controller, policy),
      on_event_(config.on_event) {
  const CacheConfig& cache = config.controller.cache;
  // A sweep over clean sets is silent for three cycles a set.
  longest_quiet_ = (std::uint64_t{4} * cache.sets) + policy.reset_cycles + config.memory_latency +
                   OverlappingMemory::longest_delay(config.memory_latency) + 20'000;
  if (!config.overlap.overlaps()) {
    scoreboard_.emplace(config.controller, policy.flushes_set, memory);
    return;
  }
  const auto is_awaited = [this, shape = cache](std::uint64_t line) {
    return std::ranges::any_of(pending_, [&](const Pending& pending) {
      return shape.line_address(pending.request.address) == line;
    });
  };
  overlap_scoreboard_.emplace(config.controller, config.overlap, policy.flushes_set,
                              OverlapScoreboard::Surroundings{&wires, &memory, is_awaited});
}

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
  if (overlap_scoreboard_) {
    overlap_scoreboard_->observe_bus();
  } else if (moved_data) {
    observe_blocking_transfer();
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
    pending_.back().request.whole_line = wires_->overlap.req_whole_line.read();
  }

  quiet_cycles_ = moved_data || answered ? 0 : quiet_cycles_ + 1;
  if (quiet_cycles_ > longest_quiet_) {
    throw CheckFailure(fmt::format("the cache hangs: no transfer in {} cycles", longest_quiet_));
  }
}

void Monitor::observe_blocking_transfer() {
  const AxiWires& bus = wires_->memory;
  memory_failed_ = memory_failed_ || (bus.rvalid.read() && axi::is_error(bus.rresp.read())) ||
                   (bus.bvalid.read() && axi::is_error(bus.bresp.read()));
  if (on_event_ && bus.awvalid.read() && bus.awready.read()) {
    written_.push_back(bus.awaddr.read());
  }
}

void Monitor::observe_reset() {
  if (std::exchange(was_in_reset_, true)) {
    return;
  }
  meter_.carry_over_reset();
  if (overlap_scoreboard_) {
    overlap_scoreboard_->reset();
  } else if (scoreboard_) {
    scoreboard_->drop_all_lines();
    for (const Pending& cut_short : pending_) {
      scoreboard_->abandon(cut_short.request);
    }
  }
  pending_.clear();
  requests_.reset();
  responses_.reset();
  axi_.reset();
  memory_failed_ = false;
  written_.clear();
  quiet_cycles_ = 0;
}

template <class Board>
void Monitor::check_with(Board& board, const Pending& oldest, const CpuResponse& response) {
  if (!is_access(oldest.request.op)) {
    board.check_maintenance(oldest.request, response);
    return;
  }
  AccessEvent event = board.check_access(oldest.request, response);
  if (oldest.request.follows) {
    return;
  }
  meter_.add_access(event);
  if (on_event_) {
    // A request's draws are over before the next is accepted.
    event.bits_drawn =
        (pending_.size() > 1 ? pending_[1].random_bits : wires_->control.random_bits.read()) -
        oldest.random_bits;
    event.program_counter = oldest.program_counter;
    event.victim_dirty =
        event.victim_dirty || (event.victim && std::ranges::count(written_, *event.victim) != 0);
    on_event_(event);
  }
}

void Monitor::check_response(std::uint64_t cycle) {
  const Pending& oldest = pending_.front();
  const CpuResponse response = CpuResponse::on(wires_->cpu);
  meter_.add_response(oldest.cycle, cycle, is_access(oldest.request.op), oldest.request.follows);
  if (overlap_scoreboard_) {
    check_with(*overlap_scoreboard_, oldest, response);
  } else if (scoreboard_) {
    check_error(oldest.request, response, std::exchange(memory_failed_, false));
    check_with(*scoreboard_, oldest, response);
  }
  written_.clear();
  pending_.pop_front();
}

}  // namespace dicecache
