#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/support/process.hpp"
#include "tests/support/temp_dir.hpp"

namespace dicecache::test {

using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;

/// Runs the built program in a folder of its own.
class ProgramTest : public testing::Test {
 protected:
  Outcome run(const std::string& line) const {
    return run_dicecache(words(line), {.folder = dir_.path()});
  }

  std::string output(const std::string& line) const {
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 0) << line << "\n" << outcome.err;
    return outcome.out;
  }

  Json json(const std::string& line) const { return Json::parse(output(line + " --json")); }
  Json first_result(const std::string& line) const { return json(line).at("results").at(0); }

  void expect_refused(const std::string& line, const std::vector<std::string>& phrases) const {
    SCOPED_TRACE(line);
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
    for (const std::string& phrase : phrases) {
      EXPECT_THAT(outcome.err, HasSubstr(phrase));
    }
  }

  TempDir dir_;
};

}  // namespace dicecache::test
