#include "tb/scoreboard.hpp"

#include <fmt/format.h>

#include <vector>

#include "hw/policy/policy.hpp"

namespace dicecache {

Scoreboard::Scoreboard(const ControllerConfig& config, bool flushes_set, SparseMemory& memory)
    : config_(config),
      memory_(&memory),
      flat_(config.word_bytes()),
      resident_(config.cache, flushes_set),
      most_words_((2 * config.cache.lines() * config.words_per_line()) + 256) {}

AccessEvent Scoreboard::check_access(const CpuRequest& request, const CpuResponse& response) {
  const CacheConfig& cache = config_.cache;
  AccessEvent event = resident_.check_claim(request, response);
  if (response.error) {
    return event;
  }
  resident_.follow(event, response.way, [](unsigned /*way*/) {});

  const std::uint64_t word = config_.word_address(request.address);
  const std::uint64_t expected = flat_.read(word);
  if (event.is_write) {
    flat_.write(word, merge_bytes(expected, request.data, request.strobes));
    if (cache.write_through || !event.way) {
      check_word_in_memory(word);
    }
    if (flat_.changed().size() > most_words_) {
      forget_settled_words();
    }
  } else {
    check_read(word, response.data, expected);
  }
  return event;
}

void Scoreboard::check_maintenance(const CpuRequest& request, const CpuResponse& response) {
  if (response.error) {
    return;
  }
  if (request.op == Op::kWriteBack) {
    const std::uint64_t line = config_.cache.line_address(request.address);
    for (std::uint64_t word = 0; word < config_.words_per_line(); ++word) {
      check_word_in_memory(line + (word * config_.word_bytes()));
    }
  } else if (request.op == Op::kWriteBackAll) {
    check_all_in_memory();
  } else if (request.op == Op::kInvalidateAll) {
    drop_all_lines();
  } else if (const WayMask held = resident_.holder(request.address); held != 0) {
    drop_line(config_.cache.set_of(request.address), lowest_one(held));
  }
}

void Scoreboard::drop_all_lines() {
  for (std::uint32_t set = 0; set < config_.cache.sets; ++set) {
    while (resident_.lines().valid(set) != 0) {
      drop_line(set, lowest_one(resident_.lines().valid(set)));
    }
  }
}

void Scoreboard::abandon(const CpuRequest& request) {
  if (request.op == Op::kWrite) {
    const std::uint64_t word = config_.word_address(request.address);
    flat_.write(word, memory_->read(word));
  }
}

void Scoreboard::drop_line(std::uint32_t set, unsigned way) {
  const std::uint64_t line = resident_.address_in(set, way);
  for (std::uint64_t word = 0; word < config_.words_per_line(); ++word) {
    const std::uint64_t address = line + (word * config_.word_bytes());
    flat_.write(address, memory_->read(address));
  }
  resident_.lines().invalidate(set, bit(way));
}

void Scoreboard::check_word_in_memory(std::uint64_t address) const {
  check_memory(address, memory_->read(address), flat_.read(address));
}

void Scoreboard::check_all_in_memory() const {
  for (const SparseMemory::Words* words : {&flat_.changed(), &memory_->changed()}) {
    for (const auto& [address, value] : *words) {
      check_word_in_memory(address);
    }
  }
}

// A word that is out of the cache and right in memory has passed its check. Both copies return to
// their first value, which nobody can notice, so the bench does not grow with a trace's footprint.
void Scoreboard::forget_settled_words() {
  std::vector<std::uint64_t> settled;
  for (const auto& [address, value] : flat_.changed()) {
    if (resident_.holder(address) == 0) {
      check_word_in_memory(address);
      settled.push_back(address);
    }
  }
  for (const std::uint64_t address : settled) {
    flat_.restore(address);
    memory_->restore(address);
  }
}

}  // namespace dicecache
