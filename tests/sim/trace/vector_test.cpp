#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "hw/base/bits.hpp"
#include "sim/trace/text/text_trace.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/sources.hpp"

namespace dicecache {
namespace {

/// Most samples fit in one block of this size.
constexpr std::size_t kBlockBytes = 8192;

struct Spelling {
  std::string_view format;
  /// Of a read, a write, and a fetch or a second read.
  std::array<std::string_view, 3> heads;
  RefKind third_kind;
  /// Formats the address and the size.
  std::string_view rest;
  /// 0 if each line has its own.
  std::uint32_t size;
};

constexpr std::array kSpellings{
    Spelling{"din", {"0 ", "1 ", "2 "}, RefKind::kFetch, "{0:x}", 4},
    Spelling{"din", {"0\t0x", "1\t0x", "3\t0x"}, RefKind::kRead, "{0:016X}", 4},
    Spelling{"lackey", {" L ", " S ", "I  "}, RefKind::kFetch, "{0:08x},{1}", 0},
    Spelling{"lackey", {" L ", " S ", " M "}, RefKind::kRead, "{0:x},{1}", 0},
    Spelling{"xdin", {"r ", "w ", "i "}, RefKind::kFetch, "{0:x} {1:x}", 0},
    Spelling{"rw", {"r ", "w ", "l "}, RefKind::kRead, "{0:x}", 1},
    Spelling{"rw", {"LD 0x", "WRITE 0x", "R,0X"}, RefKind::kRead, "{0:X}", 1},
    Spelling{"din", {"0 ", "1 ", "2 "}, RefKind::kFetch, "{0:X}", 4},
};

struct Sample {
  std::string text;
  SourceOptions options;
  CacheConfig cache;
  /// What the clean text was written from.
  References references;
  ReadingNeeds needs;
};

struct Reading {
  References references;
  std::vector<std::uint64_t> program_counters;
  std::optional<std::uint64_t> instructions;
  /// The notices, then the error.
  std::string messages;
  std::uint64_t vector_lines = 0;
};

Reading read_sample(const Sample& sample, bool plain, std::size_t block_bytes = kBlockBytes) {
  Reading reading;
  SourceOptions options = sample.options;
  options.plain_parser = plain;
  const std::string error = input_error_of([&] {
    const OpenedSource source =
        open_text_trace(std::make_unique<BytesInMemory>(sample.text), options, sample.cache,
                        [&](const std::string& notice) { reading.messages += notice; },
                        {block_bytes, &reading.vector_lines});
    ReferenceSource& trace = *source.references;
    trace.prepare(sample.needs);
    References references;
    std::vector<std::uint64_t> counters;
    for (Batch batch = trace.next(); !batch.empty(); batch = trace.next()) {
      for (std::size_t index = 0; index < batch.size(); ++index) {
        references.push_back(batch[index]);
        counters.push_back(batch.program_counter(index));
      }
    }
    reading.references = references;
    reading.program_counters = counters;
    reading.instructions = trace.instructions();
  });
  reading.messages += error;
  return reading;
}

void expect_agreement(const Sample& sample, std::size_t block_bytes = kBlockBytes) {
  const Reading plain = read_sample(sample, true);
  const Reading vector = read_sample(sample, false, block_bytes);
  EXPECT_EQ(plain.vector_lines, 0);
  EXPECT_EQ(vector.messages, plain.messages) << "blocks of " << block_bytes;
  EXPECT_EQ(vector.references, plain.references) << "blocks of " << block_bytes;
  EXPECT_EQ(vector.program_counters, plain.program_counters) << "blocks of " << block_bytes;
  EXPECT_EQ(vector.instructions, plain.instructions) << "blocks of " << block_bytes;
}

/// What the options should leave of a clean sample, worked out a reference at a time.
Reading modelled_reading(const Sample& sample) {
  const SourceOptions& options = sample.options;
  Reading reading;
  std::uint64_t kept = 0;
  std::uint64_t latest_fetch = 0;
  for (const Reference& reference : sample.references) {
    if (reading.references.size() == options.length) {
      break;
    }
    const bool is_fetch = reference.kind == RefKind::kFetch;
    latest_fetch = is_fetch ? reference.address : latest_fetch;
    if (is_fetch && kept >= options.skip + sample.needs.warmup) {
      reading.instructions = reading.instructions.value_or(0) + 1;
    }
    const bool is_dropped = options.refs == (is_fetch ? RefFilter::kData : RefFilter::kInstr);
    if (!is_dropped && ++kept > options.skip) {
      reading.references.push_back(reference);
      reading.program_counters.push_back(sample.needs.program_counters ? latest_fetch : 0);
    }
  }
  return reading;
}

void expect_as_modelled(const Sample& sample, InstructionSet set) {
  const Reading expected = modelled_reading(sample);
  for (const bool plain : {true, false}) {
    const Reading reading = read_sample(sample, plain, 50000);
    EXPECT_TRUE(reading.references == expected.references) << plain << reading.messages;
    EXPECT_TRUE(reading.program_counters == expected.program_counters) << plain;
    EXPECT_EQ(reading.instructions, expected.instructions) << plain;
    // Whether the baseline has vectors depends on Highway's version.
    if (plain || set != InstructionSet::kBaseline) {
      EXPECT_EQ(reading.vector_lines > 1000, !plain);
    }
  }
}

class VectorParserTest : public testing::TestWithParam<InstructionSet> {
 protected:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  Sample clean(const Spelling& spelling, std::size_t lines, std::string_view line_end,
               unsigned address_bits = 64) {
    Sample sample;
    sample.options.trace = "sample";
    sample.options.format = spelling.format;
    sample.cache.address_bits = address_bits;
    const std::array kinds{RefKind::kRead, RefKind::kWrite, spelling.third_kind};
    for (std::size_t line = 0; line < lines; ++line) {
      const std::size_t operation = below(kinds.size());
      const auto size =
          spelling.size != 0 ? spelling.size : static_cast<std::uint32_t>(1 + below(99));
      const std::uint64_t bits = random_() & low_bits(address_bits);
      const std::uint64_t address =
          std::min(bits >> below(address_bits), low_bits(address_bits) - (size - 1));
      sample.text += spelling.heads[operation];
      sample.text += fmt::format(fmt::runtime(spelling.rest), address, size);
      sample.text += line_end;
      const std::uint64_t start = spelling.format == "din" ? address / 4 * 4 : address;
      sample.references.push_back({start, size, kinds[operation]});
      if (spelling.heads[operation] == " M ") {
        sample.references.push_back({start, size, RefKind::kWrite});
      }
    }
    return sample;
  }

  Sample any_clean(std::size_t lines) {
    const Spelling& spelling = kSpellings[below(kSpellings.size())];
    const std::string_view line_end = below(2) == 0 ? "\n" : "\r\n";
    Sample sample = clean(spelling, lines, line_end, below(2) == 0 ? 64 : 32);
    sample.options.refs = static_cast<RefFilter>(below(3));
    sample.needs.program_counters = below(2) == 0;
    if (spelling.format == "rw" && below(3) == 0) {
      sample.options.radix = below(2) == 0 ? 10 : 16;
    }
    return sample;
  }

  char likely_letter() {
    using std::string_view_literals::operator""sv;
    constexpr std::string_view kLetters = "0123456789abcdefFxXgG/:@`rwMLv  \t,,;#\"\n\n\r\0\xb1"sv;
    return kLetters[below(kLetters.size())];
  }

 private:
  test::InstructionSetCap cap_{GetParam()};
  std::mt19937_64 random_{5};
};

TEST_P(VectorParserTest, TakesNearlyAllCleanLinesAndReadsWhatWasWritten) {
  constexpr std::size_t kLines = 10000;
  for (const Spelling& spelling : kSpellings) {
    for (const std::string_view line_end : {"\n", "\r\n"}) {
      const Sample sample = clean(spelling, kLines, line_end, line_end == "\n" ? 56 : 64);
      const Reading reading = read_sample(sample, false, 50000);
      EXPECT_EQ(reading.references, sample.references) << reading.messages;
      if (GetParam() != InstructionSet::kBaseline) {
        EXPECT_GT(reading.vector_lines, kLines * 98 / 100) << spelling.heads[2];
      }
    }
  }
}

TEST_P(VectorParserTest, GivesProgramCountersAndCountsInstructionsInAnyWindow) {
  // A shape of line for each of the vector paths.
  constexpr Spelling kPrefixed{"din", {"0 0x", "1 0x", "2 0x"}, RefKind::kFetch, "{0:x}", 4};
  for (const Spelling& spelling : {kSpellings[0], kPrefixed, kSpellings[2]}) {
    Sample sample = clean(spelling, 36000, "\n", 40);
    for (unsigned round = 0; round < 9 && !HasFailure(); ++round) {
      // The first three have no window. Each stretch is long enough for vectors to start in it.
      const auto stretch = [&] { return round < 3 ? 0 : 3000 + below(500); };
      sample.options.refs = static_cast<RefFilter>(round % 3);
      sample.options.skip = stretch();
      sample.needs = {.program_counters = round >= 6, .warmup = stretch()};
      sample.options.length =
          round < 3 ? std::nullopt : std::optional(sample.needs.warmup + 1000 + stretch());
      SCOPED_TRACE(fmt::format("{}, round {}", spelling.heads[2], round));
      expect_as_modelled(sample, GetParam());
    }
  }
}

TEST_P(VectorParserTest, AgreesWhereverABlockEnds) {
  for (std::size_t block_bytes = 1; block_bytes <= 300 && !HasFailure(); ++block_bytes) {
    Sample sample = any_clean(100);
    sample.text.resize(sample.text.size() - below(4));
    expect_agreement(sample, block_bytes);
    // The line number in the message shows that no line end was counted twice.
    sample.text += "\r\r\n\n\rnonsense";
    expect_agreement(sample, block_bytes);
  }
}

TEST_P(VectorParserTest, AgreesOnEveryByteInAnAddressOrASize) {
  Sample sample = clean(kSpellings[4], 30, "\n");
  const std::string start = sample.text;
  for (int byte = 0; byte < 256 && !HasFailure(); ++byte) {
    const auto letter = static_cast<char>(byte);
    sample.text = start + fmt::format("r 12{}4 8\n", letter);
    expect_agreement(sample);
    sample.text = start + fmt::format("r 1234 1{}\n", letter);
    expect_agreement(sample);
  }
}

TEST_P(VectorParserTest, AgreesOnEveryByteOfAShortLine) {
  Sample sample = clean(kSpellings[0], 30, "\n", 32);
  const std::string start = sample.text;
  for (int byte = 0; byte < 256 && !HasFailure(); ++byte) {
    for (std::size_t place = 0; place < 3; ++place) {
      sample.text = start + "1 abc\n";
      sample.text[start.size() + place] = static_cast<char>(byte);
      expect_agreement(sample);
      sample.text += start;
      expect_agreement(sample);
    }
  }
}

TEST_P(VectorParserTest, AgreesOnEveryByteOfALongBriefLineInEitherCaseAndLineEnd) {
  for (const std::string end : {"\n", "\r\n"}) {
    Sample sample = clean(end == "\n" ? kSpellings.back() : kSpellings.front(), 30, end, 32);
    sample.cache.address_bits = 64;
    const std::string start = sample.text;
    const std::string line = "1 12345678901234" + end;
    for (int byte = 0; byte < 256 && !HasFailure(); ++byte) {
      for (const std::size_t place : {2U, 9U, 15U, 16U}) {
        sample.text = start;
        sample.text.append(line).append(start);
        sample.text[start.size() + place] = static_cast<char>(byte);
        expect_agreement(sample);
      }
    }
  }
}

TEST_P(VectorParserTest, AgreesOnEveryLengthOfAddressAtEveryPlaceInAVector) {
  // Addresses of 8 bits make lines so short that a vector holds more than eight.
  for (const unsigned bits : {8U, 64U}) {
    for (std::size_t digits = 0; digits < 20 && !HasFailure(); ++digits) {
      for (std::size_t lines = 50; lines < 70; ++lines) {
        Sample sample = clean(kSpellings[0], lines, "\n", bits);
        sample.cache.address_bits = lines % 2 == 0 ? 64 : 40;
        sample.options.refs = static_cast<RefFilter>(below(3));
        sample.text += "1 " + std::string("fedcba9876543210abc", digits) + "\n" + sample.text;
        expect_agreement(sample);
      }
    }
  }
}

TEST_P(VectorParserTest, AgreesAtTheLimitsOfAnAddress) {
  for (const Spelling& spelling : kSpellings) {
    for (const unsigned bits : {12U, 32U, 64U}) {
      Sample sample = clean(spelling, 40, "\n", bits);
      const std::string start = sample.text + std::string(spelling.heads[0]);
      for (std::uint64_t step = 0; step < 6; ++step) {
        const std::uint64_t address = low_bits(bits) - 4 + step;
        sample.text = start + fmt::format(fmt::runtime(spelling.rest), address, 4) + "\n";
        expect_agreement(sample);
      }
      sample.text = start + "1" + fmt::format(fmt::runtime(spelling.rest), 1ULL << 60U, 4) + "\n";
      expect_agreement(sample);
    }
  }
}

TEST_P(VectorParserTest, AgreesOnMutatedText) {
  for (int round = 0; round < 600 && !HasFailure(); ++round) {
    Sample sample = any_clean(60);
    for (std::size_t edits = 1 + below(3); edits != 0; --edits) {
      const std::size_t place = below(sample.text.size());
      const std::size_t removed = below(3);
      const std::size_t added = below(2);
      sample.text.replace(place, removed, added, likely_letter());
    }
    SCOPED_TRACE(sample.text);
    expect_agreement(sample, 1 + below(2000));
  }
}

TEST_P(VectorParserTest, AgreesOnRandomTextAfterACleanStart) {
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    Sample sample = any_clean(40);
    sample.text += sample.text.substr(0, below(6));
    for (std::size_t letters = below(24); letters != 0; --letters) {
      sample.text += likely_letter();
    }
    sample.text += '\n';
    SCOPED_TRACE(sample.text);
    expect_agreement(sample);
  }
}

TEST_P(VectorParserTest, AgreesAroundALineThatSpansManyBlocks) {
  Sample sample = clean(kSpellings[0], 100, "\r\n");
  const std::size_t half = sample.references.size();
  sample.text += "#" + std::string(5 * kBlockBytes, 'x') + "\r\n" + sample.text;
  EXPECT_EQ(read_sample(sample, false).references.size(), 2 * half);
  expect_agreement(sample, 1000);
}

TEST_P(VectorParserTest, ResumesAfterAStretchThatIsNotClean) {
  Sample sample = clean(kSpellings[0], 5000, "\n");
  sample.text =
      clean(kSpellings[0], 5000, " # a remark\n").text + std::string(5000, '\n') + sample.text;
  expect_agreement(sample);
  if (GetParam() != InstructionSet::kBaseline) {
    EXPECT_GT(read_sample(sample, false).vector_lines, 4500);
  }
}

INSTANTIATE_TEST_SUITE_P(Targets, VectorParserTest, testing::ValuesIn(supported_instruction_sets()),
                         [](const auto& set) { return std::string(name_of(set.param)); });

}  // namespace
}  // namespace dicecache
