#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

#include "hw/controller_config.hpp"

namespace dicecache {

/// The lines' contents, a word at a time.
class DataArray {
 public:
  // calloc, so that the host gives a large cache only the pages that a trace touches.
  explicit DataArray(const ControllerConfig& config)
      : ways_(config.cache.ways),
        words_per_line_(config.words_per_line()),
        words_(static_cast<std::uint64_t*>(
            std::calloc(config.cache.lines() * words_per_line_, sizeof(std::uint64_t)))) {
    if (!words_) {
      throw std::bad_alloc();
    }
  }

  std::uint64_t* line(std::uint32_t set, unsigned way) const {
    return words_.get() + (((std::size_t{set} * ways_) + way) * words_per_line_);
  }

 private:
  struct Free {
    void operator()(std::uint64_t* words) const { std::free(words); }
  };

  unsigned ways_;
  unsigned words_per_line_;
  std::unique_ptr<std::uint64_t, Free> words_;
};

}  // namespace dicecache
