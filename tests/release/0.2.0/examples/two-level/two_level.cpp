// A processor, a cycle-level L1, a loosely timed L2 and a memory.
#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <cstdint>
#include <cstring>
#include <iostream>
#include <vector>

#include "hw/tlm/cache.hpp"

namespace {

// A little more than the L2 holds: the loop on which LRU misses every time.
constexpr std::uint32_t kArrayBytes = 36 * 1024;
constexpr std::uint32_t kPasses = 8;

/// Adds each word's address to it, several times over, and checks what it reads.
class Processor : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<Processor> socket{"socket"};
  bool passed = false;

  explicit Processor(const sc_core::sc_module_name& name) : sc_module(name) { SC_THREAD(run); }

 private:
  using SC_CURRENT_USER_MODULE = Processor;  // for SystemC 2; version 3 deprecates SC_HAS_PROCESS

  void run() {
    for (std::uint32_t pass = 0; pass < kPasses; ++pass) {
      for (std::uint32_t address = 0; address < kArrayBytes; address += 16) {
        std::uint32_t word = 0;
        if (!access(tlm::TLM_READ_COMMAND, address, word) || word != pass * address) {
          return;
        }
        word += address;
        if (!access(tlm::TLM_WRITE_COMMAND, address, word)) {
          return;
        }
      }
    }
    passed = true;
  }

  bool access(tlm::tlm_command command, std::uint32_t address, std::uint32_t& word) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
    payload.set_data_length(sizeof word);
    payload.set_streaming_width(sizeof word);
    sc_core::sc_time delay;
    socket->b_transport(payload, delay);
    wait(delay);
    return payload.is_response_ok();
  }
};

/// Gets only whole lines, since the cache above it writes back and allocates.
class Memory : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<Memory> socket{"socket"};

  explicit Memory(const sc_core::sc_module_name& name) : sc_module(name), bytes_(kArrayBytes) {
    socket.register_b_transport(this, &Memory::b_transport);
  }

 private:
  void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const unsigned length = payload.get_data_length();
    if (payload.get_address() > bytes_.size() - length) {
      payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
      return;
    }
    unsigned char* line = &bytes_[payload.get_address()];
    if (payload.is_write()) {
      std::memcpy(line, payload.get_data_ptr(), length);
    } else {
      std::memcpy(payload.get_data_ptr(), line, length);
    }
    delay += sc_core::sc_time(40, sc_core::SC_NS);
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }

  std::vector<unsigned char> bytes_;
};

void print(const dicecache::TlmCache<>& cache) {
  const dicecache::Counts counts = cache.counts();
  std::cout << cache.name() << ": " << counts.hits << " hits, " << counts.misses() << " misses, "
            << counts.writebacks << " write-backs, " << counts.random_bits << " random bits\n";
}

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
  dicecache::TlmConfig l1_config;
  l1_config.cache.sets = 16;
  l1_config.cache.ways = 4;
  l1_config.policy = "random";
  l1_config.seed = 1;
  l1_config.timing = dicecache::TimingStyle::kApproximatelyTimed;

  dicecache::TlmConfig l2_config;
  l2_config.cache.sets = 64;
  l2_config.cache.ways = 8;
  l2_config.policy = "mark";
  l2_config.seed = 2;
  l2_config.clock_period = sc_core::sc_time(4, sc_core::SC_NS);

  Processor processor("processor");
  dicecache::TlmCache<> l1("l1", l1_config);
  dicecache::TlmCache<> l2("l2", l2_config);
  Memory memory("memory");
  processor.socket.bind(l1.cpu);
  l1.memory.bind(l2.cpu);
  l2.memory.bind(memory.socket);

  sc_core::sc_start();

  print(l1);
  print(l2);
  std::cout << (processor.passed ? "data correct" : "DATA WRONG") << " after "
            << sc_core::sc_time_stamp() << '\n';
  return processor.passed ? 0 : 1;
}
