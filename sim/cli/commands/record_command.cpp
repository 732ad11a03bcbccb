#include <fmt/format.h>
#include <sys/wait.h>

#include "hw/base/text.hpp"
#include "sim/cli/commands/command.hpp"
#include "sim/cli/commands/trace_output.hpp"
#include "sim/cli/commands/traced_program.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/options/settings.hpp"
#include "sim/cli/options/values.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/io/tool.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

void check_recording(const Settings& settings) {
  const WritingSettings& writing = settings.writing;
  if (writing.program.empty()) {
    throw InputError("there is no program to trace; end the line with -- PROGRAM [ARGUMENTS]");
  }
  if (!settings.has("out")) {
    throw InputError("there is nowhere to write; give -o FILE, such as -o app.lackey.zst");
  }
  if (writing.out == "-") {
    throw InputError("--out: standard output belongs to the program; name a file");
  }
  resolve_inputs(settings).protect_from("--out", writing.out);
}

std::string recording_format(const WritingSettings& writing) {
  const std::string format = writing.format.empty() ? format_named_by(writing.out) : writing.format;
  return format.empty() ? "lackey" : format;
}

[[noreturn]] void throw_not_started(const Tool& valgrind, const std::string& name,
                                    int wait_status) {
  // As in a shell; Valgrind has printed the cause.
  constexpr int kNotExecutable = 126;
  constexpr int kNotFound = 127;
  const int code = WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : 0;
  if (code == kNotExecutable || code == kNotFound) {
    // A Valgrind that cannot start itself has the same statuses.
    valgrind.run({"--command-line-only=yes", "--tool=lackey", "--version"});
    throw InputError(fmt::format(
        "cannot start {}; name an executable on the PATH, or give its path, as in ./app", name));
  }
  throw EnvironmentError(
      fmt::format("valgrind {} before it traced anything of {}", ending_text(wait_status), name));
}

void remark_on_ending(const std::string& name, const TracedProgram& program) {
  const int status = program.wait_status();
  if (status != 0 && program.valgrind_gave_up()) {
    throw EnvironmentError(fmt::format(
        "valgrind failed before {} had ended, as it says above; the trace so far is kept", name));
  }
  if (status != 0) {
    print_remark(fmt::format("{} {}; its trace is kept", name, ending_text(status)));
  }
  if (!program.followed_to_end() && WIFEXITED(status)) {
    print_remark(fmt::format(
        "the trace ends where {} replaced itself with another program (exec); record that one",
        name));
  }
}

std::string run_recording(const Settings& settings) {
  check_recording(settings);
  const WritingSettings& writing = settings.writing;
  const std::string name = quote(writing.program.front());
  const std::uint64_t limit = settings.source.length.value_or(kNoLimit);
  const Tool valgrind("valgrind", "valgrind");
  TraceOutput output(writing.out, recording_format(writing), CacheConfig{}.line_bytes);
  TracedProgram program(valgrind.path(), writing.program);
  ProgressLine progress(ProgressLine::kSharedTerminal);
  const std::uint64_t references = output.copy(program, limit, &progress);
  program.stop();
  progress.erase();
  if (references == 0) {
    throw_not_started(valgrind, name, program.wait_status());
  }
  output.commit();
  if (references == limit) {
    print_remark(fmt::format("stopped {} at --length {}", name, limit));
  } else {
    remark_on_ending(name, program);
  }
  if (!names_compression(writing.out)) {
    print_remark("the trace is not compressed; a name that ends in .zst, .gz, .xz or .bz2 is");
  }
  return {};
}

}  // namespace

Command record_command() {
  Option length = option_named(source_options(), "length");
  length.help = "Kill the program after this many references (default: let it finish)";
  OptionGroup options =
      trace_output_options("The trace to write", "Its format (default: from its name, or lackey)");
  options.options.push_back(length);
  options.notes = "The program to trace and its arguments come last, after --.\n" + options.notes;
  return {.name = "record",
          .summary = "Trace a program's memory references, through Valgrind",
          .examples = {"dicecache record -o app.lackey.zst -- ./app input.txt",
                       "dicecache record -o sort.xdin.gz --length 1e6 -- sort words.txt"},
          .takes_program = true,
          .groups = {options},
          .execute = run_recording};
}

}  // namespace dicecache
