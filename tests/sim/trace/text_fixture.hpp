#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/trace/text/text_trace.hpp"
#include "tests/support/sources.hpp"

namespace dicecache {

/// Hands out a few bytes at a time, as a slow pipe does.
class Trickle final : public ByteSource {
 public:
  explicit Trickle(std::string bytes) : bytes_(std::move(bytes)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count =
        bytes_.copy(buffer.data(), std::min<std::size_t>(buffer.size(), 7), position_);
    position_ += count;
    return count;
  }
  std::optional<double> fraction_read() const override { return std::nullopt; }

 private:
  std::string bytes_;
  std::size_t position_ = 0;
};

class TextTraces : public testing::Test {
 protected:
  References read(const std::string& bytes) {
    options.trace = "t.txt";
    notices.clear();
    const OpenedSource opened =
        open_text_trace(std::make_unique<Trickle>(bytes), options, cache,
                        [this](const std::string& notice) { notices.push_back(notice); });
    format = opened.format;
    opened.references->prepare({.program_counters = true});
    References references;
    counters.clear();
    for (Batch batch = opened.references->next(); !batch.empty();
         batch = opened.references->next()) {
      for (std::size_t index = 0; index < batch.size(); ++index) {
        references.push_back(batch[index]);
        counters.push_back(batch.program_counter(index));
      }
    }
    instructions = opened.references->instructions();
    return references;
  }

  std::string error(const std::string& bytes) {
    return input_error_of([&] { read(bytes); });
  }

  std::string format_of(const std::string& bytes) {
    read(bytes);
    return format;
  }

 public:
  SourceOptions options;
  CacheConfig cache;
  std::string format;
  std::vector<std::string> notices;
  std::vector<std::uint64_t> counters;
  std::optional<std::uint64_t> instructions;
};

}  // namespace dicecache
