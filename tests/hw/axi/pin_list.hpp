#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include "tests/hw/axi/rig.hpp"

namespace dicecache::test {

/// Every pin of a rig's only cache, by its name in the RTL.
class PinList {
 public:
  struct Pin {
    std::string name;
    bool is_output;
    std::function<std::uint64_t()> read;
    /// The pin that must be high for this one to mean anything, and then its channel's ready.
    std::string valid{};
    std::string ready{};
  };

  std::vector<Pin> pins;

  explicit PinList(AxiRig& rig) {
    AxiRig::Stage& stage = rig.first();
    add("", stage.cache.control, stage.control);
    add("", stage.cache.side, stage.side);
    add("s_axi_", stage.cache.s_axi, stage.above);
    add("m_axi_", stage.cache.m_axi, rig.below);
  }

  std::size_t place_of(const std::string& name) const {
    return static_cast<std::size_t>(std::ranges::find(pins, name, &Pin::name) - pins.begin());
  }

  std::vector<std::uint64_t> values() const {
    std::vector<std::uint64_t> all;
    all.reserve(pins.size());
    for (const Pin& pin : pins) {
      all.push_back(pin.read());
    }
    return all;
  }

 private:
  template <class Ports, class Wires>
  void add(const std::string& prefix, Ports& ports, Wires& wires) {
    const auto add_one = [&]<class Port, class Signal>(const char* name, Port&, Signal& wire) {
      using Value = std::remove_cvref_t<decltype(wire.read())>;
      const bool is_output =
          std::is_same_v<Port, Out<Value>> || std::is_same_v<Port, OptionalOut<Value>>;
      const Pin pin{prefix + name, is_output, [&wire] { return std::uint64_t{wire.read()}; }};
      pins.push_back(pin.name.find("_axi_") == 1 ? on_bus(pin) : off_bus(pin));
    };
    Ports::each(add_one, ports, wires);
  }

  static Pin on_bus(Pin pin) {
    const std::string channel = pin.name.substr(0, pin.name[6] == 'a' ? 8 : 7);
    if (pin.name != channel + "ready") {
      pin.valid = channel + "valid";
      pin.ready = channel + "ready";
    }
    return pin;
  }

  static Pin off_bus(Pin pin) {
    if (pin.name.starts_with("lost_")) {
      pin.valid = "write_lost_o";
    } else if (pin.name == "draw_range") {
      pin.valid = "draw_done_o";
    }
    pin.name = pin.name == "rst_n" ? "rst_ni" : pin.name + (pin.is_output ? "_o" : "_i");
    return pin;
  }
};

/// Checks that whatever the cache offers on a channel stays as it is until it is taken.
class HandshakeWatch {
 public:
  explicit HandshakeWatch(const PinList& list) : list_(&list), reset_(list.place_of("rst_ni")) {
    for (const PinList::Pin& pin : list.pins) {
      if (pin.is_output && !pin.ready.empty()) {
        watched_.push_back(
            {list.place_of(pin.name), list.place_of(pin.valid), list.place_of(pin.ready)});
      }
    }
  }

  void check() {
    const std::vector<std::uint64_t> now = list_->values();
    if (!last_.empty() && now[reset_] != 0 && last_[reset_] != 0) {
      for (const auto& [pin, valid, ready] : watched_) {
        if (last_[valid] != 0 && last_[ready] == 0) {
          EXPECT_EQ(now[pin], last_[pin]) << list_->pins[pin].name << " changed while it waited";
        }
      }
    }
    last_ = now;
  }

 private:
  struct Watched {
    std::size_t pin;
    std::size_t valid;
    std::size_t ready;
  };

  const PinList* list_;
  std::size_t reset_;
  std::vector<Watched> watched_;
  std::vector<std::uint64_t> last_;
};

}  // namespace dicecache::test
