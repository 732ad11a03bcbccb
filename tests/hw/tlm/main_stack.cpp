// Once a SystemC thread has run, AddressSanitizer has wrong bounds for the main stack. It then
// leaves the frames that an exception unwinds poisoned, and reports their next use. This clears
// them.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>

#include <cstdint>

extern "C" {
extern void* __libc_stack_end;
void __real___asan_handle_no_return();

void __wrap___asan_handle_no_return() {
  constexpr std::uintptr_t kMainStackBytes = 8U << 20U;
  void* const frame = __builtin_frame_address(0);
  const std::uintptr_t depth =
      reinterpret_cast<std::uintptr_t>(__libc_stack_end) - reinterpret_cast<std::uintptr_t>(frame);
  if (depth < kMainStackBytes) {
    __asan_unpoison_memory_region(frame, depth);
  } else {
    __real___asan_handle_no_return();
  }
}
}
#endif
