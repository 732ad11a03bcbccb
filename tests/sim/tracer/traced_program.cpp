// Its one argument says what it does. The tests know its misses, and the line marked below.

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstddef>
#include <cstdio>
#include <string_view>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "tests/sim/tracer/traced_library.hpp"

namespace {

constexpr std::size_t kBytes = std::size_t{1} << 18U;

volatile char* table() {
  alignas(64) static std::array<volatile char, kBytes> bytes;
  return bytes.data();
}

[[gnu::noinline]] void write_each_line(volatile char* bytes) {
  for (std::size_t place = 0; place < kBytes; place += 64) {
    bytes[place] = 1;  // THE LINE
  }
}

[[gnu::noinline]] void read_at_random(const volatile char* bytes) {
  for (unsigned turn = 0, state = 1; turn < 20'000; ++turn) {
    state = (state * 1'664'525U) + 1'013'904'223U;
    static_cast<void>(bytes[state >> 16U]);
  }
}

#ifdef __x86_64__
/// Valgrind has guarded loads and stores for these, and a helper for the x87's long numbers.
[[gnu::target("avx2")]] void move_some_lanes() {
  static std::array<int, 16> numbers;
  static volatile long double wide = 3;
  const volatile int chosen = -1;
  // NOLINTBEGIN(portability-simd-intrinsics)
  const __m256i mask = _mm256_setr_epi32(chosen, 0, 0, chosen, chosen, 0, chosen, 0);
  _mm256_maskstore_epi32(&numbers[8], mask, _mm256_maskload_epi32(numbers.data(), mask));
  // NOLINTEND(portability-simd-intrinsics)
  wide = wide * wide;
}
#endif

void do_odd_things() {
  static std::atomic<int> counter;
  counter.fetch_add(1);
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) {
    move_some_lanes();
  }
#endif
  static_cast<void>(std::signal(SIGUSR1, [](int /*signal*/) { counter.fetch_add(1); }));
  static_cast<void>(std::raise(SIGUSR1));
  if (fork() == 0) {
    write_each_line(table());
    _exit(0);
  }
  wait(nullptr);
}

void write_in_two_threads() {
  pthread_t other{};
  const auto work = [](void* /*nothing*/) -> void* {
    write_each_line(table());
    return nullptr;
  };
  pthread_create(&other, nullptr, work, nullptr);
  work(nullptr);
  pthread_join(other, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view job = argc > 1 ? argv[1] : "";
  if (job == "odd") {
    do_odd_things();
  } else if (job == "threads") {
    write_in_two_threads();
  } else if (job == "crash") {
    closefrom(3);
    write_each_line(table());
    static_cast<void>(std::raise(SIGSEGV));
  } else {
    write_each_line(table());
    read_in_library(table(), kBytes);
    read_at_random(table());
    std::puts("its own output");
  }
}
