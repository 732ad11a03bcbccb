#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "sim/core/batch_buffer.hpp"
#include "sim/io/descriptor.hpp"

// A batch in a file or a socket of this program's own: a head of one word, the references, and
// their program counters if it has them. The head is never 0 or all ones.
namespace dicecache {

static_assert(std::is_trivially_copyable_v<Reference>);

/// Calls write(const void* bytes, std::size_t size). An empty batch gives nothing.
template <class Write>
void send_batch(Batch batch, const Write& write) {
  if (batch.empty()) {
    return;
  }
  const bool has_counters = batch.program_counters() != nullptr;
  const std::uint64_t head = (2 * batch.size()) + (has_counters ? 1 : 0);
  write(&head, sizeof head);
  write(batch.data(), batch.size_bytes());
  if (has_counters) {
    write(batch.program_counters(), batch.size() * sizeof(std::uint64_t));
  }
}

/// 0 at the end.
inline std::uint64_t receive_batch_head(const Descriptor& from) {
  std::uint64_t head = 0;
  return from.read(&head, sizeof head) == sizeof head ? head : 0;
}

/// What follows `head`.
inline void receive_batch(std::uint64_t head, const Descriptor& from, BatchBuffer& into) {
  into.load(head / 2, head % 2 != 0,
            [&](void* bytes, std::size_t size) { from.read(bytes, size); });
}

}  // namespace dicecache
