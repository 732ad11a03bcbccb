#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "hw/policy/state_layout.hpp"

namespace dicecache {

/// Writes to shared registers, noted so that they can be taken back and made again.
class TrainingLog {
 public:
  void clear() { writes_.clear(); }

  /// Call just before the write.
  void note(void* place, std::size_t bytes) {
    Write& write = writes_.emplace_back(Write{place, bytes, 0});
    std::memcpy(&write.other_value, place, bytes);
  }

  void undo() {
    std::for_each(writes_.rbegin(), writes_.rend(), [](Write& write) { write.swap_values(); });
  }

  /// Only after undo().
  void redo() {
    for (Write& write : writes_) {
      write.swap_values();
    }
  }

 private:
  struct Write {
    void* place;
    std::size_t bytes;
    std::uint64_t other_value;

    void swap_values() {
      const std::uint64_t value = other_value;
      std::memcpy(&other_value, place, bytes);
      std::memcpy(place, &value, bytes);
    }
  };

  std::vector<Write> writes_;
};

/// Where a register that all sets share, or a table of them, lies.
template <class Value>
struct SharedRegister {
  std::size_t offset;
};
template <class Value>
struct SharedTable {
  std::size_t offset;

  SharedRegister<Value> operator[](std::size_t row) const {
    return {offset + (row * sizeof(Value))};
  }
};

/// The registers that all sets share and train. They change only through write(), so a miss that is
/// run again or cancelled can be made to leave no trace in them.
class SharedState {
 public:
  template <class Value>
  SharedTable<Value> add_table(std::string name, std::size_t rows, unsigned bits,
                               Value initial = 0) {
    const std::size_t offset = layout_.add_array<Value>(std::move(name), rows, bits).offset;
    initial_values_.push_back(initial);
    bytes_.resize(layout_.bytes());
    reset_field(initial_values_.size() - 1);
    return {offset};
  }

  template <class Value>
  SharedRegister<Value> add(std::string name, unsigned bits, Value initial = 0) {
    return add_table<Value>(std::move(name), 1, bits, initial)[0];
  }

  template <class Value>
  Value operator[](SharedRegister<Value> place) const {
    const void* const source = bytes_.data() + place.offset;
    return *static_cast<const Value*>(source);
  }

  template <class Value, class Number>
  void write(SharedRegister<Value> place, Number value) {
    void* const target = bytes_.data() + place.offset;
    if (log_ != nullptr) {
      log_->note(target, sizeof(Value));
    }
    *static_cast<Value*>(target) = static_cast<Value>(value);
  }

  /// Notes each write there, until it is given null.
  void keep_log(TrainingLog* log) { log_ = log; }

  void reset() {
    for (std::size_t field = 0; field < initial_values_.size(); ++field) {
      reset_field(field);
    }
  }

  const StateLayout& layout() const { return layout_; }
  const std::vector<std::byte>& bytes() const { return bytes_; }

 private:
  void reset_field(std::size_t index) {
    const StateLayout::Field& field = layout_.fields()[index];
    for (std::size_t row = 0; row < field.count; ++row) {
      std::memcpy(&bytes_[field.offset + (row * field.value_bytes)], &initial_values_[index],
                  field.value_bytes);
    }
  }

  StateLayout layout_;
  std::vector<std::uint64_t> initial_values_;
  std::vector<std::byte> bytes_;
  TrainingLog* log_ = nullptr;
};

}  // namespace dicecache
