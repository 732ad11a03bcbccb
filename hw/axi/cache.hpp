#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "hw/axi/config.hpp"
#include "hw/axi/issuer.hpp"
#include "hw/axi/pins.hpp"
#include "hw/axi/walker.hpp"
#include "hw/cache_controller.hpp"

namespace dicecache {

/// A CacheController between an AXI4 subordinate port and an AXI4 manager port. It is the twin of
/// dc_axi_cache, cycle for cycle.
class AxiCache : public sc_core::sc_module {
 public:
  ControlPorts control;
  FullAxiSubordinatePorts s_axi{"s_axi"};
  FullAxiManagerPorts m_axi{"m_axi"};
  AxiSidePorts side;

  /// Throws InputError if the configuration is not valid.
  AxiCache(const sc_core::sc_module_name& name, const AxiCacheConfig& config);

  const Policy& policy() const { return cache_.policy(); }
  std::uint64_t dirty_lines() const { return cache_.dirty_lines(); }

 private:
  using SC_CURRENT_USER_MODULE = AxiCache;

  /// Whom a request's response is for.
  struct Asker {
    Op op = Op::kRead;
    std::uint32_t id = 0;
    bool is_last = false;
  };

  /// What a burst that is not cacheable has still to send, while it has the two ports.
  struct Passage {
    bool address = false;
    bool data = false;
  };

  void end_of_elaboration() override;

  void tick();
  void reset();
  bool is_quiet() const;
  bool has_room() const;
  void collect_response();
  void issue_request();
  void walk();
  void pass(bool was_quiet);
  void start_next(bool was_busy, bool was_maintaining);
  void accept_addresses();
  AxiBurst within_widths(AxiBurst burst) const;

  void drive();
  void drive_request();
  void drive_responses();
  void drive_write_data();
  void drive_addresses();
  void drive_side();
  AxiBurst own_burst(std::uint64_t address, std::uint32_t len, std::uint32_t prot) const;

  AxiCacheConfig config_;
  CacheController cache_;
  Named<CpuWires> cpu_{"cpu"};
  Named<AxiWires> memory_{"memory"};
  Named<OverlapWires> overlap_{"overlap"};
  Wire<std::uint64_t> program_counter_{"program_counter"};
  sc_core::sc_event ticked_;

  /// At most one read and one write, the older first.
  std::deque<AxiBurst> accepted_;
  std::optional<BurstWalker> walker_;
  WordIssuer issuer_;
  std::deque<Asker> askers_;
  /// An earlier word of the write that is being answered has failed.
  bool has_failed_ = false;
  std::optional<Passage> passage_;
};

}  // namespace dicecache
