#include "tb/overlap/overlapping_memory.hpp"

#include <algorithm>

namespace dicecache {

OverlappingMemory::OverlappingMemory(ControllerWires& wires, SparseMemory& contents,
                                     unsigned word_bytes, unsigned latency,
                                     const Disturbances& disturbances)
    : bus_(&wires.memory),
      ids_(&wires.overlap),
      contents_(&contents),
      word_bytes_(word_bytes),
      latency_(std::max(latency, 1U)),
      disturbances_(disturbances),
      chance_(disturbances.seed, 1),
      is_serial_(disturbances.stall_percent != 0 && disturbances.reorder_percent == 0 &&
                 chance_.one_in(3)) {}

void OverlappingMemory::reset() {
  reads_.clear();
  writes_.clear();
  beats_.clear();
  whole_writes_ = their_beats_ = 0;
  for (Wire<bool>* pin :
       {&bus_->rvalid, &bus_->bvalid, &bus_->arready, &bus_->awready, &bus_->wready}) {
    pin->write(false);
  }
}

void OverlappingMemory::tick() {
  ++now_;
  if (bus_->arvalid.read() && bus_->arready.read()) {
    accept_read();
  }
  if (!bus_->rvalid.read() || bus_->rready.read()) {
    offer_read_beat();
  }
  accept_write();
  if (!bus_->bvalid.read() || bus_->bready.read()) {
    answer_write();
  }
  const bool is_free = !is_serial_ || (reads_.empty() && writes_.empty());
  const bool takes_read = is_free && !stalls();
  bus_->arready.write(takes_read);
  bus_->awready.write(is_free && !(is_serial_ && takes_read) && !stalls());
  bus_->wready.write((!is_serial_ || whole_writes_ < writes_.size()) && !stalls());
}

std::uint64_t OverlappingMemory::idle_cycles() const {
  // Stalls and the mixing of reads are drawn anew in every cycle. The readies rise after a reset.
  if (bus_->any_valid() || disturbances_.stall_percent != 0 || mixes_reads() ||
      !bus_->arready.read()) {
    return 0;
  }
  const auto until = [&](std::uint64_t due) { return due > now_ ? due - now_ - 1 : 0; };
  return std::min(reads_.empty() ? kIdleForever : until(reads_.front().due),
                  whole_writes_ == 0 ? kIdleForever : until(writes_.front().due));
}

std::uint64_t OverlappingMemory::due_time() {
  const bool is_late = chance_.percent(disturbances_.reorder_percent);
  return now_ + latency_ - 1 + (is_late ? chance_.next() % longest_delay(latency_) : 0);
}

std::uint32_t OverlappingMemory::error_response() {
  return chance_.one_in(2) ? axi::kSlaveError : axi::kDecodeError;
}

void OverlappingMemory::accept_read() {
  Read read{.id = ids_->arid.read(),
            .address = bus_->araddr.read(),
            .beats = bus_->arlen.read() + 1,
            .due = due_time()};
  if (chance_.percent(disturbances_.error_percent)) {
    read.failing_beat = 1 + static_cast<unsigned>(chance_.next() % read.beats);
  }
  if (chance_.one_in(2)) {
    for (std::uint64_t word = 0; word < read.beats; ++word) {
      read.words.push_back(contents_->read(read.address + (word * word_bytes_)));
    }
  }
  reads_.push_back(std::move(read));
}

void OverlappingMemory::offer_read_beat() {
  const bool mixes = mixes_reads();
  auto read =
      reads_.begin() + static_cast<std::ptrdiff_t>(mixes ? chance_.next() % reads_.size() : 0);
  if (mixes && read->due > now_) {
    read = std::ranges::min_element(reads_, {}, &Read::due);
  }
  const bool offers = read != reads_.end() && read->due <= now_ && !stalls();
  bus_->rvalid.write(offers);
  if (!offers) {
    return;
  }
  const std::uint64_t beat = read->beats_given++;
  const bool fails = read->beats_given == read->failing_beat;
  const std::uint64_t word = read->words.empty()
                                 ? contents_->read(read->address + (beat * word_bytes_))
                                 : read->words[beat];
  ids_->rid.write(read->id);
  bus_->rdata.write(fails ? 0 : word);
  bus_->rresp.write(fails ? error_response() : axi::kOkay);
  bus_->rlast.write(read->beats_given == read->beats);
  if (read->beats_given == read->beats) {
    reads_.erase(read);
  }
}

void OverlappingMemory::accept_write() {
  if (bus_->awvalid.read() && bus_->awready.read()) {
    writes_.push_back({.address = bus_->awaddr.read(), .beats = bus_->awlen.read() + 1});
  }
  if (bus_->wvalid.read() && bus_->wready.read()) {
    beats_.push_back({bus_->wdata.read(), bus_->wstrb.read()});
  }
  while (whole_writes_ < writes_.size() &&
         their_beats_ + writes_[whole_writes_].beats <= beats_.size()) {
    their_beats_ += writes_[whole_writes_].beats;
    writes_[whole_writes_++].due = due_time();
  }
}

void OverlappingMemory::answer_write() {
  const bool answers = whole_writes_ != 0 && writes_.front().due <= now_ && !stalls();
  bus_->bvalid.write(answers);
  if (!answers) {
    return;
  }
  const bool fails = chance_.percent(disturbances_.error_percent);
  bus_->bresp.write(fails ? error_response() : axi::kOkay);
  const Write& write = writes_.front();
  for (std::uint64_t word = 0; word < write.beats; ++word, beats_.pop_front()) {
    const std::uint64_t address = write.address + (word * word_bytes_);
    if (!fails) {
      contents_->write(address, merge_bytes(contents_->read(address), beats_.front().data,
                                            beats_.front().strobes));
    }
  }
  their_beats_ -= write.beats;
  --whole_writes_;
  writes_.pop_front();
}

}  // namespace dicecache
