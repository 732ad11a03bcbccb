#include "sim/cli/commands/traced_program.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <iostream>
#include <thread>

#include "hw/base/text.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr int kLogPipeBytes = 1 << 20;
// Valgrind leaves the descriptor open in the program, so keep it clear of those that scripts use.
constexpr int kLowestLogDescriptor = 200;

std::vector<std::string> lackey_command(const std::filesystem::path& valgrind, int log,
                                        const std::vector<std::string>& command) {
  std::vector<std::string> words = {valgrind,
                                    "--command-line-only=yes",  // no .valgrindrc or VALGRIND_OPTS
                                    "--tool=lackey",
                                    "--trace-mem=yes",
                                    "--basic-counts=no",
                                    "--child-silent-after-fork=yes",
                                    "--vgdb=no",
                                    "--log-fd=" + std::to_string(log),
                                    "--"};
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

/// Valgrind's words for a panic, a failed assertion, or want of memory or of another resource.
bool says_giving_up(std::string_view message) {
  constexpr std::array kPhrases = {"impossible' happened", "): assertion '",  "cannot continue",
                                   "exiting now",          "has to exit now", "giving up"};
  const std::string text = to_lower(message);
  return std::ranges::any_of(
      kPhrases, [&](const char* phrase) { return text.find(phrase) != std::string::npos; });
}

}  // namespace

TracedProgram::TracedProgram(const std::filesystem::path& valgrind,
                             const std::vector<std::string>& command)
    : block_(kLogPipeBytes) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw_system_failure("cannot make a pipe for Valgrind's log");
  }
  log_ = Descriptor(ends[0], "Valgrind's log");
  const Descriptor writing_end(ends[1], "Valgrind's log");
  const Descriptor inherited(fcntl(ends[1], F_DUPFD, kLowestLogDescriptor), "Valgrind's log");
  if (inherited.number() < 0 || fcntl(ends[0], F_SETFL, O_NONBLOCK) != 0) {
    throw_system_failure("cannot make a pipe for Valgrind's log");
  }
  // If this is refused, the smaller pipe is only slower.
  fcntl(ends[0], F_SETPIPE_SZ, kLogPipeBytes);
  child_ = ChildProcess::spawn(lackey_command(valgrind, inherited.number(), command));
}

Batch TracedProgram::next() {
  batch_.clear();
  while (batch_.empty() && read_log()) {
    std::string_view rest = unparsed_;
    for (auto end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
      take_line(rest.substr(0, end));
      rest.remove_prefix(end + 1);
    }
    unparsed_.erase(0, unparsed_.size() - rest.size());
  }
  return batch_.batch();
}

// The log ends when the program has, not when the pipe closes: a child may hold that for good.
bool TracedProgram::read_log() {
  constexpr int kExitCheckMilliseconds = 50;
  while (true) {
    // Lackey writes a line at a time, and waking for each would slow it severalfold.
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    const bool had_ended = child_.has_ended();
    const ssize_t count = read(log_.number(), block_.data(), block_.size());
    if (count > 0) {
      unparsed_.append(block_.data(), static_cast<std::size_t>(count));
      return true;
    }
    if (count < 0 && errno != EAGAIN) {
      throw_system_failure("cannot read Valgrind's log");
    }
    if (had_ended) {
      return false;
    }
    pollfd more{.fd = log_.number(), .events = POLLIN, .revents = 0};
    poll(&more, 1, kExitCheckMilliseconds);
  }
}

void TracedProgram::take_line(std::string_view line) {
  if (Fields(line).exhausted()) {
    return;
  }
  records_.clear();
  ends_in_message_ = lackey_->parse(line, records_) != LineStatus::kRecord;
  if (ends_in_message_) {
    // Past its banner, Valgrind speaks only of trouble, or in empty lines.
    if (started_ && !trim(line).ends_with("==")) {
      std::cerr << printable(line) + "\n";
      gave_up_ = gave_up_ || says_giving_up(line);
    }
    return;
  }
  started_ = true;
  const TextRecord& record = records_.front();
  const auto size = static_cast<std::uint32_t>(record.size);
  if (record.kind == RefKind::kFetch) {
    latest_fetch_ = record.address.value;
  }
  batch_.append({record.address.value, size, record.kind}, latest_fetch_);
  if (record.modifies) {
    batch_.append({record.address.value, size, RefKind::kWrite}, latest_fetch_);
  }
}

}  // namespace dicecache
