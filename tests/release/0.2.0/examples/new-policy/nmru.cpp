// The dicecache program with one more policy.
#include <cstdint>

#include "hw/policy/registry.hpp"
#include "sim/cli/program.hpp"

namespace {

using namespace dicecache;

/// Not most recently used: Random, but it spares the line that its set served last.
class Nmru final : public Policy {
 public:
  static PolicyInfo info() {
    return {.name = "nmru",
            .options = {},
            .usage = "nmru",
            .summary = "Evicts a random line other than the one used last",
            .random_bits = "log2(k - 1)",
            .guarantee = "k",
            .has_rtl = false};
  }

  Nmru(const Spec& spec, const CacheConfig& cache)
      : Policy(cache), latest_(layout_.add<std::uint8_t>("latest", bits_for(cache.ways))) {
    if (cache.ways < 2) {
      spec.reject("nmru spares one line, so it needs 2 ways or more");
    }
  }

  void on_hit(SetState state, unsigned way) const override {
    state[latest_] = static_cast<std::uint8_t>(way);
  }

  unsigned choose_victim(SetState state, const Miss& /*miss*/, Dice& dice) const override {
    const unsigned drawn = dice.draw(ways() - 1);
    return drawn < state[latest_] ? drawn : drawn + 1;
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    on_hit(state, way);
  }

 private:
  Register<std::uint8_t> latest_;
};

}  // namespace

int main(int argc, char** argv) {
  register_policy(policy_entry<Nmru>());
  return run_program(argc, argv);
}
