#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <span>

#include "hw/control_pins.hpp"
#include "hw/policy/registry.hpp"
#include "hw/prediction_pins.hpp"
#include "sim/core/chance.hpp"
#include "tests/rtl/units/recording.hpp"

namespace dicecache::test {

/// One unit with its parameters.
struct UnitCase {
  enum class Form : std::uint8_t { kFlops, kRam, kHost, kMulticycle };

  Form form;
  std::string policy;
  unsigned ways;
  std::uint32_t sets;
  std::string generator;
  unsigned draw_bits;
  bool async_reset = false;

  /// With tags of 8 bits.
  ControllerConfig config() const {
    RngConfig rng = RngConfig::parse(generator);
    rng.draw_bits = draw_bits;
    return {{.sets = sets, .ways = ways, .line_bytes = 4, .address_bits = 10 + bits_for(sets)},
            policy,
            rng};
  }

  std::string describe() const {
    constexpr std::array kForms{"flops", "ram", "host", "multicycle"};
    return fmt::format("{}, {}, {} ways, {} sets, {}, {} draw bits{}",
                       kForms.at(static_cast<std::size_t>(form)), policy, ways, sets, generator,
                       draw_bits, async_reset ? ", asynchronous reset" : "");
  }
};

/// What the random caches around both units share: their lines, their clock and their tally.
class Host {
 protected:
  Host(const UnitCase& tested, std::uint64_t seed, unsigned plain_fills)
      : case_(tested),
        config_(tested.config()),
        traits_(new_policy()->traits()),
        is_guarded_(tested.policy.starts_with("guarded-")),
        chance_(seed, 0),
        way_tags_("way_tags", tested.ways),
        valid_(tested.sets),
        tags_(config_.cache.lines()),
        lean_fills_(is_guarded_ ? 13 * config_.cache.lines() : 0),
        calm_fills_(lean_fills_ + (plain_fills / 2)),
        all_fills_(lean_fills_ + plain_fills) {
    recording_.input("rst_ni", control_.rst_n);
    recording_.input("seed_i", control_.seed);
    recording_.input("seed_load_i", control_.seed_load);
    recording_.input("pc_i", prediction_.req_pc);
    recording_.input("way_tags_i", [this] {
      std::string digits;
      for (const Wire<std::uint64_t>& tag : way_tags_) {
        digits.insert(0, fmt::format("{:02x}", tag.read()));
      }
      return digits;
    });
    recording_.output("guard_alarm_o", prediction_.guard_alarm);
    recording_.output("guard_fallback_o", prediction_.guard_fallback);
    recording_.output("guard_proved_o", prediction_.guard_proved);
  }

  std::unique_ptr<Policy> new_policy() const {
    return make_policy(config_.policy, config_.cache, config_.rng);
  }

  template <class Unit>
  void bind_shared_pins(Unit& unit) {
    unit.clk(control_.clk);
    unit.rst_n(control_.rst_n);
    unit.seed(control_.seed);
    unit.seed_load(control_.seed_load);
    unit.way_tags.bind(way_tags_);
    bind_pins(unit.prediction, prediction_);
  }

  static void settle() { sc_core::sc_start(1, sc_core::SC_NS); }

  void end_cycle(bool has_edge = true) {
    settle();
    recording_.add_line(has_edge);
    note("an alarm", prediction_.guard_alarm.read());
    note("a fill as Mark", prediction_.guard_fallback.read());
    note("a proved miss", prediction_.guard_proved.read() != 0);
    control_.clk.write(has_edge);
    settle();
    control_.clk.write(false);
  }

  unsigned below(std::uint64_t limit) { return static_cast<unsigned>(chance_.next() % limit); }
  unsigned one_of(WayMask ways) { return nth_one(ways, below(count_ones(ways))); }

  /// Resets wait until a guard has had the time to raise an alarm and to end its stay.
  bool wants_reset(unsigned period) {
    return fills_ >= calm_fills_ && (!has("a reset") || chance_.one_in(period));
  }

  /// It goes on until each of these has been seen, and fails if that takes too long.
  template <class Cycle>
  void run_until(std::vector<std::string> events, const Cycle& cycle) {
    events.insert(events.end(), {"a reset", "a clear", "a new seed", "an eviction"});
    if (is_guarded_) {
      events.insert(events.end(), {"an alarm", "a fill as Mark", "a proved miss"});
    }
    end_cycle();
    end_cycle();
    const auto is_seen = [&](const std::string& event) { return has(event); };
    for (unsigned cycles = 0; cycles < 200'000; ++cycles) {
      if (fills_ >= all_fills_ && std::ranges::all_of(events, is_seen)) {
        return;
      }
      cycle();
    }
    std::erase_if(events, is_seen);
    ADD_FAILURE() << fmt::format("{} fills, and never {}", fills_, fmt::join(events, ", "));
  }

  void note(const char* event, bool happens = true) { seen_[event] += happens ? 1 : 0; }
  bool has(const std::string& event) { return seen_[event] != 0; }

  void vary_seed_and_counter() {
    control_.seed.write(chance_.one_in(8) ? 0 : chance_.next());
    const bool loads = chance_.one_in(100);
    control_.seed_load.write(loads);
    note("a new seed", loads);
    prediction_.req_pc.write(scramble(below(5)));
  }

  /// It may be empty.
  WayMask random_mask() {
    const WayMask all = config_.cache.all_ways();
    const unsigned kind = below(8);
    const WayMask few = kind == 3 ? bit(below(case_.ways)) : chance_.next() & chance_.next();
    if (kind < 5) {
      return kind < 3 ? all : all & few;
    }
    return all & (kind < 7 ? chance_.next() : ~few);
  }

  /// Shows a set's tags, and returns one that it lacks. At first no line seems to come back, so a
  /// guard can prove nothing.
  std::uint64_t show_tags(std::uint32_t set) {
    const bool is_lean = fills_ < lean_fills_;
    const auto tags = std::span(tags_).subspan(std::size_t{set} * case_.ways, case_.ways);
    for (unsigned way = 0; way < case_.ways; ++way) {
      way_tags_[way].write(is_lean ? 1 : tags[way]);
    }
    std::uint64_t tag = 0;
    while (!is_lean && (tag == 0 || std::ranges::count(tags, tag) != 0)) {
      tag = (1 + below(case_.ways + 3)) * 13 % 256;
    }
    return tag;
  }

  void fill(std::uint32_t set, unsigned way, std::uint64_t tag) {
    note("an eviction", has_bit(valid_[set], way));
    valid_[set] = (valid_[set] & ~evicted_ways(traits_.flushes_set, valid_[set], way)) | bit(way);
    tags_[(std::size_t{set} * case_.ways) + way] = tag;
    ++fills_;
  }

  void invalidate_at_times() {
    if (chance_.one_in(30)) {
      valid_[below(case_.sets)] &= ~bit(below(case_.ways));
    }
  }

  void invalidate_all() { std::ranges::fill(valid_, 0); }

  UnitCase case_;
  ControllerConfig config_;
  PolicyTraits traits_;
  bool is_guarded_;
  Chance chance_;
  ControlWires control_;
  PredictionWires prediction_;
  sc_core::sc_vector<Wire<std::uint64_t>> way_tags_;
  std::vector<WayMask> valid_;
  Recording recording_;

 private:
  std::vector<std::uint64_t> tags_;
  std::uint64_t lean_fills_;
  std::uint64_t calm_fills_;
  std::uint64_t all_fills_;
  std::uint64_t fills_ = 0;
  std::map<std::string, unsigned> seen_;
};

}  // namespace dicecache::test
