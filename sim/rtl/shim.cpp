#include "sim/rtl/shim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "tb/wires.hpp"

namespace dicecache {
namespace {

constexpr std::array<const char*, 2> kInnerSignals = {"victim_valid", "victim_way"};

constexpr const char* kShimHead = R"(
#include "Vtop.h"
#include "Vtop___024root.h"
#define EXPORTED extern "C" __attribute__((visibility("default")))

struct Instance {
  VerilatedContext context;
  std::unique_ptr<Vtop> top;
};

static Instance& enter(void* handle) {
  Instance& instance = *static_cast<Instance*>(handle);
  Verilated::threadContextp(&instance.context);
  return instance;
}

EXPORTED void* dicecache_create(int seed) {
  Instance& instance = enter(new Instance);
  instance.context.threads(1);
  instance.context.fatalOnError(false);
  instance.context.randReset(2);
  instance.context.randSeed(seed);
  instance.top.reset(new Vtop(&instance.context));
  return &instance;
}

EXPORTED void dicecache_destroy(void* handle) { delete &enter(handle); }

#if VM_COVERAGE
EXPORTED void dicecache_write_coverage(void* handle, const char* file) {
  enter(handle).context.coveragep()->write(file);
}
#endif

EXPORTED bool dicecache_evaluate(void* handle, uint64_t* pins) {
  Instance& instance = enter(handle);
  Vtop& top = *instance.top;
)";

template <class Value, bool IsInput>
struct PinShape {
  explicit PinShape(const char* /*name*/) {}
  bool is_input = IsInput;
  unsigned bits = std::numeric_limits<Value>::digits;
};

template <class Value>
using InputShape = PinShape<Value, true>;
template <class Value>
using OutputShape = PinShape<Value, false>;

template <class Bundle>
void list_bundle(const std::string& prefix, std::vector<RtlPin>& pins) {
  const Bundle bundle;
  Bundle::each(
      [&](const char* name, const auto& shape) {
        pins.push_back({name, prefix + name, shape.is_input, shape.bits});
      },
      bundle);
}

std::string verilated_member(const RtlPin& pin) {
  if (std::ranges::count(kInnerSignals, pin.name) != 0) {
    return "rootp->dc_cache__DOT__" + pin.name;
  }
  if (pin.name == "rst_n") {
    return "rst_ni";
  }
  return pin.name + (pin.is_input ? "_i" : "_o");
}

}  // namespace

const std::vector<RtlPin>& rtl_pins() {
  static const std::vector<RtlPin> pins = [] {
    std::vector<RtlPin> list;
    list_bundle<ControlPins<InputShape, OutputShape>>("", list);
    list_bundle<CpuPins<InputShape, OutputShape>>("cpu.", list);
    list_bundle<AxiPins<OutputShape, InputShape>>("memory.", list);
    list_bundle<PredictionPins<InputShape, OutputShape>>("prediction.", list);
    list_bundle<OverlapPins<InputShape, OutputShape>>("overlap.", list);
    list.push_back({"victim_valid", "replacement.victim_valid", false, 1});
    list.push_back({"victim_way", "replacement.victim_way", false, 32});
    if (list.size() > PinValues{}.size()) {
      throw std::logic_error("PinValues is too short for the controller's pins");
    }
    return list;
  }();
  return pins;
}

std::size_t rtl_pin_index(const std::string& name) {
  const auto found = std::ranges::find(rtl_pins(), name, &RtlPin::name);
  if (found == rtl_pins().end()) {
    throw std::logic_error("the controller has no pin " + name);
  }
  return static_cast<std::size_t>(found - rtl_pins().begin());
}

std::string shim_source() {
  std::string inputs;
  std::string outputs;
  for (std::size_t index = 0; index < rtl_pins().size(); ++index) {
    if (const RtlPin& pin = rtl_pins()[index]; pin.is_input) {
      inputs += fmt::format("  top.{} = pins[{}];\n", verilated_member(pin), index);
    } else {
      outputs += fmt::format("  pins[{}] = top.{};\n", index, verilated_member(pin));
    }
  }
  return kShimHead + inputs + "  top.eval();\n" + outputs +
         "  return !instance.context.gotError();\n}\n";
}

std::string shim_configuration() {
  std::string text = "`verilator_config\n";
  for (const char* name : kInnerSignals) {
    text += fmt::format("public_flat_rd -module \"dc_cache\" -var \"{}\"\n", name);
  }
  return text;
}

}  // namespace dicecache
