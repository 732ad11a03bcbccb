#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/core/batch_buffer.hpp"
#include "sim/core/reference_source.hpp"
#include "sim/io/child_process.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/trace/registry.hpp"

namespace dicecache {

/// The references of a program that runs under Valgrind's lackey. It keeps this process's
/// environment and standard streams, and is killed if it outlives this object.
class TracedProgram final : public ReferenceSource {
 public:
  TracedProgram(const std::filesystem::path& valgrind, const std::vector<std::string>& command);

  Batch next() override;
  std::optional<double> fraction_read() const override { return std::nullopt; }

  /// Kills the program, unless it has ended.
  void stop() { child_.stop(); }

  /// As waitpid() gives it, once next() has come to the end.
  int wait_status() const { return child_.status(); }
  /// Whether Valgrind saw the program to its end, which it does not after an exec.
  bool followed_to_end() const { return ends_in_message_; }
  /// Whether Valgrind said that it cannot go on. The exit status is then not the program's.
  bool valgrind_gave_up() const { return gave_up_; }

 private:
  bool read_log();
  void take_line(std::string_view line);

  std::unique_ptr<LineParser> lackey_ = lackey_format().lines()->open_parser({});
  TextRecords records_;
  Descriptor log_;
  ChildProcess child_;
  std::vector<char> block_;
  std::string unparsed_;
  BatchBuffer batch_{true};
  std::uint64_t latest_fetch_ = 0;
  bool started_ = false;
  bool gave_up_ = false;
  bool ends_in_message_ = false;
};

}  // namespace dicecache
