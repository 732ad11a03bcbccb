#pragma once

#include <sys/types.h>

#include <cstdint>
#include <vector>

#include "sim/engine/schedule/job.hpp"
#include "sim/io/descriptor.hpp"

namespace dicecache {

/// A forked process that carries out some jobs on the references sent to it. An error in the
/// process is thrown again here, as the same kind, by the next call.
class Worker {
 public:
  explicit Worker(const std::vector<const Job*>& jobs);
  /// Ends the process if it is still running.
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Returns as soon as the batch is on its way.
  void feed(Batch batch);
  void restart_counts();
  void end_input();

  /// In the order of the jobs. Call after end_input().
  std::vector<Outcome> outcomes();

 private:
  void send(const void* bytes, std::size_t size);

  std::size_t jobs_;
  pid_t process_ = -1;
  Descriptor socket_;
};

}  // namespace dicecache
