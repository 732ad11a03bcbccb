#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "sim/sweep/output/worst_case.hpp"
#include "sim/sweep/store/store.hpp"

namespace dicecache {

/// The size and speed of a replacement unit, as `synth` gives them.
struct UnitCost {
  std::uint64_t luts = 0;
  std::uint64_t flip_flops = 0;
  std::optional<std::uint64_t> gate_equivalents{};
  std::optional<double> fmax_mhz{};
};

struct FactsWanted {
  /// For a ratio that no theorem gives.
  std::uint64_t max_states = 50'000;
  bool synthesis = false;
};

/// What holds of a design on any trace. What takes time is kept in the store.
class HardwareFacts {
 public:
  /// `working` is told of each step that may take long, and `remark` of each tool that is missing.
  HardwareFacts(Store& store, FactsWanted wanted, std::function<void(const std::string&)> working,
                std::function<void(const std::string&)> remark);

  /// Synthesizes, side by side, all of the cache's designs that the store lacks.
  void synthesize_missing(const SweepCache& cache, unsigned threads);

  /// Nothing unless synthesis is wanted and the design has RTL.
  std::optional<UnitCost> cost_of(const Design& design, const CacheConfig& cache);

  WorstCase worst_case_of(const Design& design, const CacheConfig& cache);

 private:
  const Digest& flow_identity();
  Digest synthesis_key(const Design& design, const CacheConfig& cache);

  Store* store_;
  FactsWanted wanted_;
  std::function<void(const std::string&)> working_;
  std::function<void(const std::string&)> remark_;
  std::optional<Digest> flow_identity_;
};

}  // namespace dicecache
