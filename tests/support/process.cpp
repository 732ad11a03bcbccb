#include "tests/support/process.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <iterator>
#include <sstream>

#include "sim/io/child_process.hpp"
#include "tests/support/temp_dir.hpp"

namespace dicecache::test {

Outcome run_process(std::vector<std::string> command, const ProcessSetup& setup) {
  const TempDir captured;
  const Descriptor input = Descriptor::open(setup.folder / setup.input, O_RDONLY);
  const std::filesystem::path out = captured.write("out", "");
  const Descriptor output =
      Descriptor::open(setup.output.empty() ? out : setup.folder / setup.output, O_WRONLY);
  const Descriptor errors = Descriptor::open(captured.write("err", ""), O_WRONLY);
  const int status =
      ChildProcess::spawn(
          std::move(command),
          {.folder = setup.folder, .input = &input, .output = &output, .errors = &errors})
          .wait();
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = captured.read("out"),
          .err = captured.read("err")};
}

Outcome run_dicecache(std::vector<std::string> arguments, const ProcessSetup& setup) {
  arguments.insert(arguments.begin(), DICECACHE_PROGRAM);
  return run_process(std::move(arguments), setup);
}

std::vector<std::string> words(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), std::istream_iterator<std::string>()};
}

}  // namespace dicecache::test
