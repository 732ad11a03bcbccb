// The program with three registered policies, of which nothing is known but their code.
#include <stdexcept>

#include "hw/policy/registry.hpp"
#include "sim/cli/program.hpp"

namespace {

using namespace dicecache;

class ByTag final : public Policy {
 public:
  ByTag(const Spec& /*spec*/, const CacheConfig& cache) : Policy(cache) {
    traits_.randomized = false;
  }

  unsigned choose_victim(SetState /*state*/, const Miss& miss, Dice& /*dice*/) const override {
    return static_cast<unsigned>(miss.tag % ways());
  }
};

class ByDraw final : public Policy {
 public:
  ByDraw(const Spec& spec, const CacheConfig& cache) : Policy(cache) {
    // Only the analysis has such lines.
    if (spec.name() == "fussy" && cache.line_bytes == 1) {
      throw std::logic_error("the lines are too short");
    }
  }

  unsigned choose_victim(SetState /*state*/, const Miss& /*miss*/, Dice& dice) const override {
    return dice.draw(ways());
  }
};

template <class Own>
void register_as(const char* name) {
  PolicyInfo info;
  info.name = name;
  register_policy({info, [](const Spec& spec, const CacheConfig& cache) -> std::unique_ptr<Policy> {
                     return std::make_unique<Own>(spec, cache);
                   }});
}

}  // namespace

int main(int argc, char** argv) {
  register_as<ByTag>("by-tag");
  register_as<ByDraw>("by-draw");
  register_as<ByDraw>("fussy");
  return run_program(argc, argv);
}
