#include "hw/cache_controller.hpp"

#include "hw/policy/registry.hpp"

namespace dicecache {
namespace {

ControllerConfig validated(const ControllerConfig& config, const OverlapConfig& overlapping) {
  config.validate();
  overlapping.validate();
  return config;
}

void increase(Out<std::uint64_t>& counter, std::uint64_t by = 1) {
  counter.write(counter.read() + by);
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
                   make_policy(config.policy, config.cache, config.rng), config.rng) {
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

// req_ready is the only output that depends on an input within the cycle. Sharing the clocked
// process with it saves a delta cycle on every hit.
void CacheController::react() {
  if (control.clk.posedge()) {
    tick();
  }
  cpu.req_ready.write(state_ == State::kRun &&
                      (!request_.valid || (is_pipelined() && can_respond())));
}

void CacheController::tick() {
  // These are one-cycle pulses; a later write in this cycle wins.
  unit_.hit.write(false);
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
    overlap_->reset();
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

void CacheController::step() {
  switch (state_) {
    case State::kClear:
      clear_next_set();
      break;
    case State::kSettle:
      if (unit_.ready.read()) {
        state_ = request_.valid ? State::kRespond : State::kRun;
      }
      break;
    case State::kRun:
      if (request_.valid && can_run()) {
        run();
      }
      break;
    case State::kChoose:
      choose();
      break;
    case State::kScan:
      leaving_ = config_.cache.all_ways();
      state_ = State::kGather;
      break;
    case State::kGather:
      unwritten_ = leaving_ & tags_.dirty(set_);
      state_ = State::kDrain;
      break;
    case State::kDrain:
      drain();
      break;
    case State::kWriteBack:
      finish_write_back();
      break;
    case State::kRefill:
      finish_refill();
      break;
    case State::kWriteThrough:
      finish_write_through();
      break;
    case State::kInstall:
      install();
      break;
    case State::kReplay:
      request_.replayed = true;
      look_up();
      state_ = State::kRun;
      break;
    case State::kRespond:
      if (can_respond()) {
        respond();
        state_ = State::kRun;
      }
      break;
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
  unit_.hit.write(true);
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

void CacheController::start_miss() {
  const std::uint64_t line = config_.cache.line_address(request_.address);
  if (!overlap_) {
    reader_.start(line);
  } else if (needs_refill()) {
    overlap_->refills().start(line, request_.prot);
  }
  unit_.miss.write(true);
  unit_.set.write(set_);
  unit_.miss_tag.write(config_.cache.tag_of(request_.address));
  unit_pc_.write(request_.program_counter);
  unit_.valid_ways.write(tags_.valid(set_));
  for (unsigned way = 0; way < config_.cache.ways; ++way) {
    way_tags_[way].write(tags_.tags(set_)[way]);
  }
  state_ = State::kChoose;
}

void CacheController::start_write_through() {
  writer_.start(config_.word_address(request_.address), &request_.data, 1, request_.strobes);
  state_ = State::kWriteThrough;
}

void CacheController::start_clear() {
  unit_.clear.write(true);
  set_ = 0;
  state_ = State::kClear;
}

void CacheController::clear_next_set() {
  tags_.invalidate(set_, config_.cache.all_ways());
  if (++set_ == config_.cache.sets) {
    state_ = State::kSettle;
  }
}

void CacheController::choose() {
  if (unit_.victim_valid.read()) {
    way_ = unit_.victim_way.read();
    leaving_ = evicted_ways(policy().traits().flushes_set, tags_.valid(set_), way_);
    state_ = State::kGather;
  }
}

void CacheController::drain() {
  if (unwritten_ != 0 && !request_.failed) {
    start_write_back();
  } else if (is_access(request_.op) && overlap_) {
    commit_fill();
  } else if (is_access(request_.op)) {
    state_ = State::kRefill;
  } else if (request_.op == Op::kWriteBackAll && !request_.failed &&
             set_ + 1 < config_.cache.sets) {
    ++set_;
    state_ = State::kScan;
  } else {
    state_ = State::kRespond;
  }
}

void CacheController::start_write_back() {
  const unsigned way = lowest_one(unwritten_);
  const std::uint64_t address = config_.cache.line_address(tags_.tags(set_)[way], set_);
  if (!overlap_) {
    writer_.start(address, data_.line(set_, way), config_.words_per_line(), config_.all_strobes());
    state_ = State::kWriteBack;
  } else if (room_.job && room_.write) {
    // A write-back is privileged data, since it may hold what any requester wrote.
    overlap_->writes().reserve({.address = address,
                                .beats = config_.words_per_line(),
                                .prot = (request_.prot & axi::kNonSecure) | axi::kPrivileged});
    overlap_->add({.set = set_, .way = way, .evicts = true});
    unwritten_ &= ~bit(way);
    tags_.make_clean(set_, bit(way));
    increase(control.writebacks);
  }
}

// A line whose write-back failed stays dirty, so its data is not lost.
void CacheController::finish_write_back() {
  const WayMask written = bit(lowest_one(unwritten_));
  unwritten_ &= ~written;
  request_.failed = writer_.failed();
  if (!request_.failed) {
    tags_.make_clean(set_, written);
    increase(control.writebacks);
  }
  state_ = State::kDrain;
}

void CacheController::finish_refill() {
  request_.failed = request_.failed || reader_.failed();
  if (!request_.failed && needs_write_through()) {
    start_write_through();
  } else {
    proceed_after_memory();
  }
}

void CacheController::finish_write_through() {
  request_.failed = writer_.failed();
  proceed_after_memory();
}

// The arrays change only now, so an error anywhere before leaves the cache as it was.
void CacheController::proceed_after_memory() {
  if (request_.failed) {
    unit_.cancel.write(is_allocating());
    state_ = State::kRespond;
  } else if (is_allocating()) {
    word_ = 0;
    state_ = State::kInstall;
  } else {
    state_ = request_.missed ? State::kRespond : State::kReplay;
  }
}

void CacheController::install() {
  data_.line(set_, way_)[word_] = reader_.word(word_);
  if (++word_ == config_.words_per_line()) {
    commit_fill();
  }
}

void CacheController::commit_fill() {
  tags_.invalidate(set_, leaving_);
  tags_.fill(set_, way_, config_.cache.tag_of(request_.address));
  increase(control.evictions, count_ones(leaving_));
  unit_.commit.write(true);
  state_ = State::kReplay;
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
