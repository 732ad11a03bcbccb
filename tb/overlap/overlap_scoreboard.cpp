#include "tb/overlap/overlap_scoreboard.hpp"

#include <algorithm>
#include <utility>

namespace dicecache {

OverlapScoreboard::OverlapScoreboard(const ControllerConfig& config, const OverlapConfig& overlap,
                                     bool flushes_set, Surroundings around)
    : config_(config),
      around_(std::move(around)),
      flat_(config.word_bytes()),
      resident_(config.cache, flushes_set),
      write_slots_(overlap.actual_write_slots()),
      most_words_(2 * (config.cache.lines() + overlap.actual_queue_depth() + write_slots_ + 4) *
                  config.words_per_line()) {}

void OverlapScoreboard::observe_bus() {
  const AxiWires& bus = around_.wires->memory;
  const OverlapWires& pins = around_.wires->overlap;
  if (bus.arvalid.read() && bus.arready.read()) {
    by_id_.at(pins.arid.read()) =
        unclaimed_.emplace_back(std::make_shared<Refill>(Refill{.line = bus.araddr.read()}));
  }
  if (bus.rvalid.read() && bus.rready.read()) {
    by_id_.at(pins.rid.read())->bad.push_back(axi::is_error(bus.rresp.read()));
  }
  if (std::exchange(just_lost_, std::nullopt) !=
      (pins.write_lost.read() ? std::optional(pins.lost_addr.read()) : std::nullopt)) {
    throw CheckFailure("write_lost and lost_addr do not show what memory refused");
  }
  if (bus.bvalid.read() && bus.bready.read()) {
    if (axi::is_error(bus.bresp.read())) {
      just_lost_ = unanswered_.front();
      has_lost_ = true;
      stale_lines_.insert(config_.cache.line_address(unanswered_.front()));
    }
    unanswered_.pop_front();
  }
  if (bus.awvalid.read() && bus.awready.read()) {
    unanswered_.push_back(bus.awaddr.read());
  }
}

AccessEvent OverlapScoreboard::check_access(const CpuRequest& request,
                                            const CpuResponse& response) {
  AccessEvent event = resident_.check_claim(request, response);
  resident_.follow(event, response.way, [&](unsigned way) {
    if (way == response.way) {
      event.victim_dirty = has_bit(resident_.lines().dirty(event.set), way);
    }
    clean(event.set, bit(way));
    by_line_.erase(resident_.address_in(event.set, way));
  });
  const bool sends = event.is_write && (config_.cache.write_through || !event.way);
  if (!event.hit && event.way && !request.whole_line) {
    take_refill(event.line_address, sends);
  }
  if (sends) {
    note_write(event.line_address);
  } else if (event.is_write) {
    resident_.lines().make_dirty(event.set, bit(response.way));
  }
  check_error(request, response, meets_bad_word(request, sends));

  const std::uint64_t word = config_.word_address(request.address);
  if (!response.error && !event.is_write) {
    check_read(word, response.data, flat_.read(word));
  } else if (!response.error) {
    flat_.write(word, merge_bytes(flat_.read(word), request.data, request.strobes));
    if (flat_.changed().size() > most_words_) {
      forget_settled_words();
    }
  }
  return event;
}

void OverlapScoreboard::take_refill(std::uint64_t line, bool sends) {
  if (unclaimed_.empty() || unclaimed_.front()->line != line) {
    throw CheckFailure(fmt::format("the miss on {:#x} was answered without its refill", line));
  }
  by_line_[line] = std::move(unclaimed_.front());
  unclaimed_.pop_front();
  // A write that goes through can fail before its own response is taken, so its line stays stale.
  if (sends ? stale_lines_.contains(line) : stale_lines_.erase(line) != 0) {
    for (std::uint64_t word = 0; word < config_.words_per_line(); ++word) {
      const std::uint64_t address = line + (word * config_.word_bytes());
      flat_.write(address, around_.memory->read(address));
    }
  }
}

bool OverlapScoreboard::meets_bad_word(const CpuRequest& request, bool sends) {
  const auto found = by_line_.find(config_.cache.line_address(request.address));
  if (found == by_line_.end()) {
    return false;
  }
  std::vector<bool>& bad = found->second->bad;
  const unsigned word = config_.word_in_line(request.address);
  if (word >= bad.size()) {
    throw CheckFailure(fmt::format("{:#x} was answered before its word came", request.address));
  }
  if (request.op == Op::kWrite && request.strobes == config_.all_strobes()) {
    bad[word] = false;
  }
  return bad[word] && !sends;
}

void OverlapScoreboard::note_write(std::uint64_t line) {
  latest_writes_.push_back(line);
  if (latest_writes_.size() > write_slots_) {
    latest_writes_.pop_front();
  }
}

void OverlapScoreboard::clean(std::uint32_t set, WayMask ways) {
  for (WayMask left = ways & resident_.lines().dirty(set); left != 0; left &= left - 1) {
    note_write(resident_.address_in(set, lowest_one(left)));
  }
  resident_.lines().make_clean(set, ways);
}

void OverlapScoreboard::drop(std::uint32_t set, WayMask ways) {
  for (WayMask left = ways & resident_.lines().valid(set); left != 0; left &= left - 1) {
    const std::uint64_t line = resident_.address_in(set, lowest_one(left));
    by_line_.erase(line);
    if (has_bit(resident_.lines().dirty(set), lowest_one(left))) {
      stale_lines_.insert(line);
    }
  }
  resident_.lines().invalidate(set, ways);
}

void OverlapScoreboard::check_maintenance(const CpuRequest& request, const CpuResponse& response) {
  const CacheConfig& cache = config_.cache;
  const bool writes_back = request.op == Op::kWriteBack || request.op == Op::kWriteBackAll;
  const auto apply = writes_back ? &OverlapScoreboard::clean : &OverlapScoreboard::drop;
  check_error(request, response, writes_back && std::exchange(has_lost_, false));
  if (request.op == Op::kWriteBack || request.op == Op::kInvalidate) {
    (this->*apply)(cache.set_of(request.address), resident_.holder(request.address));
  } else {
    for (std::uint32_t set = 0; set < cache.sets; ++set) {
      (this->*apply)(set, cache.all_ways());
    }
  }
  if (request.op == Op::kWriteBack) {
    for (std::uint64_t word = 0; word < config_.words_per_line(); ++word) {
      check_word_in_memory(cache.line_address(request.address) + (word * config_.word_bytes()));
    }
  } else if (request.op == Op::kWriteBackAll) {
    for (const SparseMemory::Words* words : {&flat_.changed(), &around_.memory->changed()}) {
      for (const auto& [address, value] : *words) {
        check_word_in_memory(address);
      }
    }
  }
}

void OverlapScoreboard::reset() {
  for (std::uint32_t set = 0; set < config_.cache.sets; ++set) {
    resident_.lines().invalidate(set, config_.cache.all_ways());
  }
  flat_ = *around_.memory;
  unclaimed_.clear();
  by_line_.clear();
  unanswered_.clear();
  just_lost_.reset();
  has_lost_ = false;
  stale_lines_.clear();
}

void OverlapScoreboard::check_word_in_memory(std::uint64_t address) const {
  if (!stale_lines_.contains(config_.cache.line_address(address))) {
    check_memory(address, around_.memory->read(address), flat_.read(address));
  }
}

// As Scoreboard's, but a line must also have nothing on its way to or from memory.
void OverlapScoreboard::forget_settled_words() {
  std::vector<std::uint64_t> settled;
  for (const auto& [address, value] : flat_.changed()) {
    const std::uint64_t line = config_.cache.line_address(address);
    if (resident_.holder(line) == 0 && std::ranges::count(latest_writes_, line) == 0 &&
        !around_.is_awaited(line)) {
      check_word_in_memory(address);
      settled.push_back(address);
    }
  }
  for (const std::uint64_t address : settled) {
    flat_.restore(address);
    around_.memory->restore(address);
    stale_lines_.erase(config_.cache.line_address(address));
  }
}

}  // namespace dicecache
