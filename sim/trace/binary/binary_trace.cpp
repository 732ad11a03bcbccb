#include "sim/trace/binary/binary_trace.hpp"

namespace dicecache {

Batch BinaryTrace::next() {
  collector().clear();
  while (collector().size() == 0 && !finished_) {
    if (collector().has_ended() || !read_some()) {
      remark_at_end();
      sink_.finish();
      finished_ = true;
    }
  }
  sink_.voice_doubt();
  return collector().batch();
}

}  // namespace dicecache
