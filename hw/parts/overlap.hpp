#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "hw/cpu_pins.hpp"
#include "hw/overlap_config.hpp"
#include "hw/parts/data_array.hpp"
#include "hw/parts/refills.hpp"
#include "hw/parts/write_buffer.hpp"

namespace dicecache {

/// What lets misses overlap. The controller settles each request's tags and policy state at once,
/// starts its refill, and leaves the rest as a job. Jobs are done in order, so none can overtake
/// another's data. Beside them a refill is copied into the array, a word at a time as they arrive.
class Overlap {
 public:
  /// What is left to do for a request.
  struct Job {
    std::uint32_t set = 0;
    unsigned way = 0;
    unsigned word = 0;
    std::uint64_t data = 0;
    std::uint32_t strobes = 0;
    /// Copy the line out to memory, and give no response.
    bool evicts = false;
    /// First start to install the oldest refill in the line.
    bool fills = false;
    bool reads = false;
    bool stores = false;
    /// Send the word to memory.
    bool sends = false;
    /// Wait until memory has answered all earlier writes.
    bool drains = false;
    bool hit = false;
    bool error = false;
  };

  /// What it can take at the coming edge.
  struct Room {
    bool job = false;
    bool write = false;
    bool refill = false;
  };

  struct Ports {
    CpuTargetPorts* cpu;
    AxiMasterPorts* memory;
    OverlapPorts* pins;
  };

  Overlap(const Ports& ports, DataArray& data, const ControllerConfig& config,
          const OverlapConfig& overlap);

  void reset();

  /// Call at each rising edge, before anything is added.
  void tick();

  /// Whether tick() changes nothing while no channel of the memory bus is valid.
  bool is_idle() const;

  Refills& refills() { return refills_; }
  WriteBuffer& writes() { return writes_; }
  void add(const Job& job) { jobs_.push_back(job); }

  /// Call at each rising edge, last, with the address of the request that is to be looked up.
  Room settle(std::uint64_t address);

 private:
  std::vector<bool>::reference is_bad(std::uint32_t set, unsigned way, unsigned word);
  bool can_install(const Job& job) const;
  bool is_held_up(const Job& job, bool is_copying) const;
  void copy_out(const Job& job);
  void answer(const Job& job, std::optional<WriteBuffer::Beat>& beat);
  void install_word();
  void finish_job();

  Ports ports_;
  DataArray* data_;
  ControllerConfig config_;
  std::size_t most_jobs_;
  Refills refills_;
  WriteBuffer writes_;
  std::deque<Job> jobs_;
  /// For each word of the array, whether memory failed to give it.
  std::vector<bool> bad_words_;

  std::uint32_t installed_set_ = 0;
  unsigned installed_way_ = 0;
  /// The oldest job's refill is being installed, or has been.
  bool has_started_ = false;
  unsigned words_copied_ = 0;
  /// The victim's word that was read in the last cycle.
  std::optional<WriteBuffer::Beat> copied_;
  /// A write was lost since the last job that drains.
  bool has_lost_ = false;
  bool is_responding_ = false;
};

}  // namespace dicecache
