#include "sim/rtl/variants.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <future>
#include <map>
#include <thread>

#include "hw/base/text.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/io/digest.hpp"
#include "sim/io/tool.hpp"
#include "sim/rtl/artifact_cache.hpp"
#include "sim/rtl/design.hpp"
#include "sim/rtl/shim.hpp"

namespace dicecache {
namespace {

using Path = std::filesystem::path;
using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void write_source(const Path& path, const std::string& text) {
  std::filesystem::create_directories(path.parent_path());
  std::ofstream file(path, std::ios::binary);
  if (!(file << text).flush()) {
    throw_system_failure("cannot write " + path.string());
  }
}

/// Verilator's headers and runtime, which a distribution may patch under one version number.
std::string digest_of_folder(const Path& folder) {
  Words files;
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
    if (file.is_regular_file()) {
      files.push_back(fmt::format("{} {}", file.path().lexically_relative(folder).string(),
                                  Digest::of_file(file.path()).hex()));
    }
  }
  std::ranges::sort(files);
  return Digest::of_texts(files).hex();
}

/// What changes the tools' output beside their arguments. Machines may share a home folder.
Words tool_surroundings() {
  std::array<char, 64> c_library{};
  confstr(_CS_GNU_LIBC_VERSION, c_library.data(), c_library.size());
  Words facts = {c_library.data()};
  for (const char* name : {"VERILATOR_BIN", "VERILATOR_TEST_FLAGS", "CPATH", "CPLUS_INCLUDE_PATH",
                           "LIBRARY_PATH", "LD_RUN_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX"}) {
    const char* value = std::getenv(name);
    facts.emplace_back(value == nullptr ? "" : value);
  }
  return facts;
}

/// The tools run inside the scratch folder on relative names, so no user's path reaches them.
class VariantBuilder {
 public:
  VariantBuilder() {
    const Path folder = rtl_folder();
    for (const Path& source : rtl_sources()) {
      // The name in the build, and so in messages and coverage, must not lead out of its folder.
      const Path name = source.lexically_normal().lexically_relative(folder);
      sources_.emplace_back("rtl" / (*name.begin() == ".." ? name.filename() : name),
                            file_contents(source));
    }
    sources_.emplace_back("shim.vlt", shim_configuration());
    headers_ = Path(trim(verilator_.run({"--getenv", "VERILATOR_ROOT"}))) / "include";
    if (!is_directory(headers_)) {
      throw EnvironmentError(fmt::format("Verilator's headers are not in {}; check VERILATOR_ROOT",
                                         headers_.string()));
    }
    Words recipe =
        Words{verilator_.run({"--version"}), digest_of_folder(headers_),
              compiler_.run({"--version"}), compiler_.run({"-dumpmachine"}), runtime_source()} +
        compiler_flags() + tool_surroundings();
    runtime_ = cache_->use(recipe, ".o");
    recipe = recipe + linker_flags() + Words{shim_source()};
    for (const auto& [name, text] : sources_) {
      recipe.insert(recipe.end(), {name, text});
    }
    common_recipe_ = Digest::of_texts(recipe).hex();
  }

  const std::shared_ptr<const ArtifactCache>& cache() const { return cache_; }

  Words verilator_flags(const ControllerConfig& controller, const OverlapConfig& overlap) const {
    Words flags = {"--cc",
                   "--top-module",
                   "dc_cache",
                   "--prefix",
                   "Vtop",
                   "--Mdir",
                   ".",
                   "--x-assign",
                   "unique",
                   "--x-initial",
                   "unique",
                   "--output-split",
                   "0",
                   "--unroll-count",
                   "64",
                   "-Wno-fatal",
                   "-Wno-lint",
                   "-Werror-USERERROR",
                   "--assert",
                   "-DDICECACHE_ASSERTIONS",
                   "-GCOUNTER_BITS=64"};
    if (covers_) {
      flags.emplace_back("--coverage-line");
    }
    for (const RtlParameter& parameter : controller_parameters(controller, overlap)) {
      flags.push_back("-G" + parameter.name + "=" + parameter.value);
    }
    return flags;
  }

  Path library(const Words& flags) const {
    return cache_->use(Words{common_recipe_} + flags, ".so");
  }

  void provide_runtime() const {
    cache_->provide(runtime_, [&](const Path& scratch) {
      return compile(runtime_source(), "runtime", scratch);
    });
  }

  void provide_library(const Words& flags) const {
    cache_->provide(library(flags), [&](const Path& scratch) {
      const Path model = compile(verilate(flags, scratch) + shim_source(), "model", scratch);
      provide_runtime();
      compiler_.run(linker_flags() + Words{"-o", "model.so", model, runtime_}, scratch);
      return scratch / "model.so";
    });
  }

 private:
  // Hidden symbols give each variant its own copy of the runtime, so that many can be loaded.
  Words compiler_flags() const {
    return {"-std=c++17",
            "-O1",
            "-w",
            "-pipe",
            "-fPIC",
            "-fvisibility=hidden",
            "-faligned-new",
            covers_ ? "-DVM_COVERAGE=1" : "-DVM_COVERAGE=0"};
  }

  static Words linker_flags() { return {"-shared", "-pthread", "-Wl,-z,defs"}; }

  std::string runtime_source() const {
    // Standard output is for results, so a failed assertion must not print there.
    return std::string("#define VL_PRINTF(...) fprintf(stderr, __VA_ARGS__)\n") +
           "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n" +
           "#include \"verilated_dpi.cpp\"\n" + (covers_ ? "#include \"verilated_cov.cpp\"\n" : "");
  }

  /// Returns one translation unit, since each would spend a second on Verilator's headers.
  std::string verilate(Words arguments, const Path& scratch) const {
    for (const auto& [name, text] : sources_) {
      write_source(scratch / name, text);
      arguments.push_back(name);
    }
    verilator_.run(arguments, scratch);
    Words includes;
    for (const auto& file : std::filesystem::directory_iterator(scratch)) {
      if (file.path().extension() == ".cpp") {
        includes.push_back("#include \"" + file.path().filename().string() + "\"");
      }
    }
    std::ranges::sort(includes);
    return join(includes, "\n");
  }

  Path compile(const std::string& source, const std::string& stem, const Path& scratch) const {
    write_source(scratch / (stem + ".cc"), source);
    compiler_.run(
        compiler_flags() + Words{"-I", headers_, "-I", headers_ / "vltstd", "-c", stem + ".cc"},
        scratch);
    return scratch / (stem + ".o");
  }

  Tool verilator_{"verilator", "verilator"};
  Tool compiler_{"g++", "g++"};
  std::shared_ptr<const ArtifactCache> cache_ = std::make_shared<ArtifactCache>();
  bool covers_ = !coverage_folder().empty();
  /// Read once, so that an edit during the build cannot end up under the old key.
  std::vector<std::pair<std::string, std::string>> sources_;
  Path headers_;
  /// The digest of all but a variant's flags for Verilator.
  std::string common_recipe_;
  Path runtime_;
};

/// Every thread has ended when this returns, as it must have before a fork.
void run_tasks(const std::vector<std::function<void()>>& tasks, unsigned threads) {
  const unsigned cores = std::max(std::thread::hardware_concurrency(), 1U);
  const std::size_t count =
      std::min<std::size_t>(tasks.size(), threads == 0 ? cores : std::min(threads, cores));
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    try {
      for (std::size_t task = next++; task < tasks.size(); task = next++) {
        tasks[task]();
      }
    } catch (...) {
      next = tasks.size();
      throw;
    }
  };
  std::vector<std::future<void>> running(count);
  std::ranges::generate(running, [&] { return std::async(std::launch::async, work); });
  for (std::future<void>& thread : running) {
    thread.get();
  }
}

}  // namespace

Path coverage_folder() {
  const char* folder = std::getenv("DICECACHE_RTL_COVERAGE");
  return folder == nullptr ? "" : folder;
}

std::vector<CompiledVariant> provide_variants(
    const std::vector<ControllerConfig>& controllers, const OverlapConfig& overlap,
    unsigned threads, const std::function<void(const std::string&)>& notice) {
  if (controllers.empty()) {
    return {};
  }
  const VariantBuilder builder;
  std::vector<CompiledVariant> variants;
  std::map<Path, Words> missing;
  for (const ControllerConfig& controller : controllers) {
    const Words flags = builder.verilator_flags(controller, overlap);
    const Path library = builder.library(flags);
    variants.push_back({library, builder.cache()});
    if (!ArtifactCache::is_intact(library)) {
      missing.emplace(library, flags);
    }
  }
  if (missing.empty()) {
    return variants;
  }
  if (notice) {
    notice(fmt::format("compiling {} variant{} of the RTL, to be kept in {}", missing.size(),
                       missing.size() == 1 ? "" : "s", builder.cache()->folder().string()));
  }
  std::vector<std::function<void()>> tasks = {[&] { builder.provide_runtime(); }};
  for (const auto& variant : missing) {
    tasks.emplace_back([&] { builder.provide_library(variant.second); });
  }
  run_tasks(tasks, threads);
  builder.cache()->prune();
  return variants;
}

}  // namespace dicecache
