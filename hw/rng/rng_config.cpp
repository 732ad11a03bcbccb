#include "hw/rng/rng_config.hpp"

#include <algorithm>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/spec.hpp"
#include "hw/base/text.hpp"
#include "hw/rng/lfsr.hpp"

namespace dicecache {
namespace {

// In the order of the enumerators.
std::vector<std::string> generator_names() {
  return {"xoshiro", "lfsr", "lfsr-overlap", "counter"};
}

}  // namespace

RngConfig RngConfig::parse(std::string_view spelling) {
  const std::string name = Spec::name_of(spelling);
  const std::vector<std::string> names = generator_names();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw InputError(unknown_name("generator", name, names));
  }
  RngConfig config;
  config.generator = static_cast<Generator>(found - names.begin());
  using Keys = std::vector<std::string>;
  const Spec spec(spelling, config.is_lfsr() ? Keys{"bits"} : Keys{});
  config.lfsr_bits = static_cast<unsigned>(
      spec.integer("bits", Lfsr::kLeastBits, Lfsr::kMostBits, config.lfsr_bits));
  return config;
}

std::string RngConfig::spelling() const {
  const std::string name = generator_names()[static_cast<std::size_t>(generator)];
  return is_lfsr() ? name + ":bits=" + std::to_string(lfsr_bits) : name;
}

void RngConfig::validate() const {
  if (is_lfsr() && (lfsr_bits < Lfsr::kLeastBits || lfsr_bits > Lfsr::kMostBits)) {
    throw InputError("an LFSR has 4 to 64 bits, and not " + std::to_string(lfsr_bits));
  }
  if (draw_bits > kMostDrawBits) {
    throw InputError("a draw has at most 32 bits, and not " + std::to_string(draw_bits));
  }
  if (draw_bits != 0 && generator == Generator::kLfsrOverlap) {
    throw InputError(
        "lfsr-overlap makes one bit a draw, so it cannot go with --draw-bits; use lfsr");
  }
  if (draw_bits > lfsr_bits && is_lfsr()) {
    throw InputError("--draw-bits is " + std::to_string(draw_bits) + ", but the LFSR has only " +
                     std::to_string(lfsr_bits) + " bits; make the draw shorter or the LFSR longer");
  }
}

}  // namespace dicecache
