#include "sim/io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/io/signal_cleanup.hpp"

namespace dicecache {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kDraftPrefix = ".dicecache-";

// /dev/stdout and the like: replacing or sharing that file would destroy or garble the results.
void refuse_standard_output(const fs::path& target) {
  struct stat file{};
  struct stat output{};
  if (stat(target.c_str(), &file) == 0 && fstat(STDOUT_FILENO, &output) == 0 &&
      file.st_dev == output.st_dev && file.st_ino == output.st_ino && !S_ISCHR(file.st_mode)) {
    throw InputError(quote(target.string()) +
                     " is standard output, which carries the results; name a file");
  }
}

}  // namespace

OutputFile::OutputFile(const fs::path& target) : target_(target) {
  refuse_standard_output(target);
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
  const std::string draft = target_.parent_path() / (std::string(kDraftPrefix) + unique_suffix());
  file_ = Descriptor::open(draft, O_WRONLY | O_CREAT | O_EXCL, target);
  file_.claim();
  draft_ = draft;
  remove_on_signal(draft_);
  if (fs::exists(status)) {
    fs::permissions(draft_, status.permissions(), ignored);
  }
}

bool OutputFile::is_draft(const fs::path& file) {
  const std::string name = file.filename();
  return name.starts_with(kDraftPrefix) && name.size() == kDraftPrefix.size() + kSuffixLength &&
         name.find_first_not_of("0123456789abcdef", kDraftPrefix.size()) == std::string::npos;
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) {
    unlink(draft_.c_str());
    keep_on_signal(draft_);
  }
}

void OutputFile::append_file(const fs::path& source) const {
  Descriptor::open(source, O_RDONLY).read_blocks([this](std::string_view block) { write(block); });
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
