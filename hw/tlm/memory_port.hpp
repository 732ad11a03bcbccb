#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <tlm>
#include <vector>

#include "hw/tlm/config.hpp"
#include "hw/tlm/turn.hpp"
#include "hw/tlm/words.hpp"

namespace dicecache::tlm_detail {

/// The program counter of the request that a transfer is made for, if that has one.
using Cause = std::optional<std::uint64_t>;

/// The initiator's half of the base protocol. Each transfer blocks its thread until the response;
/// several threads may have one under way.
class MemoryPort : private tlm::tlm_mm_interface {
 public:
  using Port = sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>;

  MemoryPort(Port& port, const TlmConfig& config);

  Status read_line(std::uint64_t address, std::uint64_t* words, const Cause& cause,
                   sc_core::sc_time& delay);
  Status write_line(std::uint64_t address, const std::uint64_t* words, sc_core::sc_time& delay);
  /// Sends byte enables only if the strobes have a gap, since many targets refuse them.
  Status write_word(std::uint64_t address, std::uint64_t data, std::uint32_t strobes,
                    const Cause& cause, sc_core::sc_time& delay);

  /// Sends a transaction in the cache's timing style.
  void transport(Payload& payload, sc_core::sc_time& delay);

  /// Returns the number of bytes that memory gave or took.
  unsigned debug(tlm::tlm_command command, std::uint64_t address, unsigned char* data,
                 unsigned bytes);

  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, const tlm::tlm_phase& phase,
                                     const sc_core::sc_time& delay);

 private:
  /// It owns its data, because a target may hold on to it after the response.
  struct OwnPayload : Payload {
    using Payload::Payload;
    std::vector<unsigned char> bytes;
    std::array<unsigned char, 8> enables{};
  };

  struct Release {
    void operator()(OwnPayload* payload) const { payload->release(); }
  };
  using Lease = std::unique_ptr<OwnPayload, Release>;

  /// When the phases of a non-blocking transaction take effect, once that is known.
  struct Flight {
    const Payload* payload = nullptr;
    std::optional<sc_core::sc_time> request_end{};
    std::optional<sc_core::sc_time> response{};
  };

  Lease lease(tlm::tlm_command command, std::uint64_t address, unsigned bytes,
              const Cause& cause = {});
  void free(Payload* payload) override;
  Status send(Payload& payload, sc_core::sc_time& delay);
  void run_phases(Payload& payload);
  void note_phase(Flight& flight, const tlm::tlm_phase& phase, const sc_core::sc_time& delay);
  void await(const std::optional<sc_core::sc_time>& time);

  Port* port_;
  unsigned line_bytes_;
  bool blocking_;
  std::vector<std::unique_ptr<OwnPayload>> payloads_;
  std::vector<OwnPayload*> spare_;
  std::vector<Flight*> flights_;
  Turn::Queue request_channel_;
  sc_core::sc_event phase_noted_;
};

}  // namespace dicecache::tlm_detail
