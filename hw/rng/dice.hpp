#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace dicecache {

/// It comes up heads once in `range` tosses, for a range of 2 to Dice::kMaxRange.
struct Coin {
  std::uint32_t range;
  /// True to stop at the first bit that decides it. Otherwise it takes the bits of a whole draw.
  bool is_thrifty = false;
};

/// A policy's only source of chance.
class Dice {
 public:
  static constexpr std::uint32_t kMaxRange = std::uint32_t{1} << 30U;

  virtual ~Dice() = default;

  /// Uniform over 0 to range - 1, for a range of 1 to kMaxRange. A range of 1 costs nothing.
  virtual std::uint32_t draw(std::uint32_t range) = 0;

  /// A draw of the victim among so many lines. With words of a fixed size it takes one even for a
  /// single line, so that hardware need not count them first.
  virtual std::uint32_t pick(std::uint32_t lines) { return draw(lines); }

  /// Whether each draw is a word of a fixed size, and so not exactly fair.
  virtual bool takes_words() const { return false; }

  /// True for heads. Unlike a draw, it counts only the entropy of that answer.
  virtual bool toss(Coin coin) { return draw(coin.range) == 0; }
};

/// Dice that replay given values, and note the range of the first draw beyond them.
/// Running a policy again with each new value lets its straight-line code wait for a clocked RNG,
/// or be followed through every outcome.
class ScriptedDice final : public Dice {
 public:
  explicit ScriptedDice(const std::vector<std::uint32_t>& values, bool takes_words = false)
      : values_(&values), takes_words_(takes_words) {}

  std::uint32_t draw(std::uint32_t range) override { return range <= 1 ? 0 : next(range); }
  std::uint32_t pick(std::uint32_t lines) override {
    return takes_words_ ? next(lines) : draw(lines);
  }
  bool takes_words() const override { return takes_words_; }

  bool toss(Coin coin) override {
    if (wanted_range_ == 0 && used_ == values_->size()) {
      wants_thrifty_toss_ = coin.is_thrifty;
    }
    return Dice::toss(coin);
  }

  /// 0 if the values sufficed. Otherwise whatever was computed with these dice must be discarded.
  std::uint32_t wanted_range() const { return wanted_range_; }
  /// Whether that draw is one. Its value is then 0 for heads.
  bool wants_thrifty_toss() const { return wants_thrifty_toss_; }

 private:
  std::uint32_t next(std::uint32_t range) {
    if (wanted_range_ == 0 && used_ < values_->size()) {
      return (*values_)[used_++];
    }
    wanted_range_ = wanted_range_ == 0 ? range : wanted_range_;
    return 0;
  }

  const std::vector<std::uint32_t>* values_;
  bool takes_words_;
  std::size_t used_ = 0;
  std::uint32_t wanted_range_ = 0;
  bool wants_thrifty_toss_ = false;
};

}  // namespace dicecache
