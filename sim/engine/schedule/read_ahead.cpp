#include "sim/engine/schedule/read_ahead.hpp"

namespace dicecache {

ReadAhead::ReadAhead(ReferenceSource& source, bool keeps_program_counters)
    : ForwardingSource(source) {
  for (Chunk& chunk : chunks_) {
    chunk.references = BatchBuffer(keeps_program_counters);
  }
  reader_ = std::thread([this, &source] { read_all(source); });
}

ReadAhead::~ReadAhead() {
  {
    const std::scoped_lock lock(mutex_);
    abandoned_ = true;
  }
  changed_.notify_all();
  reader_.join();
}

Batch ReadAhead::next() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return handed_out_ < filled_ || ended_; });
  if (handed_out_ == filled_) {
    if (error_) {
      std::rethrow_exception(error_);
    }
    return {};
  }
  const Chunk& chunk = chunks_[handed_out_++ % chunks_.size()];
  fraction_read_ = chunk.fraction_read;
  changed_.notify_all();
  return chunk.references.batch();
}

/// Returns whether the source has more.
bool ReadAhead::fill(ReferenceSource& source, Chunk& chunk) {
  chunk.references.clear();
  try {
    while (chunk.references.size() < kChunkReferences) {
      const Batch batch = source.next();
      if (batch.empty()) {
        return false;
      }
      chunk.references.append(batch);
      chunk.fraction_read = source.fraction_read();
    }
    return true;
  } catch (...) {
    error_ = std::current_exception();
    return false;
  }
}

void ReadAhead::read_all(ReferenceSource& source) {
  std::unique_lock lock(mutex_);
  while (!ended_) {
    changed_.wait(lock, [&] { return abandoned_ || filled_ + 1 < handed_out_ + chunks_.size(); });
    if (abandoned_) {
      return;
    }
    Chunk& chunk = chunks_[filled_ % chunks_.size()];
    lock.unlock();
    const bool has_more = fill(source, chunk);
    lock.lock();
    filled_ += chunk.references.empty() ? 0U : 1U;
    ended_ = !has_more;
    changed_.notify_all();
  }
}

}  // namespace dicecache
