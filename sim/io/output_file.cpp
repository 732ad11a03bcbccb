#include "sim/io/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <vector>

#include "sim/io/litter.hpp"

namespace dicecache {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& target) : target_(target) {
  std::error_code ignored;
  const fs::file_status status = fs::status(target, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    file_ = Descriptor::open(target, O_WRONLY);
    return;
  }
  if (fs::exists(status)) {
    // Replace what a link points to, not the link.
    target_ = fs::canonical(target);
  }
  static std::atomic<unsigned> drafts = 0;
  const std::string name =
      ".dicecache-" + std::to_string(getpid()) + "-" + std::to_string(drafts++);
  draft_ = target_.parent_path() / name;
  file_ = Descriptor::open(draft_, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, target);
  remove_on_signal(draft_);
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) {
    unlink(draft_.c_str());
    keep_on_signal(draft_);
  }
}

void OutputFile::append_file(const fs::path& source) const {
  const Descriptor input = Descriptor::open(source, O_RDONLY);
  std::vector<char> block(std::size_t{1} << 16U);
  while (const std::size_t size = input.read(block.data(), block.size())) {
    write({block.data(), size});
  }
}

void OutputFile::commit() {
  if (draft_.empty()) {
    return;
  }
  if (fsync(file_.number()) != 0 || std::rename(draft_.c_str(), target_.c_str()) != 0) {
    throw_system_failure("cannot write " + target_.string());
  }
  keep_on_signal(draft_);
  draft_.clear();
}

}  // namespace dicecache
