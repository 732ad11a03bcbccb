#pragma once

#include <array>
#include <cstdint>
#include <sstream>
#include <string>

#include "tests/support/public_traces.hpp"

// The misses here are from a separate model of drrip's and ship's rules, except that those named
// `unspread` are release 0.2.0's.
namespace dicecache::test {

struct KnownLastLevel {
  const char* program;
  int opt;
  int lru;
  int drrip;
  int ship;
  int unspread_drrip;
  int unspread_mockingjay;

  std::string options() const {
    const std::filesystem::path trace = public_traces() / "spec-llc" / program;
    return " --sets 64 --ways 16 --trace " + absolute(trace).string() + ".csv.xz ";
  }
};

inline constexpr std::array kKnownLastLevels = {
    KnownLastLevel{"astar", 90312, 138469, 105371, 100295, 104630, 99441},
    KnownLastLevel{"bwaves", 67805, 71296, 71106, 67925, 70983, 67980},
    KnownLastLevel{"bzip", 4022, 7585, 7358, 6649, 7267, 6639},
    KnownLastLevel{"cactusadm", 18396, 27744, 23910, 20257, 23861, 20427},
    KnownLastLevel{"gems", 79393, 87831, 88835, 84313, 87705, 83121},
    KnownLastLevel{"lbm", 73486, 97760, 95581, 89161, 95551, 75622},
    KnownLastLevel{"leslie3d", 61867, 81011, 77557, 73574, 77857, 71589},
    KnownLastLevel{"libq", 68640, 72480, 70668, 68642, 70065, 70031},
    KnownLastLevel{"milc", 68640, 69591, 69169, 69035, 69174, 69462},
    KnownLastLevel{"omnetpp", 39979, 55249, 56814, 55163, 58830, 53363},
    KnownLastLevel{"sphinx3", 10382, 35852, 12919, 12479, 13337, 12197},
    KnownLastLevel{"xalanc", 3725, 4745, 4626, 4466, 4717, 4662},
};

/// A table that is reused, beside an array that is walked once with a stride.
struct KnownStride {
  static constexpr const char* kCache = " --sets 2048 --ways 16 ";
  static constexpr std::uint64_t kTable = 0x10000000;
  static constexpr std::uint64_t kArray = 0x40000000;

  const char* policy;
  std::string (*trace)(std::uint64_t offset);
  /// Of the array, in bytes.
  std::uint64_t offset;
  int misses;
  int unspread_misses;

  static std::string working_sets_beside_rows(std::uint64_t offset) {
    constexpr std::uint64_t kLines = 16384;
    std::ostringstream text("address\n", std::ios::ate);
    text << std::hex << std::showbase;
    for (std::uint64_t read = 0; read < kLines * 2 * 30; ++read) {
      text << kTable + (64 * ((kLines * (read / (2 * kLines))) + (read % kLines))) << '\n';
      if (read % 19 == 18) {
        text << kArray + offset + (4096 * (read / 19)) << '\n';
      }
    }
    return text.str();
  }

  static std::string table_beside_records(std::uint64_t offset) {
    constexpr std::uint64_t kLines = 20480;
    std::ostringstream text("pc,address\n", std::ios::ate);
    text << std::hex << std::showbase;
    for (std::uint64_t read = 0; read < kLines * 20; ++read) {
      text << "0x401000," << kTable + (64 * (read % kLines)) << '\n';
      for (const std::uint64_t record : {2 * read, (2 * read) + 1}) {
        text << "0x402340," << kArray + offset + (128 * record) << '\n';
      }
    }
    return text.str();
  }
};

inline constexpr std::array kKnownStrides = {
    KnownStride{"drrip", KnownStride::working_sets_beside_rows, 0, 576'793, 988'410},
    KnownStride{"drrip", KnownStride::working_sets_beside_rows, 64, 557'654, 568'772},
    KnownStride{"ship", KnownStride::table_beside_records, 0, 846'849, 846'849},
    KnownStride{"ship", KnownStride::table_beside_records, 64, 846'710, 1'034'240}};

}  // namespace dicecache::test
