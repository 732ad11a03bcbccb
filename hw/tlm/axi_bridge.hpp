#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "hw/axi_pins.hpp"
#include "hw/tlm/debug_access.hpp"
#include "hw/tlm/memory_port.hpp"

namespace dicecache::tlm_detail {

/// The slave on the controller's AXI4 bus, which turns each burst into one transaction. It is
/// always ready, since the controller has at most one read and one write under way.
class AxiBridge : public sc_core::sc_module {
 public:
  /// Notifies `answered` when memory has answered.
  AxiBridge(const sc_core::sc_module_name& name, AxiWires& bus, const TlmConfig& config,
            MemoryPort& memory, DebugAccess& debug, sc_core::sc_event& answered);

  /// Call once after each rising edge, when the controller's outputs have settled.
  void observe();
  /// Call just before each rising edge. Memory's answers up to `cycle_start` go onto the bus.
  void drive(const sc_core::sc_time& cycle_start);

  /// Of the request that the controller has just taken. It takes no other behind one that needs
  /// memory.
  void set_request(const Cause& cause, std::optional<std::uint64_t> stored_word) {
    cause_ = cause;
    stored_word_ = stored_word;
  }

  /// Whether nothing can move on the bus until memory answers.
  bool quiet() const;

  /// The error since the last call, the refill's rather than a write's.
  Status take_error();

 private:
  using SC_CURRENT_USER_MODULE = AxiBridge;

  struct Burst {
    std::uint64_t address = 0;
    std::vector<std::uint64_t> words;
    unsigned beats_done = 0;
    sc_core::sc_event requested;
    /// From when the answer may go onto the bus.
    std::optional<sc_core::sc_time> answer_time;
    Status status = tlm::TLM_OK_RESPONSE;
  };

  void serve_reads();
  void serve_writes();
  template <class Send>
  void serve(Burst& burst, const Send& send);

  AxiWires* bus_;
  sc_core::sc_time period_;
  MemoryPort* memory_;
  DebugAccess* debug_;
  sc_core::sc_event* answered_;
  Cause cause_;
  std::optional<std::uint64_t> stored_word_;
  Burst read_;
  Burst write_;
  std::uint32_t strobes_ = 0;
};

}  // namespace dicecache::tlm_detail
