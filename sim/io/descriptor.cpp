#include "sim/io/descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <vector>

#include "hw/base/error.hpp"

namespace dicecache {

void throw_system_failure(const std::string& what) {
  throw EnvironmentError(what + ": " + std::generic_category().message(errno));
}

Descriptor::~Descriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

Descriptor Descriptor::open(const std::filesystem::path& path, int flags,
                            const std::string& shown_as) {
  const std::string name = shown_as.empty() ? path.string() : shown_as;
  const std::string action = (flags & O_ACCMODE) == O_RDONLY ? "cannot read " : "cannot write ";
  const int number = ::open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (number < 0) {
    throw_system_failure(action + name);
  }
  return {number, name};
}

std::size_t Descriptor::read(void* into, std::size_t size) const {
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count = ::read(number_, static_cast<char*>(into) + done, size - done);
    // A peer that exits with input unread resets its socket, which is only another kind of end.
    if (count == 0 || (count < 0 && errno == ECONNRESET)) {
      break;
    }
    if (count > 0) {
      done += static_cast<std::size_t>(count);
    } else if (errno != EINTR) {
      throw_system_failure("cannot read " + name_);
    }
  }
  return done;
}

void Descriptor::read_blocks(const std::function<void(std::string_view)>& take) const {
  std::vector<char> block(std::size_t{1} << 16U);
  while (const std::size_t size = read(block.data(), block.size())) {
    take({block.data(), size});
  }
}

std::string Descriptor::read_all() const {
  std::string bytes;
  read_blocks([&](std::string_view block) { bytes += block; });
  return bytes;
}

void Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EPIPE) {
      throw BrokenPipe("cannot write " + name_ + ": " + std::generic_category().message(EPIPE));
    } else if (errno != EINTR) {
      throw_system_failure("cannot write " + name_);
    }
  }
}

bool Descriptor::claim() const {
  return flock(number_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

bool Descriptor::share() const {
  return flock(number_, LOCK_SH | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

std::string file_contents(const std::filesystem::path& path) {
  return Descriptor::open(path, O_RDONLY).read_all();
}

void remove_unless_claimed(const std::filesystem::path& path) {
  // NFS locks only files that are open for writing.
  const Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK), path);
  if (file.number() >= 0 && file.claim()) {
    unlink(path.c_str());
  }
}

std::string unique_suffix() {
  std::random_device chance;
  std::string digits(kSuffixLength, '0');
  for (char& digit : digits) {
    digit = "0123456789abcdef"[chance() % 16];
  }
  return digits;
}

}  // namespace dicecache
