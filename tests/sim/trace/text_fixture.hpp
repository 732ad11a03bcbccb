#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "sim/trace/text/text_trace.hpp"
#include "tests/support/sources.hpp"

namespace dicecache {

class TextTraces : public testing::Test {
 protected:
  References read(const std::string& bytes) {
    options.trace = "t.txt";
    notices.clear();
    const OpenedSource opened =
        open_text_trace(std::make_unique<BytesInMemory>(bytes, 7), options, cache,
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
