#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "sim/core/work_progress.hpp"

namespace dicecache::test {

/// Keeps what a computation tells of its progress, and checks that no step goes backwards.
class StepLog {
 public:
  struct Step {
    std::string name;
    unsigned reports = 0;
    std::uint64_t count = 0;
    std::optional<double> fraction_done{};
  };

  WorkProgress follower() {
    return [this](const WorkStep& news) {
      if (steps_.empty() || steps_.back().name != news.name) {
        steps_.push_back({.name = std::string(news.name)});
      }
      Step& step = steps_.back();
      EXPECT_GE(news.count, step.count) << step.name;
      EXPECT_GE(news.fraction_done.value_or(0), step.fraction_done.value_or(0)) << step.name;
      EXPECT_LE(news.fraction_done.value_or(0), 1) << step.name;
      step = {step.name, step.reports + 1, news.count, news.fraction_done};
    };
  }

  /// In order, each with its latest news.
  const std::vector<Step>& steps() const { return steps_; }

  std::vector<std::string> names() const {
    std::vector<std::string> names;
    names.reserve(steps_.size());
    for (const Step& step : steps_) {
      names.push_back(step.name);
    }
    return names;
  }

 private:
  std::vector<Step> steps_;
};

}  // namespace dicecache::test
