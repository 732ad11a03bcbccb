#pragma once

#include <cstdint>
#include <memory>

#include "hw/controller_config.hpp"
#include "sim/engine/line_store.hpp"
#include "sim/engine/wide/wide_lines.hpp"

namespace dicecache {

/// All of a LineStore but the choice of ways.
class StoreOfWideLines : public LineStore {
 public:
  explicit StoreOfWideLines(const CacheConfig& cache) : lines_(cache) {}

  void write_back(std::optional<std::uint64_t> line, Departures& cleaned) final {
    lines_.write_back(line, cleaned);
  }
  std::optional<Departure> remove(std::uint64_t line) override { return lines_.remove(line); }
  void remove_all() override { lines_.remove_all(); }
  std::uint64_t random_bits() const override { return 0; }
  void restart_counts() override { lines_.restart_counts(); }
  Counts counts() const override { return lines_.counts(); }

 protected:
  WideLines& lines() { return lines_; }

 private:
  WideLines lines_;
};

/// A cache under the wide form of its policy. Throws InputError if there is none.
std::unique_ptr<LineStore> make_wide_store(const ControllerConfig& config, std::uint64_t seed);

}  // namespace dicecache
