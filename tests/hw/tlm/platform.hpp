#pragma once

#include <gmock/gmock.h>
#include <sysc/kernel/sc_spawn.h>

#include <deque>
#include <functional>
#include <vector>

#include "hw/tlm/cache.hpp"
#include "tests/hw/tlm/initiator.hpp"
#include "tests/support/isolated.hpp"

namespace dicecache::test {

constexpr TimingStyle kLoose = TimingStyle::kLooselyTimed;
constexpr TimingStyle kClocked = TimingStyle::kApproximatelyTimed;

inline std::string style_name(const testing::TestParamInfo<TimingStyle>& style) {
  return style.param == kLoose ? "LooselyTimed" : "ApproximatelyTimed";
}

inline TlmConfig small_cache(TimingStyle timing, const std::string& policy = "lru") {
  TlmConfig config;
  config.cache = {.sets = 2, .ways = 4, .line_bytes = 16};
  config.policy = policy;
  config.timing = timing;
  return config;
}

/// An initiator, caches from the first level down, and a memory, with a checker on every hop.
class Platform {
 public:
  Initiator cpu{sc_core::sc_gen_unique_name("cpu")};
  std::deque<TlmCache<>> caches;
  Memory memory;
  /// Hop i ends at cache i.
  std::deque<PhaseChecker> hops;

  Platform(const std::vector<TlmConfig>& levels, MemoryKind kind)
      : memory(sc_core::sc_gen_unique_name("memory"), kind) {
    tlm::tlm_initiator_socket<>* above = &cpu.socket;
    for (const TlmConfig& level : levels) {
      TlmCache<>& cache = caches.emplace_back(sc_core::sc_gen_unique_name("cache"), level);
      hops.emplace_back(sc_core::sc_gen_unique_name("hop"), *above, cache.cpu);
      above = &cache.memory;
    }
    hops.emplace_back(sc_core::sc_gen_unique_name("hop"), *above, memory.socket);
    memory.sends_ignorable_phases = levels.back().timing == kClocked;
  }

  /// Runs each body in a thread, until the simulation has nothing left to do.
  void run(const std::vector<std::function<void()>>& bodies) {
    std::size_t finished = 0;
    for (const auto& body : bodies) {
      sc_core::sc_spawn([&] {
        body();
        cpu.drain();
        ++finished;
      });
    }
    setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
    sc_core::sc_start();
    EXPECT_EQ(finished, bodies.size()) << "a thread hangs";
    for (const PhaseChecker& hop : hops) {
      EXPECT_THAT(hop.rules.violations, testing::IsEmpty()) << hop.name();
      EXPECT_TRUE(hop.rules.idle()) << hop.name();
    }
  }

  tlm::tlm_response_status write(std::uint64_t address, Bytes data) {
    return cpu.call(cpu.make(tlm::TLM_WRITE_COMMAND, address, std::move(data)));
  }

  /// Empty after an error.
  Bytes read(std::uint64_t address, std::size_t length) {
    Transaction& t = cpu.make(tlm::TLM_READ_COMMAND, address, Bytes(length));
    return cpu.call(t) == tlm::TLM_OK_RESPONSE ? t.data : Bytes{};
  }

  unsigned debug_write(std::uint64_t address, Bytes data) {
    return cpu.socket->transport_dbg(cpu.make(tlm::TLM_WRITE_COMMAND, address, std::move(data)));
  }

  /// As many bytes as were given.
  Bytes debug_read(std::uint64_t address, std::size_t length) {
    Transaction& t = cpu.make(tlm::TLM_READ_COMMAND, address, Bytes(length));
    t.data.resize(cpu.socket->transport_dbg(t));
    return t.data;
  }

  void write_back_all() {
    sc_time delay;
    for (TlmCache<>& cache : caches) {
      EXPECT_EQ(cache.write_back_all(delay), tlm::TLM_OK_RESPONSE);
    }
    sc_core::wait(delay);
  }
};

inline Bytes bytes_of(FlatMemory& memory, std::uint64_t address, std::size_t length) {
  Bytes bytes(length);
  for (unsigned char& byte : bytes) {
    byte = memory[address++];
  }
  return bytes;
}

}  // namespace dicecache::test
