#pragma once

#include <cstdint>
#include <vector>

#include "sim/engine/plan/job.hpp"
#include "sim/io/child_process.hpp"
#include "sim/io/descriptor.hpp"

namespace dicecache {

/// A forked process that carries out some jobs on the references sent to it. An error in the
/// process is thrown again here, as the same kind, by the next call.
class Worker {
 public:
  explicit Worker(const std::vector<const Job*>& jobs);

  /// Returns as soon as the batch is on its way.
  void feed(Batch batch);
  void restart_counts();
  void end_input();

  /// In the order of the jobs. Call after end_input().
  std::vector<Outcome> outcomes();

 private:
  void send(const void* bytes, std::size_t size);

  std::size_t jobs_;
  Descriptor socket_;
  /// Last, so that it is ended before its link closes.
  ChildProcess process_;
};

}  // namespace dicecache
