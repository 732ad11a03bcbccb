#pragma once

#include <unistd.h>

#include <string_view>

#include "sim/io/descriptor.hpp"

namespace dicecache {

/// The reader of standard output has gone, as `head` does once it has enough. That ends the
/// command, and is no failure.
class OutputUnwanted : public BrokenPipe {
 public:
  using BrokenPipe::BrokenPipe;
};

class StandardOutput {
 public:
  /// Throws OutputUnwanted, or EnvironmentError for any other failure.
  void write(std::string_view bytes) const {
    try {
      descriptor_.write(bytes);
    } catch (const BrokenPipe& error) {
      throw OutputUnwanted(error.what());
    }
  }

 private:
  Descriptor descriptor_{dup(STDOUT_FILENO), "standard output"};
};

}  // namespace dicecache
