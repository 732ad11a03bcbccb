#include "tb/trace_driver.hpp"

namespace dicecache {

TraceDriver::TraceDriver(ControllerWires& wires, const ControllerConfig& config, std::uint64_t seed,
                         const Disturbances& disturbances)
    : control_(&wires.control),
      cpu_(&wires.cpu),
      prediction_(&wires.prediction),
      overlap_(&wires.overlap),
      splitter_(config),
      disturbances_(disturbances),
      chance_(disturbances.seed, 0),
      seed_(seed_word(seed)) {}

void TraceDriver::calm_down() {
  disturbances_.reset_period = 0;
  disturbances_.reseed_period = 0;
  reset_in_ = 0;
}

[[gnu::flatten]] void TraceDriver::tick() {
  if (disturbances_.reset_period != 0 || disturbances_.reseed_period != 0 || reseed_in_ != 0) {
    disturb();
  }
  if (reset_cycles_left_ > 0) {
    control_->seed.write(seed_);
    control_->rst_n.write(--reset_cycles_left_ == 0);
    cpu_->req_valid.write(false);
    return;
  }
  cpu_->rsp_ready.write(!chance_.percent(disturbances_.stall_percent));
  if (cpu_->req_valid.read() && !cpu_->req_ready.read()) {
    return;
  }
  const bool offering = has_requests() && !chance_.percent(disturbances_.stall_percent);
  cpu_->req_valid.write(offering);
  if (offering) {
    prediction_->req_pc.write(splitter_.program_counter());
    offer(splitter_.next());
  }
}

bool TraceDriver::is_idle() const {
  // Stalls are drawn anew in every cycle.
  return disturbances_.stall_percent == 0 && reset_cycles_left_ == 0 && reset_in_ == 0 &&
         reseed_in_ == 0 && cpu_->rsp_ready.read() && !cpu_->rsp_valid.read() &&
         (cpu_->req_valid.read() ? !cpu_->req_ready.read() : !has_requests());
}

void TraceDriver::disturb() {
  constexpr unsigned kLongestDelay = 64;
  const auto arm = [&](unsigned& delay, unsigned period) {
    if (delay == 0 && chance_.one_in(period)) {
      delay = 2 + static_cast<unsigned>(chance_.next() % kLongestDelay);
    }
  };
  if (cpu_->rsp_valid.read() && cpu_->rsp_ready.read()) {
    arm(reset_in_, disturbances_.reset_period);
    arm(reseed_in_, disturbances_.reseed_period);
  }
  const bool reset_is_due = reset_in_ == 1;
  reset_in_ -= reset_in_ != 0 ? 1 : 0;
  if (reset_is_due) {
    // The last of these cycles releases the reset, so the shortest reset is a single cycle.
    reset_cycles_left_ = kResetCycles + static_cast<unsigned>(chance_.next() % 2);
  }
  if (reseed_in_ != 0) {
    const bool loading = --reseed_in_ == 1;
    control_->seed_load.write(loading);
    if (loading) {
      seed_ = chance_.one_in(4) ? 0 : chance_.next();
      control_->seed.write(seed_);
    }
  }
}

void TraceDriver::offer(const CpuRequest& request) {
  cpu_->req_op.write(static_cast<std::uint32_t>(request.op));
  cpu_->req_addr.write(request.address);
  cpu_->req_follow.write(request.follows);
  overlap_->req_whole_line.write(request.whole_line);
  overlap_->req_prot.write(request.is_fetch ? axi::kInstruction : 0);
  if (request.op == Op::kWrite) {
    cpu_->req_wdata.write(request.data);
    cpu_->req_wstrb.write(request.strobes);
  }
}

}  // namespace dicecache
