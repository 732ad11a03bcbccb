#pragma once

#include <cctype>
#include <cstdint>
#include <cstring>
#include <deque>
#include <string>
#include <vector>

#include "hw/replacement_unit.hpp"

namespace dicecache {

/// Puts a policy's registers in a waveform: under `set` those of the set on the unit's pins, and
/// under `shared` the single ones that all sets train. It exists only when there is a waveform.
class PolicyProbe final : public sc_core::sc_module {
 public:
  PolicyProbe(const sc_core::sc_module_name& name, const ReplacementUnit& unit,
              const Wire<bool>& clk, sc_core::sc_trace_file* file, const std::string& prefix)
      : sc_module(name), unit_(&unit) {
    for (const StateLayout::Field& field : unit.policy().layout().fields()) {
      add(field, file, prefix + "set.", of_set_);
    }
    for (const StateLayout::Field& field : unit.policy().trained_state().layout().fields()) {
      if (field.count == 1) {
        add(field, file, prefix + "shared.", shared_);
      }
    }
    SC_METHOD(await_outputs);
    sensitive << clk.posedge_event();
    SC_METHOD(sample);
    sensitive << settled_;
  }

 private:
  using SC_CURRENT_USER_MODULE = PolicyProbe;

  struct Shown {
    std::size_t offset;
    std::size_t bytes;
    std::uint64_t value;
  };
  /// The waveform keeps the address of each value.
  using ShownList = std::deque<Shown>;

  static void add(const StateLayout::Field& field, sc_core::sc_trace_file* file,
                  const std::string& prefix, ShownList& list) {
    std::string path = prefix;
    for (const char letter : field.name) {
      path += std::isalnum(static_cast<unsigned char>(letter)) != 0 ? letter : '_';
    }
    for (std::size_t index = 0; index < field.count && field.bits != 0; ++index) {
      list.push_back({field.offset + (index * field.value_bytes), field.value_bytes, 0});
      sc_core::sc_trace(file, list.back().value,
                        field.count == 1 ? path : path + "_" + std::to_string(index),
                        static_cast<int>(field.bits));
    }
  }

  static void read(const std::vector<std::byte>& storage, std::size_t start, ShownList& list) {
    for (Shown& shown : list) {
      std::memcpy(&shown.value, &storage.at(start + shown.offset), shown.bytes);
    }
  }

  // A delta cycle after the edge, the unit has acted and its pins have their new values.
  void await_outputs() { settled_.notify(sc_core::SC_ZERO_TIME); }

  void sample() {
    const Policy& policy = unit_->policy();
    read(unit_->states().bytes(), unit_->cache.set.read() * policy.layout().bytes(), of_set_);
    read(policy.trained_state().bytes(), 0, shared_);
  }

  const ReplacementUnit* unit_;
  ShownList of_set_;
  ShownList shared_;
  sc_core::sc_event settled_;
};

}  // namespace dicecache
