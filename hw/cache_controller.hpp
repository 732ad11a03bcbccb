#pragma once

#include <cstdint>
#include <memory>

#include "hw/control_pins.hpp"
#include "hw/controller_config.hpp"
#include "hw/cpu_pins.hpp"
#include "hw/parts/axi_reader.hpp"
#include "hw/parts/axi_writer.hpp"
#include "hw/parts/data_array.hpp"
#include "hw/parts/overlap.hpp"
#include "hw/parts/tag_array.hpp"
#include "hw/prediction_pins.hpp"
#include "hw/replacement_unit.hpp"

namespace dicecache {

/// A set-associative cache. It takes one hit a cycle. Everything else leaves the pipeline for the
/// state machine, whose states allow for arrays that take a cycle to read. Without MSHRs that waits
/// for memory. With them it updates the tags at once, and leaves all that concerns data to Overlap.
class CacheController : public sc_core::sc_module {
 public:
  ControlPorts control;
  CpuTargetPorts cpu;
  AxiMasterPorts memory;
  PredictionPorts prediction;
  OverlapPorts overlap;

  /// Throws InputError if the configuration is not valid.
  CacheController(const sc_core::sc_module_name& name, const ControllerConfig& config,
                  const OverlapConfig& overlapping = {});

  const Policy& policy() const { return replacement_.policy(); }
  const ReplacementUnit& replacement_unit() const { return replacement_; }

  /// For a debugger: the words of the line that holds the address, or null. It takes no cycle.
  /// With MSHRs, the words are right only while no request is waiting and memory is idle.
  std::uint64_t* line_data(std::uint64_t address) const;
  std::uint64_t dirty_lines() const { return tags_.dirty_lines(); }

  /// Whether clock edges change nothing until there is a transfer on the memory bus.
  bool awaits_memory() const {
    return writer_.busy() || (reader_.busy() && state_ == State::kRefill);
  }

  /// How many of the coming rising edges change no signal, if its inputs stay as they are. Ask
  /// between edges, once signals have settled. Whoever makes the clock may leave out that many
  /// edges, or fewer, and call skip() in their place.
  std::uint64_t idle_cycles() const;
  void skip(std::uint64_t cycles) { replacement_.skip(cycles); }

  /// Adds the pins of the replacement unit to a waveform.
  void trace_inside(sc_core::sc_trace_file* file, const std::string& prefix) const;

 private:
  using SC_CURRENT_USER_MODULE = CacheController;

  enum class State : std::uint8_t {
    kClear,         // invalidate one set a cycle
    kSettle,        // wait for the replacement unit to clear too
    kRun,           // the hit pipeline
    kChoose,        // wait for the victim while the refill is under way
    kScan,          // read the next set, to write all of it back
    kGather,        // find the dirty ones among the ways to write back
    kDrain,         // start the next write-back, or move on
    kWriteBack,     // wait for its response
    kRefill,        // wait for the line
    kWriteThrough,  // wait for the response to a single word
    kInstall,       // copy the line in, a word a cycle
    kReplay,        // look the request up again; it now hits
    kRespond,       // answer a request that reads no data
  };

  struct Request {
    bool valid = false;
    Op op = Op::kRead;
    std::uint64_t address = 0;
    std::uint64_t data = 0;
    std::uint32_t strobes = 0;
    bool follows = false;
    std::uint64_t program_counter = 0;
    std::uint32_t prot = 0;
    bool goes_through = false;
    /// With those that follow it, it writes every byte of the line.
    bool replaces_line = false;
    std::uint32_t set = 0;
    /// The outcome of the tag comparison.
    WayMask match = 0;
    bool missed = false;
    /// Memory has been dealt with, and only the arrays are left.
    bool replayed = false;
    bool failed = false;
  };

  static void increase(Out<std::uint64_t>& counter, std::uint64_t by = 1) {
    counter.write(counter.read() + by);
  }

  // The clock edge and the hit pipeline, in cache_controller.cpp.
  void end_of_elaboration() override;
  void react();
  void tick();
  void reset();
  void accept_request();
  void look_up();
  bool can_respond() const;
  bool can_run() const;
  bool is_pipelined() const;
  bool allocates() const;
  bool needs_refill() const;
  bool needs_write_through() const;
  bool is_allocating() const;
  void run();
  void run_access();
  void report_lookup();
  void finish_hit();
  void respond();
  void leave_as_job();

  // The state machine, in controller_states.cpp.
  void step();
  bool is_stalled() const;
  void start_miss();
  void start_write_through();
  void start_clear();
  void clear_next_set();
  void choose();
  void drain();
  bool has_write_back() const;
  bool can_buffer_write_back() const;
  void start_write_back();
  void finish_write_back();
  void finish_refill();
  void finish_write_through();
  void proceed_after_memory();
  void install();
  void commit_fill();

  ControllerConfig config_;
  TagArray tags_;
  DataArray data_;
  AxiReader reader_;
  AxiWriter writer_;
  /// Null without MSHRs.
  std::unique_ptr<Overlap> overlap_;
  Overlap::Room room_;
  bool needs_ids_;
  ReplacementWires unit_;
  sc_core::sc_vector<Wire<std::uint64_t>> way_tags_;
  Wire<std::uint64_t> hit_tag_{"hit_tag"};
  Wire<std::uint64_t> unit_pc_{"unit_pc"};
  ReplacementUnit replacement_;

  State state_ = State::kClear;
  Request request_;
  bool responding_ = false;
  bool reports_hit_ = false;
  /// The set, way and word that the state machine works on.
  std::uint32_t set_ = 0;
  unsigned way_ = 0;
  unsigned word_ = 0;
  /// The ways being evicted or written back, and the dirty ones among them still to write.
  WayMask leaving_ = 0;
  WayMask unwritten_ = 0;
};

}  // namespace dicecache
