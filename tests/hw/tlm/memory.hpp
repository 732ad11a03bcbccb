#pragma once

#include <tlm_utils/peq_with_get.h>
#include <tlm_utils/simple_target_socket.h>

#include <array>
#include <functional>
#include <unordered_map>
#include <utility>

#include "sim/core/chance.hpp"
#include "tests/hw/tlm/phase_checker.hpp"

namespace dicecache::test {

inline tlm::tlm_phase ignorable_phase() {
  TLM_DECLARE_EXTENDED_PHASE(ignorable);
  return ignorable;
}

/// Every byte starts with a value of its own.
class FlatMemory {
 public:
  unsigned char& operator[](std::uint64_t address) {
    return bytes_.try_emplace(address, static_cast<unsigned char>(scramble(address))).first->second;
  }

  /// A byte at a time, as the generic payload is defined.
  void apply(const Payload& p, unsigned char* data) {
    for (unsigned i = 0; i < p.get_data_length(); ++i) {
      const unsigned char* enables = p.get_byte_enable_ptr();
      if (enables == nullptr || enables[i % p.get_byte_enable_length()] == TLM_BYTE_ENABLED) {
        unsigned char& byte = (*this)[p.get_address() + (i % p.get_streaming_width())];
        p.is_write() ? byte = data[i] : data[i] = byte;
      }
    }
  }

 private:
  std::unordered_map<std::uint64_t, unsigned char> bytes_;
};

enum class MemoryKind : std::uint8_t {
  kSteady,    // blocking, with a fixed annotated latency
  kBlocking,  // waits or annotates at random
  kPhased,    // non-blocking, by every path that the base protocol allows, and out of order
};

/// A target with one kind of transport; the library's socket converts the other kind.
class Memory : public sc_core::sc_module {
 public:
  static constexpr std::uint64_t kLatency = 40;
  static constexpr tlm::tlm_response_status kRefusal = tlm::TLM_COMMAND_ERROR_RESPONSE;

  tlm_utils::simple_target_socket<Memory> socket{"socket"};
  FlatMemory contents;
  std::function<bool(const Payload&)> refuses = [](const Payload&) { return false; };
  /// What DMI is granted to, from address 0.
  std::array<unsigned char, 0x1000> direct{};
  /// Debug transport stops here.
  std::uint64_t debug_end = ~std::uint64_t{0};
  /// The library's conversion from b_transport takes none.
  bool sends_ignorable_phases = false;

  Memory(const sc_core::sc_module_name& name, MemoryKind kind) : sc_module(name), kind_(kind) {
    if (kind == MemoryKind::kPhased) {
      socket.register_nb_transport_fw(this, &Memory::nb_transport_fw);
    } else {
      socket.register_b_transport(this, &Memory::b_transport);
    }
    socket.register_transport_dbg(this, &Memory::transport_dbg);
    socket.register_get_direct_mem_ptr(this, &Memory::get_direct_mem_ptr);
    SC_THREAD(end_requests);
    SC_THREAD(respond);
  }

 private:
  using SC_CURRENT_USER_MODULE = Memory;

  sc_time some_time() { return ns(chance_.one_in(3) ? 0 : chance_.next() % 25) / 2; }

  void perform(Payload& payload) {
    const bool fails = refuses(payload);
    if (!fails) {
      contents.apply(payload, payload.get_data_ptr());
    }
    payload.set_dmi_allowed(true);
    payload.set_response_status(fails ? kRefusal : tlm::TLM_OK_RESPONSE);
  }

  void b_transport(Payload& payload, sc_time& delay) {
    if (kind_ == MemoryKind::kBlocking && chance_.one_in(2)) {
      wait(std::exchange(delay, {}) + some_time());
      perform(payload);
      wait(some_time());
      return;
    }
    perform(payload);
    delay += kind_ == MemoryKind::kSteady ? ns(kLatency) : some_time();
  }

  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase, sc_time& delay) {
    if (phase == tlm::END_RESP) {
      end_response(delay);
      return tlm::TLM_COMPLETED;
    }
    const sc_time later = delay + some_time();
    const bool can_respond = !responding_ && now() + later >= response_end_;
    const std::uint64_t path = chance_.next() % (can_respond ? 5 : 3);
    if (path < 2) {
      (path == 0 ? requests_ : responses_).notify(payload, later);
      return tlm::TLM_ACCEPTED;
    }
    delay = later;
    if (path == 2) {
      phase = tlm::END_REQ;
      responses_.notify(payload, later + some_time());
      return tlm::TLM_UPDATED;
    }
    perform(payload);
    if (path == 3) {
      responding_ = true;
      phase = tlm::BEGIN_RESP;
      return tlm::TLM_UPDATED;
    }
    end_response(delay);
    return tlm::TLM_COMPLETED;
  }

  static Payload& next_of(tlm_utils::peq_with_get<Payload>& queue) {
    for (;;) {
      if (Payload* payload = queue.get_next_transaction()) {
        return *payload;
      }
      sc_core::wait(queue.get_event());
    }
  }

  void end_requests() {
    for (;;) {
      Payload& payload = next_of(requests_);
      tlm::tlm_phase phase = tlm::END_REQ;
      sc_time delay = some_time();
      responses_.notify(payload, delay + some_time());
      socket->nb_transport_bw(payload, phase, delay);
      if (sends_ignorable_phases) {
        phase = ignorable_phase();
        socket->nb_transport_bw(payload, phase, delay);
      }
    }
  }

  void respond() {
    for (;;) {
      Payload& payload = next_of(responses_);
      while (responding_ || now() < response_end_) {
        responding_ ? wait(response_ended_) : wait(response_end_ - now());
      }
      responding_ = true;
      perform(payload);
      tlm::tlm_phase phase = tlm::BEGIN_RESP;
      sc_time delay = some_time();
      if (socket->nb_transport_bw(payload, phase, delay) != tlm::TLM_ACCEPTED) {
        end_response(delay);
      }
    }
  }

  void end_response(const sc_time& delay) {
    responding_ = false;
    response_end_ = now() + delay;
    response_ended_.notify();
  }

  unsigned transport_dbg(Payload& payload) {
    unsigned done = 0;
    for (; done < payload.get_data_length() && payload.get_address() + done < debug_end; ++done) {
      unsigned char& byte = contents[payload.get_address() + done];
      unsigned char& data = payload.get_data_ptr()[done];
      payload.is_write() ? byte = data : data = byte;
    }
    return done;
  }

  bool get_direct_mem_ptr(Payload& /*payload*/, tlm::tlm_dmi& dmi) {
    dmi.set_dmi_ptr(direct.data());
    dmi.set_start_address(0);
    dmi.set_end_address(direct.size() - 1);
    dmi.allow_read_write();
    return true;
  }

  MemoryKind kind_;
  Chance chance_{1, 2};
  tlm_utils::peq_with_get<Payload> requests_{"requests"};
  tlm_utils::peq_with_get<Payload> responses_{"responses"};
  bool responding_ = false;
  sc_time response_end_;
  sc_core::sc_event response_ended_;
};

}  // namespace dicecache::test
