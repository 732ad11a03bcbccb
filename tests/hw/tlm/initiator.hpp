#pragma once

#include <gtest/gtest.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <deque>
#include <utility>
#include <vector>

#include "sim/core/chance.hpp"
#include "tests/hw/tlm/memory.hpp"

namespace dicecache::test {

using Bytes = std::vector<unsigned char>;

struct Transaction : Payload {
  Bytes data;
  Bytes enables;
  /// When the response takes effect.
  sc_time answered;
  bool finished = false;

  void enable(Bytes pattern) {
    enables = std::move(pattern);
    set_byte_enable_ptr(enables.data());
    set_byte_enable_length(static_cast<unsigned>(enables.size()));
  }
};

class Initiator : public sc_core::sc_module, private tlm::tlm_mm_interface {
 public:
  tlm_utils::simple_initiator_socket<Initiator> socket{"socket"};
  /// Whether to annotate delays, and end responses by every path, at random.
  bool erratic = true;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> invalidated;

  explicit Initiator(const sc_core::sc_module_name& name) : sc_module(name) {
    socket.register_nb_transport_bw(this, &Initiator::nb_transport_bw);
    socket.register_invalidate_direct_mem_ptr(this, &Initiator::invalidate_direct_mem_ptr);
    SC_METHOD(end_response);
    sensitive << end_response_;
    dont_initialize();
  }

  /// It lives as long as the initiator, so that a test can look at it afterwards.
  Transaction& make(tlm::tlm_command command, std::uint64_t address, Bytes data) {
    Transaction& t = transactions_.emplace_back();
    t.data = std::move(data);
    t.set_mm(this);
    t.set_command(command);
    t.set_address(address);
    t.set_data_ptr(t.data.data());
    t.set_data_length(static_cast<unsigned>(t.data.size()));
    t.set_streaming_width(t.get_data_length());
    return t;
  }

  /// Returns after the response. Any number of threads may call it.
  tlm::tlm_response_status call(Transaction& t) {
    sc_time delay = some_time();
    t.acquire();
    ++unreleased_;
    socket->b_transport(t, delay);
    finish(t, delay);
    wait(delay);
    return t.get_response_status();
  }

  /// Returns after END_REQ. The cache never ends a request on the return path.
  void post(Transaction& t) {
    t.acquire();
    ++unreleased_;
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    sc_time delay = some_time();
    ASSERT_EQ(socket->nb_transport_fw(t, phase, delay), tlm::TLM_ACCEPTED);
    if (erratic && chance_.one_in(8)) {
      phase = ignorable_phase();
      socket->nb_transport_fw(t, phase, delay);
    }
    wait(request_ended_);
  }

  /// Waits until every transaction is back with the memory manager.
  void drain() {
    while (unreleased_ != 0) {
      wait(released_);
    }
  }

 private:
  using SC_CURRENT_USER_MODULE = Initiator;

  sc_time some_time() { return ns(erratic && chance_.one_in(3) ? chance_.next() % 20 : 0) / 4; }

  static void finish(Transaction& t, const sc_time& delay) {
    t.answered = now() + delay;
    t.finished = true;
    t.release();
  }

  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, tlm::tlm_phase& phase, sc_time& delay) {
    if (phase == tlm::END_REQ) {
      request_ended_.notify(delay);
      return tlm::TLM_ACCEPTED;
    }
    auto& t = static_cast<Transaction&>(payload);
    const std::uint64_t path = erratic ? chance_.next() % 3 : 1;
    if (path == 0) {
      response_ = &t;
      end_response_.notify(delay + some_time());
      return tlm::TLM_ACCEPTED;
    }
    finish(t, delay);
    delay += some_time();
    if (path == 1) {
      return tlm::TLM_COMPLETED;
    }
    phase = tlm::END_RESP;
    return tlm::TLM_UPDATED;
  }

  void end_response() {
    tlm::tlm_phase phase = tlm::END_RESP;
    sc_time delay = some_time();
    socket->nb_transport_fw(*response_, phase, delay);
    finish(*response_, {});
  }

  void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) {
    invalidated.emplace_back(first, last);
  }

  void free(Payload* payload) override {
    EXPECT_TRUE(static_cast<Transaction*>(payload)->finished);
    --unreleased_;
    released_.notify();
  }

  Chance chance_{1, 3};
  std::deque<Transaction> transactions_;
  unsigned unreleased_ = 0;
  Transaction* response_ = nullptr;
  sc_core::sc_event request_ended_;
  sc_core::sc_event end_response_;
  sc_core::sc_event released_;
};

}  // namespace dicecache::test
