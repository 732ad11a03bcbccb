#include "sim/io/scratch_folder.hpp"

#include <cstdlib>
#include <string>

#include "sim/io/descriptor.hpp"
#include "sim/io/signal_cleanup.hpp"

namespace dicecache {
namespace {

std::filesystem::path temporary_root() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

}  // namespace

ScratchFolder::ScratchFolder() : ScratchFolder(temporary_root()) {}

ScratchFolder::ScratchFolder(const std::filesystem::path& parent) {
  std::string name = std::filesystem::absolute(parent) / "dicecache-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw_system_failure("cannot make a scratch folder in " + parent.string());
  }
  path_ = name;
  remove_on_signal(name);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  keep_on_signal(path_);
}

}  // namespace dicecache
