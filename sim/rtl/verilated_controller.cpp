#include "sim/rtl/verilated_controller.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>

#include "hw/base/bits.hpp"
#include "hw/base/error.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/rtl/variants.hpp"

namespace dicecache {
namespace {

void* loaded(void* address) {
  if (address == nullptr) {
    throw EnvironmentError(std::string("cannot load the compiled RTL: ") + dlerror() +
                           "; XDG_CACHE_HOME chooses another folder for it");
  }
  return address;
}

template <class Function>
Function exported(void* library, const char* name) {
  return reinterpret_cast<Function>(loaded(dlsym(library, name)));
}

// Verilator takes a positive int, and 0 would ask it for a seed of its own.
int verilator_seed(std::uint64_t seed) { return static_cast<int>((scramble(seed) >> 34U) + 1); }

}  // namespace

VerilatedController::VerilatedController(const std::filesystem::path& library, std::uint64_t seed)
    : library_(loaded(dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL))),
      evaluate_(exported<ShimEvaluate>(library_, "dicecache_evaluate")),
      destroy_(exported<ShimDestroy>(library_, "dicecache_destroy")),
      instance_(exported<ShimCreate>(library_, "dicecache_create")(verilator_seed(seed))) {}

VerilatedController::~VerilatedController() { destroy_(instance_); }

void VerilatedController::write_coverage() const {
  const std::filesystem::path folder = coverage_folder();
  if (folder.empty()) {
    return;
  }
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  constexpr std::string_view kExtension = ".dat";
  std::string file = (folder / "coverage-XXXXXX").concat(kExtension);
  const int reserved = mkstemps(file.data(), static_cast<int>(kExtension.size()));
  if (reserved < 0) {
    throw_system_failure("cannot write coverage to " + folder.string());
  }
  close(reserved);
  exported<ShimWriteCoverage>(library_, "dicecache_write_coverage")(instance_, file.c_str());
}

}  // namespace dicecache
