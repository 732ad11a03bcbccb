// The controller's state machine, which serves all that leaves the hit pipeline.

#include "hw/cache_controller.hpp"

namespace dicecache {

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

// Whether the coming edge leaves the state machine as it is.
bool CacheController::is_stalled() const {
  switch (state_) {
    case State::kRun:
      return !request_.valid || !can_run();
    case State::kChoose:
      return !unit_.victim_valid.read();
    case State::kDrain:
      return overlap_ && has_write_back() && !can_buffer_write_back();
    case State::kRespond:
      return !can_respond();
    default:
      return awaits_memory();
  }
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
  const std::uint64_t tag = config_.cache.tag_of(request_.address);
  unit_.miss_tag.write(tag);
  unit_pc_.write(request_.program_counter);
  unit_.valid_ways.write(tags_.valid(set_));
  for (unsigned way = 0; way < config_.cache.ways; ++way) {
    way_tags_[way].write(tags_.tags(set_)[way]);
  }
  if (replacement_.chooses_in_one_cycle()) {
    replacement_.answer({set_, tag, tags_.valid(set_), tags_.tags(set_), request_.program_counter});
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
  if (has_write_back()) {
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

bool CacheController::has_write_back() const { return unwritten_ != 0 && !request_.failed; }

bool CacheController::can_buffer_write_back() const { return room_.job && room_.write; }

void CacheController::start_write_back() {
  const unsigned way = lowest_one(unwritten_);
  const std::uint64_t address = config_.cache.line_address(tags_.tags(set_)[way], set_);
  if (!overlap_) {
    writer_.start(address, data_.line(set_, way), config_.words_per_line(), config_.all_strobes());
    state_ = State::kWriteBack;
  } else if (can_buffer_write_back()) {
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

}  // namespace dicecache
