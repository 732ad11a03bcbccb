// One rule at a time: errors, debug transport, DMI, timing, and the checker itself.
#include "tests/hw/tlm/platform.hpp"
#include "tests/support/stray_victim.hpp"

namespace dicecache::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

constexpr tlm::tlm_response_status kOk = tlm::TLM_OK_RESPONSE;

/// Lines this far apart share a set of small_cache().
constexpr std::uint64_t kStride = 32;

class TlmBehaviour : public testing::TestWithParam<TimingStyle> {
 public:
  TlmConfig config = small_cache(GetParam());

  void on_platform(const std::function<void(Platform&, TlmCache<>&)>& body) const {
    isolated([&] {
      Platform platform({config}, MemoryKind::kSteady);
      platform.cpu.erratic = false;
      platform.run({[&] { body(platform, platform.caches[0]); }});
    });
  }
};

INSTANTIATE_TEST_SUITE_P(, TlmBehaviour, testing::Values(kLoose, kClocked), style_name);

TEST_P(TlmBehaviour, AFailedRefillInstallsNothingAndEndsTheTransaction) {
  on_platform([](Platform& p, TlmCache<>& cache) {
    p.memory.refuses = [](const Payload& payload) { return payload.get_address() == 16; };
    EXPECT_EQ(p.write(15, Bytes(20, 9)), Memory::kRefusal);
    EXPECT_THAT(p.hops[1].rules.requests, ElementsAre(Reference{0, 16}, Reference{16, 16}));
    p.memory.refuses = [](const Payload&) { return false; };
    EXPECT_EQ(p.read(15, 2), (Bytes{9, p.memory.contents[16]}));
    EXPECT_EQ(cache.counts().read_misses, 1U);
  });
}

TEST_P(TlmBehaviour, AVictimThatIsNoWayEndsTheSimulation) {
  isolated([&] {
    register_policy(policy_entry<StrayVictim<false>>());
    Platform p({small_cache(GetParam(), "beyond")}, MemoryKind::kSteady);
    const auto overfill = [&] {
      for (std::uint64_t line = 0; line < 5; ++line) {
        p.read(line * kStride, 1);
      }
    };
    EXPECT_THAT([&] { p.run({overfill}); }, testing::ThrowsMessage<std::exception>(
                                                HasSubstr(StrayVictim<false>::complaint(4))));
  });
}

TEST_P(TlmBehaviour, CountsACoinAsItsEntropy) {
  config.policy = "bip:throttle=4";
  on_platform([](Platform& p, TlmCache<>& cache) {
    for (std::uint64_t line = 0; line < 10; ++line) {
      p.read(line * kStride, 1);
    }
    EXPECT_NEAR(cache.counts().entropy_bits, 8.11278, 1e-5);
  });
}

TEST_P(TlmBehaviour, ALineWhoseWriteBackFailsStaysDirty) {
  on_platform([](Platform& p, TlmCache<>& cache) {
    for (unsigned char line = 0; line < 4; ++line) {
      p.write(line * kStride, {line});
    }
    p.memory.refuses = [](const Payload& payload) { return payload.is_write(); };
    sc_time delay;
    EXPECT_EQ(p.write(4 * kStride, {4}), Memory::kRefusal);
    EXPECT_EQ(cache.write_back_all(delay), Memory::kRefusal);
    EXPECT_EQ(cache.counts(), (Counts{.write_misses = 5, .miss_cost = 5, .dirty_at_end = 4}));
    p.memory.refuses = [](const Payload&) { return false; };
    EXPECT_EQ(p.write(4 * kStride, {4}), kOk);
    EXPECT_THAT(p.hops[1].rules.requests.back(), (Reference{0, 16, RefKind::kWrite}));
    EXPECT_EQ(p.memory.contents[0], 0);
  });
}

TEST_P(TlmBehaviour, InvalidationDropsDirtyData) {
  on_platform([](Platform& p, TlmCache<>& cache) {
    const Bytes before = bytes_of(p.memory.contents, 0, 32);
    p.write(0, Bytes(32, 1));
    sc_time delay;
    EXPECT_EQ(cache.invalidate(3, delay), kOk);
    EXPECT_EQ(p.read(15, 2), (Bytes{before[15], 1}));
    EXPECT_EQ(cache.invalidate_all(delay), kOk);
    EXPECT_EQ(p.read(0, 32), before);
  });
}

TEST_P(TlmBehaviour, RefusesMalformedTransactionsAndIgnoresTheIgnoreCommand) {
  config.cache.address_bits = 16;
  config.uncached = {{0x100, 0x1ff}};
  on_platform([](Platform& p, TlmCache<>& cache) {
    const auto status_after = [&](const std::function<void(Payload&)>& change) {
      Transaction& t = p.cpu.make(tlm::TLM_READ_COMMAND, 0, Bytes(4));
      change(t);
      sc_time delay;
      cache.cpu.get_base_export()->b_transport(t, delay);
      return t.get_response_status();
    };
    EXPECT_EQ(status_after([](Payload& t) { t.set_command(tlm::TLM_IGNORE_COMMAND); }), kOk);
    EXPECT_EQ(status_after([](Payload& t) { t.set_data_length(0); }),
              tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(status_after([](Payload& t) { t.set_data_ptr(nullptr); }),
              tlm::TLM_GENERIC_ERROR_RESPONSE);
    EXPECT_EQ(status_after([](Payload& t) { t.set_byte_enable_ptr(t.get_data_ptr()); }),
              tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    for (const std::uint64_t address : {0xfdUL, 0x1fdUL, 0xfffdUL, 0x10000UL, ~0UL}) {
      EXPECT_EQ(status_after([&](Payload& t) { t.set_address(address); }),
                tlm::TLM_ADDRESS_ERROR_RESPONSE);
    }
    sc_time delay;
    EXPECT_EQ(cache.invalidate(0x10000, delay), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(cache.counts(), Counts{});
    EXPECT_EQ(status_after([](Payload& t) { t.set_streaming_width(0); }), kOk);
    EXPECT_EQ(status_after([](Payload& t) { t.set_address(0xfffc); }), kOk);
    EXPECT_EQ(p.debug_read(0xfffe, 4).size(), 2U);
  });
}

TEST_P(TlmBehaviour, DebugTransportSeesDirtyLinesAndRefreshesNone) {
  on_platform([](Platform& p, TlmCache<>& cache) {
    for (unsigned char line = 0; line < 4; ++line) {
      p.write(line * kStride + 15, {line});
    }
    const Counts counts = cache.counts();
    const sc_time time = now();
    EXPECT_EQ(p.debug_read(15, 2), (Bytes{0, p.memory.contents[16]}));
    EXPECT_EQ(p.debug_write(14, {7, 8, 9}), 3U);
    EXPECT_EQ(bytes_of(p.memory.contents, 14, 3), (Bytes{7, 8, 9}));
    EXPECT_EQ(cache.counts(), counts);
    EXPECT_EQ(now(), time);
    p.read(4 * kStride, 1);
    EXPECT_THAT(p.hops[1].rules.requests.back(), (Reference{0, 16, RefKind::kWrite}));
    EXPECT_EQ(bytes_of(p.memory.contents, 14, 3), (Bytes{7, 8, 9}));
  });
}

TEST_P(TlmBehaviour, DebugTransportStopsWhereMemoryDoes) {
  on_platform([](Platform& p, TlmCache<>& /*cache*/) {
    const Bytes before = p.read(0, 4);
    p.memory.debug_end = 2;
    EXPECT_EQ(p.debug_write(0, {1, 2, 3, 4}), 2U);
    EXPECT_EQ(p.read(0, 4), (Bytes{1, 2, before[2], before[3]}));
    EXPECT_EQ(p.debug_read(0, 40).size(), 16U);
  });
}

TEST_P(TlmBehaviour, GrantsDmiOnlyWithinUncachedRanges) {
  config.uncached = {{0x800, 0x1fff}, {0x180, 0x1ff}, {0x100, 0x17f}};
  on_platform([](Platform& p, TlmCache<>& /*cache*/) {
    const auto ask = [&](std::uint64_t address) {
      tlm::tlm_dmi dmi;
      const bool granted =
          p.cpu.socket->get_direct_mem_ptr(p.cpu.make(tlm::TLM_READ_COMMAND, address, {}), dmi);
      EXPECT_EQ(dmi.get_dmi_ptr(),
                granted ? &p.memory.direct.at(dmi.get_start_address()) : nullptr);
      return std::tuple{granted, dmi.get_start_address(), dmi.get_end_address()};
    };
    EXPECT_EQ(ask(0xff), std::tuple(false, 0, 0xff));
    EXPECT_EQ(ask(0x100), std::tuple(true, 0x100, 0x1ff));
    EXPECT_EQ(ask(0x200), std::tuple(false, 0x200, 0x7ff));
    EXPECT_EQ(ask(0x900), std::tuple(true, 0x800, 0xfff));
    EXPECT_EQ(ask(0x2000), std::tuple(false, 0x2000, ~0ULL));
    p.memory.socket->invalidate_direct_mem_ptr(0, 0xff);
    p.memory.socket->invalidate_direct_mem_ptr(0x110, 0x8ff);
    EXPECT_THAT(p.cpu.invalidated, ElementsAre(Pair(0x110, 0x1ff), Pair(0x800, 0x8ff)));
  });
}

struct Tag : tlm::tlm_extension<Tag> {
  tlm::tlm_extension_base* clone() const override { return new Tag; }
  void copy_from(const tlm::tlm_extension_base& /*other*/) override {}
};

TEST_P(TlmBehaviour, UncachedTransactionsPassThroughWholeAndInOrder) {
  config.uncached = {{0x100, 0x1ff}};
  on_platform([](Platform& p, TlmCache<>& cache) {
    std::vector<std::pair<std::uint64_t, bool>> tagged;
    p.memory.refuses = [&](const Payload& payload) {
      tagged.emplace_back(payload.get_address(), payload.get_extension<Tag>() != nullptr);
      return false;
    };
    for (const std::uint64_t address : {0x00U, 0x10U, 0x10fU, 0x20U}) {
      Transaction& t = p.cpu.make(tlm::TLM_WRITE_COMMAND, address, {1, 2});
      t.set_extension(new Tag);
      p.cpu.post(t);
    }
    p.cpu.drain();
    EXPECT_THAT(tagged, ElementsAre(Pair(0, false), Pair(0x10, false), Pair(0x10f, true),
                                    Pair(0x20, false)));
    Transaction& t = p.cpu.make(tlm::TLM_READ_COMMAND, 0x10f, Bytes(2));
    p.cpu.call(t);
    EXPECT_EQ(t.data, (Bytes{1, 2}));
    EXPECT_TRUE(t.is_dmi_allowed());
    EXPECT_EQ(p.debug_read(0x10f, 2), (Bytes{1, 2}));
    EXPECT_EQ(cache.counts().accesses(), 3U);
  });
}

// The controller's figures are those of docs/reference/hardware/controller.md: a hit 2, a clean
// miss L + 2W + 5.
TEST_P(TlmBehaviour, TakesTheDocumentedTime) {
  on_platform([](Platform& p, TlmCache<>& /*cache*/) {
    const auto time_to_read = [&](std::size_t length) {
      const sc_time start = now();
      p.read(0, length);
      return now() - start;
    };
    sc_core::wait(ns(100));
    EXPECT_EQ(time_to_read(8), ns(Memory::kLatency + (GetParam() == kLoose ? 2 : (2 * 2) + 5)));
    EXPECT_EQ(time_to_read(8), ns(2));
    EXPECT_EQ(time_to_read(16), ns(3));

    const sc_time start = now();
    for (unsigned hit = 0; hit < 10; ++hit) {
      p.cpu.post(p.cpu.make(tlm::TLM_READ_COMMAND, 0, Bytes(8)));
    }
    p.cpu.drain();
    EXPECT_EQ(now() - start, ns(GetParam() == kLoose ? 20 : 11));
  });
}

TEST(TlmTiming, ARefillWaitsForTheDelayOnMemorysResponse) {
  isolated([] {
    Platform p({small_cache(kClocked)}, MemoryKind::kPhased);
    p.run({[&] {
      for (std::uint64_t line = 0; line < 100; ++line) {
        p.read(line * kStride, 1);
        // Of a miss's L + 2W + 5 cycles, at least 2W + 3 follow memory's response.
        EXPECT_GE(now(), p.hops[1].rules.last_response + ns(7));
      }
    }});
  });
}

TEST_P(TlmBehaviour, SpendsNoDeltaCyclesOnWaiting) {
  isolated([&] {
    config.clock_period = sc_time(2, sc_core::SC_PS);
    Platform p({config}, MemoryKind::kSteady);
    p.run({[&] {
      sc_core::wait(ns(1000));
      p.read(0, 1);
    }});
    // Memory alone takes 20,000 cycles of this clock.
    EXPECT_LT(sc_core::sc_delta_count(), 300U);
  });
}

TEST_P(TlmBehaviour, OutlivesAThreadThatIsKilledWhileItWaitsItsTurn) {
  isolated([&] {
    Platform p({config}, MemoryKind::kBlocking);
    const auto doomed = [&] {
      Transaction& t = p.cpu.make(tlm::TLM_READ_COMMAND, 0, Bytes(400));
      sc_time delay;
      p.caches[0].cpu.get_base_export()->b_transport(t, delay);
      ADD_FAILURE() << "it was not killed";
    };
    const auto survivor = [&] { EXPECT_EQ(p.read(0, 400), bytes_of(p.memory.contents, 0, 400)); };
    p.run({survivor, [&] {
             sc_core::wait(ns(10));
             sc_core::sc_process_handle victim = sc_core::sc_spawn(doomed);
             sc_core::wait(ns(1));
             victim.kill();
             survivor();
           }});
  });
}

/// With no checker, for initiators that break the rules.
struct LaxPlatform {
  Initiator cpu{"cpu"};
  TlmCache<> cache;
  Memory memory{"memory", MemoryKind::kBlocking};

  explicit LaxPlatform(const TlmConfig& config) : cache("cache", config) {
    cpu.erratic = false;
    cpu.socket.bind(cache.cpu);
    cache.memory.bind(memory.socket);
  }
};

TEST_P(TlmBehaviour, AThreadKilledDuringAWriteThroughLeavesNoStaleLine) {
  config.cache.write_through = true;
  isolated([&] {
    LaxPlatform p(config);
    const auto access = [&](tlm::tlm_command command, unsigned char value) {
      Transaction& t = p.cpu.make(command, 0, {value});
      p.cpu.call(t);
      return t.data[0];
    };
    unsigned char value = 0;
    sc_core::sc_spawn([&] {
      // Killed once memory has the byte, which in some rounds is before memory has answered.
      for (access(tlm::TLM_READ_COMMAND, 0); ++value < 20;) {
        auto victim = sc_core::sc_spawn([&] { access(tlm::TLM_WRITE_COMMAND, value); });
        while (p.memory.contents[0] != value) {
          sc_core::wait(ns(1) / 4);
        }
        victim.kill();
        EXPECT_EQ(access(tlm::TLM_READ_COMMAND, 0), value);
      }
    });
    sc_core::sc_start(ns(100'000));
    EXPECT_EQ(value, 20);
  });
}

// SystemC's own example bus sends a request before the last has had its END_REQ.
TEST_P(TlmBehaviour, QueuesAnEarlyRequestAndReportsAStrayEndOfResponse) {
  isolated([&] {
    LaxPlatform p(config);
    for (unsigned char value = 1; value <= 3; ++value) {
      sc_core::sc_spawn(
          [&p, value] { p.cpu.post(p.cpu.make(tlm::TLM_WRITE_COMMAND, 0, {value})); });
    }
    sc_core::sc_start();
    EXPECT_EQ(p.cache.counts().accesses(), 3U);
    const auto end_no_response = [&] {
      tlm::tlm_phase phase = tlm::END_RESP;
      sc_time delay;
      p.cpu.socket->nb_transport_fw(p.cpu.make(tlm::TLM_READ_COMMAND, 0, Bytes(1)), phase, delay);
    };
    EXPECT_THAT(end_no_response,
                testing::ThrowsMessage<sc_core::sc_report>(HasSubstr("no response")));
  });
}

TEST_P(TlmBehaviour, RefusesABadConfigurationByName) {
  const auto expect_refusal = [&](const std::function<void(TlmConfig&)>& change, const char* text) {
    isolated([&] {
      change(config);
      EXPECT_THAT([&] { const TlmCache<64> cache("l2", config); },
                  testing::ThrowsMessage<InputError>(
                      testing::AllOf(testing::StartsWith("l2: "), HasSubstr(text))));
    });
  };
  expect_refusal([](TlmConfig& c) { c.policy = "lur"; }, "lru");
  expect_refusal([](TlmConfig& c) { c.cache.line_bytes = 2048; }, "4 to 1,024");
  expect_refusal([](TlmConfig& c) { c.uncached = {{0x100, 0x200}}; }, "0x100-0x20f would work");
  expect_refusal([](TlmConfig& c) { c.uncached = {{0x100, 0xf}}; }, "ends before it starts");
  expect_refusal(
      [](TlmConfig& c) {
        c.timing = kClocked;
        c.clock_period = {};
      },
      "clock_period");
}

TEST(TlmPhaseRules, CatchPlantedFaults) {
  isolated([] {
    Initiator cpu("cpu");
    Transaction& a = cpu.make(tlm::TLM_WRITE_COMMAND, 0, Bytes(1));
    Transaction& b = cpu.make(tlm::TLM_WRITE_COMMAND, 0, Bytes(1));
    a.acquire();
    b.acquire();
    PhaseRules rules;
    const auto step = [&](Payload& payload, tlm::tlm_phase phase, std::uint64_t delay) {
      rules.step(payload, phase, ns(delay), phase == tlm::BEGIN_REQ || phase == tlm::END_RESP);
      return std::exchange(rules.violations, {});
    };
    EXPECT_THAT(step(a, tlm::END_REQ, 0), ElementsAre("phase without a request"));
    EXPECT_THAT(step(a, tlm::BEGIN_REQ, 0), ElementsAre());
    EXPECT_THAT(step(a, tlm::END_REQ, 5), ElementsAre());
    EXPECT_THAT(step(b, tlm::BEGIN_REQ, 4), ElementsAre("request exclusion"));
    EXPECT_THAT(step(a, tlm::BEGIN_RESP, 3),
                ElementsAre("time runs backwards", "no response status"));
    b.set_response_status(kOk);
    b.data[0] = 1;
    EXPECT_THAT(step(b, tlm::BEGIN_RESP, 9),
                ElementsAre("response exclusion", "attributes changed"));
    EXPECT_THAT(step(b, tlm::END_REQ, 9), ElementsAre("phase out of order"));
    EXPECT_FALSE(rules.idle());
  });
}

}  // namespace
}  // namespace dicecache::test
