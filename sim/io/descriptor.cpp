#include "sim/io/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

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

void Descriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      throw_system_failure("cannot write " + name_);
    }
  }
}

}  // namespace dicecache
