#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace dicecache {

/// A policy's only source of chance.
class Dice {
 public:
  static constexpr std::uint32_t kMaxRange = std::uint32_t{1} << 30U;

  virtual ~Dice() = default;

  /// Uniform over 0 to range - 1, for a range of 1 to kMaxRange. A range of 1 costs nothing.
  virtual std::uint32_t draw(std::uint32_t range) = 0;
};

/// Dice that replay given values, and note the range of the first draw beyond them.
/// Running a policy again with each new value lets its straight-line code wait for a clocked RNG,
/// or be followed through every outcome.
class ScriptedDice final : public Dice {
 public:
  explicit ScriptedDice(const std::vector<std::uint32_t>& values) : values_(&values) {}

  std::uint32_t draw(std::uint32_t range) override {
    if (range <= 1 || wanted_range_ != 0) {
      return 0;
    }
    if (used_ < values_->size()) {
      return (*values_)[used_++];
    }
    wanted_range_ = range;
    return 0;
  }

  /// 0 if the values sufficed. Otherwise whatever was computed with these dice must be discarded.
  std::uint32_t wanted_range() const { return wanted_range_; }

 private:
  const std::vector<std::uint32_t>* values_;
  std::size_t used_ = 0;
  std::uint32_t wanted_range_ = 0;
};

}  // namespace dicecache
