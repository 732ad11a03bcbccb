// A bench that jumps over idle cycles must do exactly what one that runs every cycle does.

#include <gmock/gmock.h>

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tb/bench.hpp"
#include "tb/device.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/policies.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

enum class Clocking : std::uint8_t { kEveryCycle, kJumping };

/// What a waveform would show but for the clock.
struct PinHistory {
  /// For each cycle that changed a pin, a digest of its number and of every pin.
  std::vector<std::uint64_t> changes;
  std::uint64_t cycles = 0;
  std::uint64_t skipped = 0;
};

/// Holds the controller to its idle_cycles() on a clock that runs on, whatever the other parts do.
/// The bench alone would hide a false promise behind the driver's or the memory's own reasons.
class PromiseChecker final : public sc_core::sc_module {
 public:
  PromiseChecker(const sc_core::sc_module_name& name, const ControllerWires& wires,
                 const ModelDevice& model)
      : sc_module(name), wires_(&wires), model_(&model) {
    SC_METHOD(check);
    sensitive << wires.control.clk.negedge_event();
    dont_initialize();
  }

 private:
  using SC_CURRENT_USER_MODULE = PromiseChecker;

  void check() {
    const auto& [control, cpu, bus, prediction, overlap] = *wires_;
    std::uint64_t outputs = 0;
    const auto add = [&](const char* /*name*/, const auto&... pins) {
      ((outputs = scramble(outputs + pins.read())), ...);
    };
    add("", control.hits, control.random_bits, control.draw_done, cpu.req_ready, cpu.rsp_valid,
        bus.arvalid, bus.rready, bus.awvalid, bus.wvalid, bus.wdata, bus.bready,
        prediction.guard_proved, overlap.write_lost, overlap.memory_idle);
    ReplacementPorts::each(add, model_->modelled_unit()->cache);
    EXPECT_TRUE(!was_idle_ || outputs == outputs_) << "an output changed in an idle cycle";
    outputs_ = outputs;
    was_idle_ = model_->idle_cycles() != 0;
  }

  const ControllerWires* wires_;
  const ModelDevice* model_;
  std::uint64_t outputs_ = 0;
  bool was_idle_ = false;
};

/// The controller, with a record of its pins and of those of its replacement unit.
class RecordedDevice final : public Device {
 public:
  RecordedDevice(ControllerWires& wires, const BenchConfig& config, Clocking clocking,
                 PinHistory& history)
      : wires_(&wires),
        model_(wires, config.controller, config.overlap),
        clocking_(clocking),
        history_(&history) {
    if (clocking == Clocking::kEveryCycle) {
      promises_.emplace("promises", wires, model_);
    }
  }

  bool ignores_falling_edge() const override { return clocking_ == Clocking::kJumping; }
  std::uint64_t idle_cycles() const override { return model_.idle_cycles(); }

  // The first of the cycles has been checked.
  void skip(std::uint64_t cycles) override {
    model_.skip(cycles);
    history_->cycles += cycles - 1;
    history_->skipped += cycles;
  }

  void check() override {
    std::uint64_t digest = 0;
    const auto add = [&](const char* /*name*/, const auto& pin) {
      if (static_cast<const void*>(&pin) != &wires_->control.clk) {
        digest = scramble(digest + pin.read());
      }
    };
    ControlWires::each(add, wires_->control);
    CpuWires::each(add, wires_->cpu);
    AxiWires::each(add, wires_->memory);
    PredictionWires::each(add, wires_->prediction);
    OverlapWires::each(add, wires_->overlap);
    ReplacementPorts::each(add, model_.modelled_unit()->cache);
    if (std::exchange(digest_, digest) != digest) {
      history_->changes.push_back(digest + history_->cycles);
    }
    ++history_->cycles;
  }

 private:
  ControllerWires* wires_;
  ModelDevice model_;
  std::optional<PromiseChecker> promises_;
  Clocking clocking_;
  PinHistory* history_;
  std::uint64_t digest_ = 0;
};

class RecordedBench {
 public:
  RecordedBench(BenchConfig config, Clocking clocking) {
    config.make_device = [&](ControllerWires& wires, const ControllerConfig& /*controller*/) {
      return std::make_unique<RecordedDevice>(wires, config, clocking, *history_);
    };
    bench_ = make_bench(config);
  }

  /// In two batches, with the end of a warm-up between them.
  Outcome run(const std::vector<Reference>& references) {
    const std::vector<std::uint64_t> counters = program_counters_of(references);
    const Batch all(references, counters.data());
    const std::size_t warm_up = references.size() / 4;
    const std::uint64_t start = sc_core::sc_time_stamp().value();
    bench_->feed(all.subspan(0, warm_up));
    bench_->restart_counts();
    bench_->feed(all.subspan(warm_up));
    Outcome outcome = bench_->finish();
    time_ = sc_core::sc_time_stamp().value() - start;
    return outcome;
  }

  const PinHistory& history() const { return *history_; }
  std::uint64_t time() const { return time_; }

 private:
  std::unique_ptr<PinHistory> history_ = std::make_unique<PinHistory>();
  std::unique_ptr<Simulation> bench_;
  std::uint64_t time_ = 0;
};

struct BenchPair {
  explicit BenchPair(const BenchConfig& both)
      : config(both), stepping(both, Clocking::kEveryCycle), jumping(both, Clocking::kJumping) {}

  void expect_same(std::size_t length) {
    SCOPED_TRACE(config.controller.policy + ", seed " + std::to_string(config.seed));
    const auto references = random_traffic(config.controller.cache, length, config.seed);
    const Outcome expected = stepping.run(references);
    const Outcome outcome = jumping.run(references);
    EXPECT_EQ(outcome.counts, expected.counts);
    EXPECT_EQ(outcome.timing, expected.timing);
    EXPECT_EQ(jumping.history().cycles, stepping.history().cycles);
    EXPECT_TRUE(jumping.history().changes == stepping.history().changes);
    EXPECT_EQ(stepping.history().skipped, 0);
  }

  BenchConfig config;
  RecordedBench stepping;
  RecordedBench jumping;
};

BenchConfig drawn_config(const PolicyInfo& policy, std::uint64_t seed) {
  Chance chance(seed, 0);
  const auto one_of = [&](const std::vector<unsigned>& values) {
    return values[chance.next() % values.size()];
  };
  BenchConfig config{.seed = seed, .memory_latency = one_of({1, 2, 3, 5, 9, 17, 33, 70})};
  config.controller.cache = {.sets = one_of({1, 4}),
                             .ways = policy.name == "k2" ? 2U : 4U,
                             .line_bytes = one_of({4, 16, 32}),
                             .write_through = chance.one_in(4),
                             .write_allocate = !chance.one_in(4)};
  const std::vector<std::string> spellings = spellings_for(policy, config.controller.cache);
  config.controller.policy = spellings.at(chance.next() % spellings.size());
  if (chance.one_in(2)) {
    config.overlap = {
        .mshrs = one_of({1, 2, 8}), .queue_depth = one_of({2, 16}), .write_slots = one_of({1, 4})};
  }
  config.disturbances = {.seed = seed,
                         .stall_percent = one_of({0, 0, 0, 0, 0, 10}),
                         .error_percent = one_of({0, 10}),
                         .reset_period = one_of({0, 0, 40}),
                         .reseed_period = one_of({0, 0, 20}),
                         .reorder_percent = config.overlap.overlaps() ? one_of({0, 0, 30}) : 0};
  config.controller.rng.draw_bits = one_of({0, 0, 8});
  return config;
}

TEST(Jumping, ChangesNoPinInAnyCycle) {
  std::uint64_t seed = 0;
  for (const PolicyInfo& info : all_policies_and_some_guarded()) {
    constexpr unsigned kBenches = 5;
    isolated([&] {
      std::vector<BenchPair> pairs;
      pairs.reserve(kBenches);
      for (unsigned index = 0; index < kBenches; ++index) {
        pairs.emplace_back(drawn_config(info, seed + index));
      }
      for (BenchPair& pair : pairs) {
        pair.expect_same(120);
      }
    });
    seed += kBenches;
  }
}

TEST(Jumping, RunsNoMoreCyclesAtALongerLatencyAndKeepsTheTime) {
  for (const unsigned mshrs : {0U, 4U}) {
    isolated([&] {
      BenchConfig config{.controller = {{.sets = 4, .ways = 4}, "equitable"},
                         .memory_latency = 500,
                         .overlap = {.mshrs = mshrs}};
      BenchPair near(config);
      config.memory_latency = 1000;
      BenchPair far(config);
      near.expect_same(40);
      far.expect_same(40);
      const auto cycles_run = [](const BenchPair& pair) {
        return pair.jumping.history().cycles - pair.jumping.history().skipped;
      };
      EXPECT_EQ(cycles_run(far), cycles_run(near));
      EXPECT_EQ(far.jumping.time(), far.stepping.time());
    });
  }
}

TEST(Jumping, DoesNotRunOutOfTheKernelsTime) {
  isolated([] {
    const auto bench = make_bench({.memory_latency = 1'000'000});
    sc_core::sc_start(sc_core::sc_max_time() - sc_core::sc_time(1, sc_core::SC_MS));
    const Reference read{0x40, 1, RefKind::kRead};
    bench->feed({&read, 1});
    const Outcome outcome = bench->finish();
    EXPECT_EQ(outcome.counts.read_misses, 1);
    EXPECT_GT(outcome.timing.value_or(Timing{}).cycles, 1'000'000);
  });
}

/// Reads a word and never answers the CPU. With `gives_up`, it offers a second read while memory
/// has the first, and takes the offer back.
class BrokenDevice final : public Device {
 public:
  BrokenDevice(ControllerWires& wires, Clocking clocking, bool gives_up)
      : wires_(&wires), clocking_(clocking), gives_up_(gives_up) {}

  bool ignores_falling_edge() const override { return clocking_ == Clocking::kJumping; }
  std::uint64_t idle_cycles() const override { return cycle_ > kStart + 2 ? kIdleForever : 0; }

  void check() override {
    AxiWires& bus = wires_->memory;
    bus.arsize.write(3);
    bus.arburst.write(axi::kBurstIncr);
    bus.rready.write(true);
    bus.arvalid.write(cycle_ == kStart || (gives_up_ && cycle_ == kStart + 1));
    ++cycle_;
  }

 private:
  static constexpr std::uint64_t kStart = 5;

  ControllerWires* wires_;
  Clocking clocking_;
  bool gives_up_;
  std::uint64_t cycle_ = 0;
};

std::unique_ptr<Simulation> broken_bench(Clocking clocking, bool gives_up) {
  return make_bench({.make_device = [=](ControllerWires& wires, const ControllerConfig& /*cache*/) {
    return std::make_unique<BrokenDevice>(wires, clocking, gives_up);
  }});
}

std::string failure_of(Simulation& bench) {
  try {
    bench.feed(std::vector<Reference>(2));
  } catch (const CheckFailure& failure) {
    return failure.what();
  }
  return "";
}

TEST(Jumping, ReportsAHangAndABrokenRuleInTheirOwnCycles) {
  for (const bool gives_up : {false, true}) {
    isolated([&] {
      const auto stepping = broken_bench(Clocking::kEveryCycle, gives_up);
      const auto jumping = broken_bench(Clocking::kJumping, gives_up);
      const std::string expected = failure_of(*stepping);
      EXPECT_THAT(expected, testing::HasSubstr(gives_up ? "dropped valid" : "hangs"));
      EXPECT_EQ(failure_of(*jumping), expected);
    });
  }
}

}  // namespace
}  // namespace dicecache::test
