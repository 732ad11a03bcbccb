// Files are built here from the layouts in each tool's source, and zips also by Python's zipfile.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "tests/support/process.hpp"
#include "tests/support/sources.hpp"
#include "tests/support/temp_dir.hpp"

namespace dicecache::test {

using std::string_literals::operator""s;

inline std::string number(std::uint64_t value, unsigned bytes) {
  std::string text;
  for (unsigned byte = 0; byte < bytes; ++byte) {
    text += static_cast<char>(value >> (8 * byte));
  }
  return text;
}

inline std::string series(std::size_t count,
                          const std::function<std::string(std::uint64_t)>& make) {
  std::string all;
  for (std::size_t index = 0; index < count; ++index) {
    all += make(index);
  }
  return all;
}

inline std::string slots(std::vector<std::uint64_t> addresses, std::size_t count) {
  addresses.resize(count);
  return series(count, [&](std::uint64_t index) { return number(addresses[index], 8); });
}

/// DynamoRIO's trace_entry_t.
inline std::string entry(unsigned type, unsigned size, std::uint64_t value,
                         unsigned value_bytes = 8) {
  return number(type, 2) + number(size, 2) + number(value, value_bytes);
}

inline std::string marker(unsigned kind, std::uint64_t value) { return entry(28, kind, value); }

inline std::string thread_file(const std::string& entries, unsigned file_type = 0x40) {
  return entry(25, 0, 7) + marker(12, 7) + marker(9, file_type) + entry(22, 4, 71) +
         entry(24, 4, 70) + entries + entry(23, 4, 71) + entry(26, 0, 0);
}

inline std::string varint(std::uint64_t value) {
  std::string bytes;
  for (; value >= 0x80; value >>= 7U) {
    bytes += static_cast<char>(value | 0x80U);
  }
  return bytes + static_cast<char>(value);
}

inline std::string field(std::uint64_t index, std::uint64_t value) {
  return varint(index << 3U) + varint(value);
}

inline std::string framed(const std::string& message) { return varint(message.size()) + message; }

inline std::string gem5_start(const std::string& more_fields = "") {
  return "gem5"s.append(framed("\x0a\3mon"s + field(3, 1000000000000) + more_fields));
}

inline std::string packet(unsigned command, std::uint64_t address, unsigned size,
                          const std::string& more_fields = "") {
  return framed(field(1, 5000) + field(2, command) + field(3, address) + field(4, size) +
                more_fields);
}

class BinaryFormats : public testing::Test {
 protected:
  References read(const std::string& bytes) {
    options.trace = dir.write("t", bytes);
    remarks.clear();
    counters.clear();
    const OpenedSource opened = open_source(
        options, cache, [this](const std::string& remark) { remarks.push_back(remark); });
    format = opened.format;
    ReadingNeeds needs;
    needs.program_counters = true;
    opened.references->prepare(needs);
    References all;
    for (Batch batch = opened.references->next(); !batch.empty();
         batch = opened.references->next()) {
      all.insert(all.end(), batch.begin(), batch.end());
      counters.insert(counters.end(), batch.program_counters(),
                      batch.program_counters() + batch.size());
    }
    instructions = opened.references->instructions();
    return all;
  }

  std::string error(const std::string& bytes) {
    return input_error_of([&] { read(bytes); });
  }

  std::string output_of(const std::vector<std::string>& command, const std::string& input) const {
    const Outcome outcome = run_process(command, {dir.path(), dir.write("in", input)});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  /// `bytes` cut evenly among `names`. Of `style`, "piped" brings data descriptors.
  std::string zipped(const std::string& bytes, const std::string& names,
                     const std::string& style = "deflated") const {
    return output_of({"python3", "-c", R"(
import io, sys, zipfile
names, style, data = sys.argv[1].split(), sys.argv[2], sys.stdin.buffer.read()
class Pipe(io.BytesIO):
    def seek(self, *place): raise OSError
out = Pipe() if "piped" in style else io.BytesIO()
method = 8 if "deflated" in style else 12 if "bzip2" in style else 0
step = len(data) // max(1, sys.argv[1].count("chunk")) + 1
with zipfile.ZipFile(out, "w", method) as archive:
    for name in names:
        with archive.open(name, "w", force_zip64="wide" in style) as member:
            member.write(data[:step] if name.startswith("chunk") else b"a note")
        data = data[step:] if name.startswith("chunk") else data
sys.stdout.buffer.write(out.getvalue())
)",
                      names, style},
                     bytes);
  }

 public:
  TempDir dir;
  SourceOptions options;
  CacheConfig cache;
  std::string format;
  std::vector<std::string> remarks;
  std::vector<std::uint64_t> counters;
  std::optional<std::uint64_t> instructions;
};

}  // namespace dicecache::test
