#include "hw/cache_controller.hpp"

#include <utility>

#include "hw/policy/registry.hpp"

namespace dicecache {
namespace {

ControllerConfig validated(const ControllerConfig& config, const OverlapConfig& overlapping) {
  config.validate();
  overlapping.validate();
  return config;
}

}  // namespace

CacheController::CacheController(const sc_core::sc_module_name& name,
                                 const ControllerConfig& config, const OverlapConfig& overlapping)
    : sc_module(name),
      config_(validated(config, overlapping)),
      tags_(config.cache),
      data_(config),
      reader_(memory, config),
      writer_(memory, config),
      needs_ids_(overlapping.mshrs > 1),
      way_tags_("way_tags", config.cache.ways),
      replacement_("replacement", config.cache.sets,
                   make_policy(config.policy, config.cache, config.rng), config.rng,
                   ReplacementUnit::TickedByOwner{}) {
  if (uses_same_cycle_unit(policy().traits(), config.rng)) {
    replacement_.choose_in_one_cycle(config.rng);
  }
  if (overlapping.overlaps()) {
    overlap_ = std::make_unique<Overlap>(Overlap::Ports{&cpu, &memory, &overlap}, data_, config,
                                         overlapping);
  }
  replacement_.clk(control.clk);
  replacement_.rst_n(control.rst_n);
  replacement_.seed(control.seed);
  replacement_.seed_load(control.seed_load);
  replacement_.random_bits(control.random_bits);
  replacement_.draw_done(control.draw_done);
  replacement_.draw_range(control.draw_range);
  replacement_.way_tags.bind(way_tags_);
  bind_pins(replacement_.cache, unit_);
  replacement_.hit_tag(hit_tag_);
  replacement_.prediction.req_pc(unit_pc_);
  replacement_.prediction.guard_alarm(prediction.guard_alarm);
  replacement_.prediction.guard_fallback(prediction.guard_fallback);
  replacement_.prediction.guard_proved(prediction.guard_proved);

  SC_METHOD(react);
  sensitive << control.clk.pos() << cpu.rsp_ready;
  dont_initialize();
}

void CacheController::end_of_elaboration() {
  warn_if_unbound(prediction, policy());
  if (needs_ids_ && (overlap.arid.size() == 0 || overlap.rid.size() == 0)) {
    SC_REPORT_ERROR("dicecache/overlap",
                    "with more than one MSHR, bind overlap.arid and overlap.rid");
  }
}

void CacheController::trace_inside(sc_core::sc_trace_file* file, const std::string& prefix) const {
  trace_pins(file, unit_, prefix + "replacement.");
}

std::uint64_t* CacheController::line_data(std::uint64_t address) const {
  const std::uint32_t set = config_.cache.set_of(address);
  WayMask match = tags_.match(set, config_.cache.tag_of(address));
  // The victim keeps its tag while the new line is copied over it.
  if (state_ == State::kInstall && set == set_) {
    match &= ~bit(way_);
  }
  return match != 0 ? data_.line(set, lowest_one(match)) : nullptr;
}

[[gnu::flatten]] std::uint64_t CacheController::idle_cycles() const {
  const bool is_idle = is_stalled() && !responding_ &&
                       !(cpu.req_valid.read() && cpu.req_ready.read()) && !memory.any_valid() &&
                       (!overlap_ || overlap_->is_idle());
  return is_idle ? replacement_.idle_cycles() : 0;
}

// req_ready is the only output that depends on an input within the cycle. Sharing the clocked
// process with it saves a delta cycle on every hit. It is flattened because the compiler's own
// limits leave a call around each access to a port.
[[gnu::flatten]] void CacheController::react() {
  if (control.clk.posedge()) {
    replacement_.tick();
    tick();
    // Written once, since lowering it and raising it again would cost an update on every hit.
    unit_.hit.write(std::exchange(reports_hit_, false));
  }
  cpu.req_ready.write(state_ == State::kRun &&
                      (!request_.valid || (is_pipelined() && can_respond())));
}

void CacheController::tick() {
  // These are one-cycle pulses; a later write in this cycle wins.
  if (state_ != State::kRun) {
    unit_.miss.write(false);
    unit_.clear.write(false);
    unit_.commit.write(false);
    unit_.cancel.write(false);
  }
  if (!control.rst_n.read()) {
    reset();
    return;
  }
  responding_ = responding_ && !cpu.rsp_ready.read();
  // The state machine sees the bus as it was before this edge, as it would see a register.
  const bool stalled = awaits_memory();
  if (overlap_) {
    overlap_->tick();
  } else {
    reader_.tick();
    writer_.tick();
  }
  if (!stalled) {
    step();
  }
  if (cpu.req_valid.read() && cpu.req_ready.read()) {
    accept_request();
  }
  if (overlap_) {
    room_ = overlap_->settle(request_.address);
  } else {
    cpu.rsp_valid.write(responding_);
  }
}

void CacheController::reset() {
  state_ = State::kClear;
  set_ = 0;
  request_ = {};
  responding_ = false;
  cpu.rsp_valid.write(false);
  if (overlap_) {
    (*overlap_).reset();
    room_ = overlap_->settle(0);
  } else {
    reader_.reset();
    writer_.reset();
  }
  for (Out<std::uint64_t>* counter : {&control.hits, &control.read_misses, &control.write_misses,
                                      &control.evictions, &control.writebacks}) {
    counter->write(0);
  }
}

void CacheController::accept_request() {
  request_ = {};
  request_.valid = true;
  request_.op = static_cast<Op>(cpu.req_op.read() & 7U);
  request_.address = cpu.req_addr.read() & low_bits(config_.cache.address_bits);
  request_.follows = cpu.req_follow.read();
  request_.program_counter = prediction.req_pc.read();
  request_.goes_through = config_.cache.write_through;
  if (overlap_) {
    request_.prot = overlap.req_prot.read() & 7U;
    request_.goes_through = request_.goes_through || overlap.req_through.read();
    request_.replaces_line = request_.op == Op::kWrite && overlap.req_whole_line.read();
  }
  request_.set = config_.cache.set_of(request_.address);
  if (request_.op == Op::kWrite) {
    request_.data = cpu.req_wdata.read() & low_bits(8 * config_.word_bytes());
    request_.strobes = cpu.req_wstrb.read() & config_.all_strobes();
  }
  look_up();
}

void CacheController::look_up() {
  request_.match = tags_.match(request_.set, config_.cache.tag_of(request_.address));
}

bool CacheController::can_respond() const {
  if (!overlap_) {
    return !responding_ || cpu.rsp_ready.read();
  }
  const bool may_send =
      request_.op == Op::kWrite && (request_.goes_through || !config_.cache.write_allocate);
  return room_.job && (room_.write || !may_send);
}

// The data array's output register holds a waiting response, so nothing may start behind it.
bool CacheController::can_run() const {
  return can_respond() && (!overlap_ || !needs_refill() || room_.refill);
}

bool CacheController::is_pipelined() const {
  return (is_access(request_.op) && request_.match != 0 && !needs_write_through()) ||
         (overlap_ && request_.op == Op::kWrite && !allocates());
}

bool CacheController::needs_write_through() const {
  return !overlap_ && request_.op == Op::kWrite && request_.goes_through && !request_.replayed;
}

bool CacheController::allocates() const {
  return request_.op == Op::kRead || (request_.op == Op::kWrite && config_.cache.write_allocate);
}

bool CacheController::needs_refill() const {
  return request_.match == 0 && allocates() && !request_.replaces_line;
}

bool CacheController::is_allocating() const { return request_.missed && allocates(); }

void CacheController::run() {
  set_ = request_.set;
  switch (request_.op) {
    case Op::kRead:
    case Op::kWrite:
      run_access();
      break;
    case Op::kWriteBack:
      leaving_ = request_.match;
      state_ = State::kGather;
      break;
    case Op::kInvalidate:
      tags_.invalidate(set_, request_.match);
      state_ = State::kRespond;
      break;
    case Op::kWriteBackAll:
      set_ = 0;
      state_ = State::kScan;
      break;
    case Op::kInvalidateAll:
      start_clear();
      break;
    default:
      request_.failed = true;
      state_ = State::kRespond;
  }
}

void CacheController::run_access() {
  if (request_.match == 0) {
    request_.missed = true;
  } else {
    way_ = lowest_one(request_.match);
  }
  if (!request_.follows && !request_.replayed) {
    report_lookup();
  }
  if (is_pipelined()) {
    finish_hit();
  } else if (is_allocating()) {
    start_miss();
  } else {
    start_write_through();
  }
}

void CacheController::report_lookup() {
  if (request_.missed) {
    increase(request_.op == Op::kWrite ? control.write_misses : control.read_misses);
    return;
  }
  increase(control.hits);
  reports_hit_ = true;
  unit_.set.write(set_);
  unit_.hit_way.write(way_);
  hit_tag_.write(config_.cache.tag_of(request_.address));
  unit_pc_.write(request_.program_counter);
}

void CacheController::finish_hit() {
  if (request_.op == Op::kWrite && !request_.goes_through) {
    tags_.make_dirty(set_, request_.match);
  }
  if (!overlap_) {
    std::uint64_t& word = data_.line(set_, way_)[config_.word_in_line(request_.address)];
    if (request_.op == Op::kRead) {
      cpu.rsp_rdata.write(word);
    } else {
      word = merge_bytes(word, request_.data, request_.strobes);
    }
  }
  respond();
}

void CacheController::leave_as_job() {
  const bool in_cache = is_access(request_.op) && request_.match != 0;
  const bool is_write = request_.op == Op::kWrite;
  const bool sends = is_write && (request_.goes_through || !in_cache);
  if (sends) {
    overlap_->writes().reserve(
        {.address = config_.word_address(request_.address), .beats = 1, .prot = request_.prot});
  }
  overlap_->add({.set = request_.set,
                 .way = in_cache ? way_ : 0,
                 .word = config_.word_in_line(request_.address),
                 .data = request_.data,
                 .strobes = request_.strobes,
                 .fills = request_.replayed && !request_.replaces_line,
                 .reads = request_.op == Op::kRead,
                 .stores = is_write && in_cache,
                 .sends = sends,
                 .drains = request_.op == Op::kWriteBack || request_.op == Op::kWriteBackAll,
                 .hit = in_cache && !request_.missed,
                 .error = request_.failed});
}

void CacheController::respond() {
  request_.valid = false;
  if (overlap_) {
    leave_as_job();
    return;
  }
  const bool in_cache = is_access(request_.op) && request_.match != 0;
  responding_ = true;
  cpu.rsp_error.write(request_.failed);
  cpu.rsp_hit.write(in_cache && !request_.missed);
  cpu.rsp_way.write(in_cache ? way_ : 0);
}

}  // namespace dicecache
