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
  char* const bottom = static_cast<char*>(__libc_stack_end) - kMainStackBytes;
  const auto frame = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (frame - reinterpret_cast<std::uintptr_t>(bottom) < kMainStackBytes) {
    // Below this frame too, since a throw inside SystemC does not come here.
    __asan_unpoison_memory_region(bottom, kMainStackBytes);
  } else {
    __real___asan_handle_no_return();
  }
}
}
#endif
