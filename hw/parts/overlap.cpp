#include "hw/parts/overlap.hpp"

#include <utility>

namespace dicecache {

Overlap::Overlap(const Ports& ports, DataArray& data, const ControllerConfig& config,
                 const OverlapConfig& overlap)
    : ports_(ports),
      data_(&data),
      config_(config),
      most_jobs_(overlap.actual_queue_depth() + 1),
      refills_(*ports.memory, *ports.pins, config, overlap.mshrs),
      writes_(*ports.memory, *ports.pins, config, overlap.actual_write_slots()),
      bad_words_(config.cache.lines() * config.words_per_line()) {}

void Overlap::reset() {
  refills_.reset();
  writes_.reset();
  jobs_.clear();
  copied_.reset();
  words_copied_ = 0;
  has_started_ = has_lost_ = is_responding_ = false;
}

// Every choice is made from the state before the edge, as the hardware's are.
void Overlap::tick() {
  is_responding_ = is_responding_ && !ports_.cpu->rsp_ready.read();
  std::optional<WriteBuffer::Beat> beat = std::exchange(copied_, std::nullopt);
  bool installs = false;
  if (!jobs_.empty()) {
    const Job& job = jobs_.front();
    installs = can_install(job);
    if (installs) {
      has_started_ = true;
      installed_set_ = job.set;
      installed_way_ = job.way;
    } else if (!is_responding_ && !is_held_up(job, beat.has_value())) {
      // The array's output register holds a waiting response, so nothing may start behind it.
      job.evicts ? copy_out(job) : answer(job, beat);
    }
  }
  install_word();
  has_lost_ = has_lost_ || writes_.has_lost();
  refills_.tick(installs);
  writes_.tick(beat);
}

bool Overlap::is_idle() const {
  return !is_responding_ && !copied_ && !writes_.has_lost() && !refills_.is_handing_on() &&
         (jobs_.empty() || (!can_install(jobs_.front()) && is_held_up(jobs_.front(), false)));
}

Overlap::Room Overlap::settle(std::uint64_t address) {
  ports_.cpu->rsp_valid.write(is_responding_);
  ports_.pins->memory_idle.write(refills_.is_idle() && writes_.is_idle());
  // AXI does not order a read after a write, so a line is not fetched until its writes are
  // answered.
  return {.job = jobs_.size() < most_jobs_,
          .write = writes_.has_room(),
          .refill = refills_.has_room() && !writes_.holds_line_of(address)};
}

std::vector<bool>::reference Overlap::is_bad(std::uint32_t set, unsigned way, unsigned word) {
  return bad_words_[(((std::size_t{set} * config_.cache.ways) + way) * config_.words_per_line()) +
                    word];
}

bool Overlap::can_install(const Job& job) const {
  return job.fills && !has_started_ && !refills_.is_installing();
}

bool Overlap::is_held_up(const Job& job, bool is_copying) const {
  if (job.evicts) {
    return refills_.is_installing();
  }
  const bool awaits_word = (job.fills && !has_started_) ||
                           (refills_.is_installing() && job.set == installed_set_ &&
                            job.way == installed_way_ && job.word >= refills_.installed());
  return ((job.reads || job.stores) && awaits_word) || (job.stores && refills_.word() != nullptr) ||
         ((job.sends || job.drains) && is_copying) || (job.drains && !writes_.is_drained());
}

void Overlap::copy_out(const Job& job) {
  const unsigned word = words_copied_++;
  copied_ = {.data = data_->line(job.set, job.way)[word],
             .strobes = is_bad(job.set, job.way, word) ? 0 : config_.all_strobes(),
             .is_last = words_copied_ == config_.words_per_line()};
  if (copied_->is_last) {
    finish_job();
  }
}

void Overlap::answer(const Job& job, std::optional<WriteBuffer::Beat>& beat) {
  std::uint64_t& word = data_->line(job.set, job.way)[job.word];
  auto bad = is_bad(job.set, job.way, job.word);
  if (job.reads) {
    ports_.cpu->rsp_rdata.write(word);
  }
  if (job.stores) {
    word = merge_bytes(word, job.data, job.strobes);
    bad = bad && job.strobes != config_.all_strobes();
  }
  if (job.sends) {
    beat = {.data = job.data, .strobes = job.strobes, .is_last = true};
  }
  // A store of part of a bad word fails, unless memory gets it too.
  const bool meets_bad_word = (job.reads || (job.stores && !job.sends)) && bad;
  const bool tells_of_loss = job.drains && std::exchange(has_lost_, false);
  ports_.cpu->rsp_error.write(job.error || meets_bad_word || tells_of_loss);
  ports_.cpu->rsp_hit.write(job.hit);
  ports_.cpu->rsp_way.write(job.way);
  is_responding_ = true;
  finish_job();
}

void Overlap::install_word() {
  if (const Refills::Word* word = refills_.word()) {
    data_->line(installed_set_, installed_way_)[refills_.installed()] = word->data;
    is_bad(installed_set_, installed_way_, refills_.installed()) = word->failed;
  }
}

void Overlap::finish_job() {
  jobs_.pop_front();
  has_started_ = false;
  words_copied_ = 0;
}

}  // namespace dicecache
