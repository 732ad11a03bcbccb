#include "sim/rtl/devices.hpp"

#include <fmt/format.h>

#include <bitset>
#include <deque>
#include <optional>
#include <type_traits>

#include "sim/rtl/verilated_controller.hpp"
#include "tb/device.hpp"

namespace dicecache {
namespace {

/// Calls visit(index, wire) in the order of rtl_pins().
template <class Visit>
void each_wire(ControllerWires& wires, const Visit& visit) {
  std::size_t index = 0;
  const auto next = [&](const char* /*name*/, auto& wire) { visit(index++, wire); };
  ControlWires::each(next, wires.control);
  CpuWires::each(next, wires.cpu);
  AxiWires::each(next, wires.memory);
  PredictionWires::each(next, wires.prediction);
  OverlapWires::each(next, wires.overlap);
}

using PinMask = std::bitset<std::tuple_size_v<PinValues>>;

PinMask input_pin_mask() {
  PinMask mask;
  for (std::size_t index = 0; index < rtl_pins().size(); ++index) {
    mask[index] = rtl_pins()[index].is_input;
  }
  return mask;
}

/// The bench changes inputs only after a rising edge. Settling again at the falling edge therefore
/// honours every path from an input to an output, even one that the RTL should not have.
class RtlDevice final : public sc_core::sc_module, public Device {
 public:
  enum class Role : std::uint8_t { kDrives, kListens };

  RtlDevice(const sc_core::sc_module_name& name, ControllerWires& wires,
            const std::filesystem::path& library, std::uint64_t seed, Role role)
      : sc_module(name), wires_(&wires), rtl_(library, seed), role_(role) {
    rtl_.evaluate(pins_);
    SC_METHOD(react);
    // rsp_ready is here so that a waveform shows req_ready following it at once.
    sensitive << wires.control.clk << wires.cpu.rsp_ready;
    dont_initialize();
  }

  /// The pins as the coming, or present, rising edge finds them.
  const PinValues& before_edge() const { return before_edge_; }

  void check() override {
    if (!is_sound_) {
      throw CheckFailure("an assertion in the RTL failed at the edge before");
    }
  }

  void trace(sc_core::sc_trace_file* file) const override {
    for (std::size_t index = 0; index < rtl_pins().size(); ++index) {
      const RtlPin& pin = rtl_pins()[index];
      if (role_ == Role::kListens || pin.path.starts_with("replacement.")) {
        sc_core::sc_trace(file, pins_[index],
                          (role_ == Role::kListens ? "rtl." : "cache.") + pin.path,
                          static_cast<int>(pin.bits));
      }
    }
  }

  void finish() override { rtl_.write_coverage(); }

 private:
  using SC_CURRENT_USER_MODULE = RtlDevice;

  bool is_input(std::size_t index) const { return inputs_[index]; }

  void react() {
    each_wire(*wires_, [&](std::size_t index, const auto& wire) {
      if (is_input(index)) {
        pins_[index] = wire.read();
      }
    });
    const bool is_sound = rtl_.evaluate(pins_);
    if (!wires_->control.clk.read()) {
      before_edge_ = pins_;
      is_sound_ = is_sound;
    }
    if (role_ == Role::kDrives) {
      each_wire(*wires_, [&]<class Value>(std::size_t index, Wire<Value>& wire) {
        if (!is_input(index)) {
          wire.write(static_cast<Value>(pins_[index]));
        }
      });
    }
  }

  ControllerWires* wires_;
  VerilatedController rtl_;
  Role role_;
  PinMask inputs_ = input_pin_mask();
  PinValues pins_{};
  PinValues before_edge_{};
  bool is_sound_ = true;
};

/// An output, and the one that must be high for it to mean anything.
struct ComparedPin {
  std::size_t pin;
  std::optional<std::size_t> valid;
};

/// Causes come before their effects, so that the first difference is the telling one.
std::vector<ComparedPin> compared_pins() {
  const std::vector<std::vector<std::string>> channels = {
      {"draw_done", "draw_range"},
      {"victim_valid", "victim_way"},
      {"arvalid", "arid", "araddr", "arlen", "arsize", "arburst", "arprot"},
      {"awvalid", "awaddr", "awlen", "awsize", "awburst", "awprot"},
      {"wvalid", "wdata", "wstrb", "wlast"},
      {"write_lost", "lost_addr"},
      {"rsp_valid", "rsp_error", "rsp_hit", "rsp_way", "rsp_rdata"}};
  std::vector<ComparedPin> compared;
  for (const std::vector<std::string>& channel : channels) {
    const std::size_t valid = rtl_pin_index(channel.front());
    compared.push_back({valid, std::nullopt});
    for (const std::string& payload : std::span(channel).subspan(1)) {
      compared.push_back({rtl_pin_index(payload), valid});
    }
  }
  for (std::size_t pin = 0; pin < rtl_pins().size(); ++pin) {
    if (!rtl_pins()[pin].is_input && std::ranges::count(compared, pin, &ComparedPin::pin) == 0) {
      compared.push_back({pin, std::nullopt});
    }
  }
  return compared;
}

class LockstepDevice final : public Device {
 public:
  LockstepDevice(ControllerWires& wires, const ControllerConfig& config,
                 const OverlapConfig& overlap, const std::filesystem::path& library,
                 std::uint64_t seed)
      : wires_(&wires),
        model_(wires, config, overlap),
        rtl_("rtl", wires, library, seed, RtlDevice::Role::kListens) {}

  void check() override {
    if (was_reset_) {
      compare();
      ++compared_cycles_;
    }
    rtl_.check();
    const CpuWires& cpu = wires_->cpu;
    if (!wires_->control.rst_n.read()) {
      was_reset_ = true;
      unanswered_.clear();
      return;
    }
    if (cpu.rsp_valid.read() && cpu.rsp_ready.read() && !unanswered_.empty()) {
      unanswered_.pop_front();
    }
    if (cpu.req_valid.read() && cpu.req_ready.read()) {
      unanswered_.push_back(static_cast<Op>(cpu.req_op.read()));
    }
  }

  std::uint64_t compared_cycles() const override { return compared_cycles_; }

  void trace(sc_core::sc_trace_file* file) const override {
    model_.trace(file);
    rtl_.trace(file);
  }

  const ReplacementUnit* modelled_unit() const override { return model_.modelled_unit(); }

  void finish() override { rtl_.finish(); }

 private:
  bool answers_with_data() const {
    return !unanswered_.empty() && unanswered_.front() == Op::kRead &&
           !wires_->cpu.rsp_error.read();
  }

  void compare() {
    each_wire(*wires_,
              [&](std::size_t index, const auto& wire) { expected_[index] = wire.read(); });
    expected_[victim_valid_] = model_victim_valid_->read() ? 1 : 0;
    expected_[victim_way_] = model_victim_way_->read();
    const PinValues& found = rtl_.before_edge();
    for (const auto& [pin, valid] : compared_) {
      if (found[pin] != expected_[pin] && (!valid || expected_[*valid] != 0) &&
          (pin != read_data_ || answers_with_data())) {
        const RtlPin& shown = rtl_pins()[pin];
        const auto text = [&](std::uint64_t value) {
          return shown.name.ends_with("data") || shown.name.ends_with("addr")
                     ? fmt::format("{:#x}", value)
                     : std::to_string(value);
        };
        throw CheckFailure(fmt::format("{} is {} in the SystemC model and {} in the RTL",
                                       shown.path, text(expected_[pin]), text(found[pin])));
      }
    }
  }

  ControllerWires* wires_;
  ModelDevice model_;
  const Wire<bool>* model_victim_valid_ = &model_.inner_wire<bool>("victim_valid");
  const Wire<std::uint32_t>* model_victim_way_ = &model_.inner_wire<std::uint32_t>("victim_way");
  RtlDevice rtl_;
  std::vector<ComparedPin> compared_ = compared_pins();
  std::size_t victim_valid_ = rtl_pin_index("victim_valid");
  std::size_t victim_way_ = rtl_pin_index("victim_way");
  std::size_t read_data_ = rtl_pin_index("rsp_rdata");
  PinValues expected_{};
  /// Until then the RTL's outputs are random.
  bool was_reset_ = false;
  std::uint64_t compared_cycles_ = 0;
  std::deque<Op> unanswered_;
};

}  // namespace

DeviceFactory rtl_device(const CompiledVariant& variant, std::uint64_t seed) {
  return [=](ControllerWires& wires, const ControllerConfig& /*config*/) {
    return std::make_unique<RtlDevice>("rtl", wires, variant.library, seed,
                                       RtlDevice::Role::kDrives);
  };
}

DeviceFactory lockstep_device(const CompiledVariant& variant, std::uint64_t seed,
                              const OverlapConfig& overlap) {
  return [=](ControllerWires& wires, const ControllerConfig& config) {
    return std::make_unique<LockstepDevice>(wires, config, overlap, variant.library, seed);
  };
}

}  // namespace dicecache
