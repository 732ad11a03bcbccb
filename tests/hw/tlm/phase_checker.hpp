#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tlm>
#include <tuple>
#include <vector>

#include "sim/core/reference.hpp"

namespace dicecache::test {

using Payload = tlm::tlm_generic_payload;
using sc_core::sc_time;

inline sc_time now() { return sc_core::sc_time_stamp(); }
inline sc_time ns(std::uint64_t count) { return {static_cast<double>(count), sc_core::SC_NS}; }

/// The base protocol's rules for one hop.
class PhaseRules {
 public:
  std::vector<std::string> violations;
  /// The requests so far, as a trace.
  std::vector<Reference> requests;
  /// When the last BEGIN_RESP took effect.
  sc_time last_response;

  bool idle() const { return open_.empty(); }

  void begin_blocking(const Payload& payload) { begin(payload, now()); }

  void end_blocking(const Payload& payload) {
    check_response(payload);
    open_.erase(&payload);
  }

  /// A phase passed in a call, or returned with TLM_UPDATED.
  void step(const Payload& payload, const tlm::tlm_phase& phase, const sc_time& delay,
            bool from_initiator) {
    const sc_time time = now() + delay;
    if (phase > tlm::END_RESP) {
      return;
    }
    require(from_initiator == (phase == tlm::BEGIN_REQ || phase == tlm::END_RESP), "wrong path");
    require(payload.has_mm() && payload.get_ref_count() > 0, "no memory manager or reference");
    if (phase == tlm::BEGIN_REQ) {
      request_.take(*this, payload, time, "request exclusion");
      begin(payload, time);
      return;
    }
    const auto found = open_.find(&payload);
    if (found == open_.end()) {
      violations.emplace_back("phase without a request");
      return;
    }
    Open& open = found->second;
    require(time >= open.time, "time runs backwards");
    require(phase > open.phase && (phase != tlm::END_RESP || open.phase == tlm::BEGIN_RESP),
            "phase out of order");
    open.time = time;
    open.phase = phase;
    request_.give_back(payload, time);
    if (phase == tlm::BEGIN_RESP) {
      response_.take(*this, payload, time, "response exclusion");
      last_response = time;
      check_response(payload);
    } else if (phase == tlm::END_RESP) {
      response_.give_back(payload, time);
      open_.erase(found);
    }
  }

  /// What a call that passed `sent` returned.
  void reply(const Payload& payload, const tlm::tlm_phase& sent, const sc_time& sent_delay,
             tlm::tlm_sync_enum status, const tlm::tlm_phase& phase, const sc_time& delay) {
    const bool by_initiator = sent != tlm::BEGIN_REQ && sent != tlm::END_RESP;
    if (status == tlm::TLM_ACCEPTED) {
      require(phase == sent && delay == sent_delay, "TLM_ACCEPTED with a change");
    } else if (sent > tlm::END_RESP) {
      violations.emplace_back("ignorable phase not ignored");
    } else if (status == tlm::TLM_UPDATED) {
      step(payload, phase, delay, by_initiator);
    } else if (sent != tlm::END_RESP) {
      if (sent == tlm::BEGIN_REQ) {
        step(payload, tlm::BEGIN_RESP, delay, false);
      }
      step(payload, tlm::END_RESP, delay, true);
    }
  }

 private:
  /// What only the initiator may set, and then not change.
  using Fixed = std::tuple<tlm::tlm_command, const unsigned char*, unsigned, unsigned,
                           const unsigned char*, std::string>;

  struct Open {
    tlm::tlm_phase phase;
    sc_time time;
    Fixed fixed;
  };

  struct Channel {
    const Payload* holder = nullptr;
    sc_time free_from;

    void take(PhaseRules& rules, const Payload& payload, const sc_time& time, const char* rule) {
      rules.require(holder == nullptr && time >= free_from, rule);
      holder = &payload;
    }
    void give_back(const Payload& payload, const sc_time& time) {
      if (holder == &payload) {
        holder = nullptr;
        free_from = time;
      }
    }
  };

  static Fixed fixed_part(const Payload& p) {
    const unsigned char* data = p.get_data_ptr();
    return {p.get_command(),         data,
            p.get_data_length(),     p.get_streaming_width(),
            p.get_byte_enable_ptr(), {data, data + (p.is_write() ? p.get_data_length() : 0)}};
  }

  void require(bool holds, const char* rule) {
    if (!holds) {
      violations.emplace_back(rule);
    }
  }

  void begin(const Payload& p, const sc_time& time) {
    require(p.get_response_status() == tlm::TLM_INCOMPLETE_RESPONSE && !p.is_dmi_allowed() &&
                p.get_data_length() != 0 && p.get_streaming_width() != 0 &&
                (p.get_byte_enable_ptr() == nullptr || p.get_byte_enable_length() != 0),
            "bad attributes in a request");
    require(open_.insert({&p, {tlm::BEGIN_REQ, time, fixed_part(p)}}).second, "payload in use");
    requests.push_back(
        {p.get_address(), p.get_data_length(), p.is_write() ? RefKind::kWrite : RefKind::kRead});
  }

  void check_response(const Payload& payload) {
    require(payload.get_response_status() != tlm::TLM_INCOMPLETE_RESPONSE, "no response status");
    require(open_.at(&payload).fixed == fixed_part(payload), "attributes changed");
  }

  std::map<const Payload*, Open> open_;
  Channel request_;
  Channel response_;
};

/// Sits between two sockets, and holds both to the rules.
class PhaseChecker : public sc_core::sc_module,
                     public tlm::tlm_fw_transport_if<>,
                     public tlm::tlm_bw_transport_if<> {
 public:
  PhaseRules rules;

  PhaseChecker(const sc_core::sc_module_name& name, tlm::tlm_initiator_socket<>& initiator,
               tlm::tlm_target_socket<>& target)
      : sc_module(name) {
    in_.bind(*this);
    out_.bind(*this);
    initiator.bind(in_);
    out_.bind(target);
  }

  void b_transport(Payload& payload, sc_time& delay) override {
    rules.begin_blocking(payload);
    out_->b_transport(payload, delay);
    rules.end_blocking(payload);
  }
  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    return pass(payload, phase, delay, true);
  }
  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    return pass(payload, phase, delay, false);
  }
  unsigned transport_dbg(Payload& payload) override { return out_->transport_dbg(payload); }
  bool get_direct_mem_ptr(Payload& payload, tlm::tlm_dmi& dmi) override {
    return out_->get_direct_mem_ptr(payload, dmi);
  }
  void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) override {
    in_->invalidate_direct_mem_ptr(first, last);
  }

 private:
  tlm::tlm_sync_enum pass(Payload& payload, tlm::tlm_phase& phase, sc_time& delay, bool forward) {
    const tlm::tlm_phase sent = phase;
    const sc_time sent_delay = delay;
    rules.step(payload, phase, delay, forward);
    payload.acquire();
    const tlm::tlm_sync_enum status = forward ? out_->nb_transport_fw(payload, phase, delay)
                                              : in_->nb_transport_bw(payload, phase, delay);
    rules.reply(payload, sent, sent_delay, status, phase, delay);
    payload.release();
    return status;
  }

  tlm::tlm_target_socket<> in_{"in"};
  tlm::tlm_initiator_socket<> out_{"out"};
};

}  // namespace dicecache::test
