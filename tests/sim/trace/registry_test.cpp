#include "sim/trace/registry.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "sim/trace/binary/recognition.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/text_trace.hpp"
#include "tests/support/sources.hpp"

namespace dicecache {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using enum RefKind;

struct ReadBack {
  std::string format;
  References references;
};

ReadBack read_bytes(std::string_view bytes, std::string_view format = {}) {
  SourceOptions options;
  options.trace = "in";
  options.format = format;
  CacheConfig cache;
  cache.address_bits = 64;
  const OpenedSource source =
      open_trace_bytes(std::make_unique<BytesInMemory>(std::string(bytes)), options, cache, {});
  return {.format = source.format, .references = drain(*source.references)};
}

struct WrittenTrace {
  std::string bytes;
  bool lost_anything;
};

WrittenTrace write_as(const TraceFormat& format, const References& references) {
  const auto writer = open_trace_writer(format.name, CacheConfig{}.line_bytes);
  std::string bytes(writer->encode(references));
  bytes += writer->finish();
  return {.bytes = bytes, .lost_anything = !writer->losses().empty()};
}

TEST(FormatRegistry, ListsEveryFileOfItsFolder) {
  std::vector<std::string> files;
  for (const auto& entry :
       std::filesystem::directory_iterator(DICECACHE_SOURCE_DIR "/sim/trace/formats")) {
    if (entry.path().extension() == ".cpp") {
      files.push_back(entry.path().stem());
      std::ranges::replace(files.back(), '_', '-');
    }
  }
  std::vector<std::string> names;
  for (const SourceHelp& format : list_formats()) {
    names.push_back(format.name);
  }
  EXPECT_THAT(names, testing::UnorderedElementsAreArray(files));
}

TEST(FormatRegistry, EachEndingNamesItsOwnFormat) {
  for (const TraceFormat& format : trace_formats()) {
    std::vector<std::string> endings(format.endings.begin(), format.endings.end());
    endings.push_back(fmt::format(".{}", format.name));
    for (const std::string& ending : endings) {
      EXPECT_EQ(format_named_by("app" + ending + ".gz"),
                format.open_writer == nullptr ? "" : format.name);
    }
  }
}

TEST(FormatRegistry, RulesNameFormatsOfTheSameSyntax) {
  for (const TraceFormat& format : trace_formats()) {
    std::vector<std::string_view> named;
    if (const LineSyntax* lines = format.lines()) {
      for (const TieRule& rule : lines->ties) {
        named.push_back(rule.rival.empty() ? format.name : rule.rival);
      }
    } else if (const auto* binary = std::get_if<BinarySyntax>(&format.syntax)) {
      named = binary->outranks;
    }
    for (const std::string_view name : named) {
      EXPECT_EQ(find_format(name).name, name);
      EXPECT_EQ(find_format(name).syntax.index(), format.syntax.index()) << name;
    }
  }
}

class EveryFormat : public testing::TestWithParam<std::size_t> {
 protected:
  const TraceFormat& format_ = trace_formats()[GetParam()];
};

TEST_P(EveryFormat, HasAnExampleThatIsDetected) {
  EXPECT_FALSE(format_.usage.empty() || format_.summary.empty());
  const ReadBack detected = read_bytes(format_.example);
  EXPECT_EQ(detected.format, format_.name);
  EXPECT_GE(detected.references.size(), 2U);
  EXPECT_EQ(detected.references, read_bytes(format_.example, format_.name).references);
}

TEST_P(EveryFormat, WritesItsExampleWithoutLossOrRefusesToWrite) {
  const References references = read_bytes(format_.example).references;
  if (format_.open_writer == nullptr) {
    EXPECT_THROW(write_as(format_, references), InputError);
    return;
  }
  const WrittenTrace written = write_as(format_, references);
  EXPECT_FALSE(written.lost_anything);
  EXPECT_EQ(read_bytes(written.bytes, format_.may_escape_detection ? format_.name : "").references,
            references);
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryFormat,
                         testing::Range<std::size_t>(0, trace_formats().size()),
                         [](const auto& row) {
                           std::string name(trace_formats()[row.param].name);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(FormatRegistry, AWriterOwnsUpToEveryChange) {
  const References oddities{
      {0x2000, 1, kRead},      {0x2000, 4, kWrite},      {0x2003, 1, kWrite},
      {0x2000, 1, kFetch},     {0x2000, 100, kRead},     {0x2000, 1U << 17U, kRead},
      {0x2000, 4, kWriteBack}, {0x2000, 4, kInvalidate}, {0, 0, kWriteBack}};
  for (const std::string& name : writable_formats()) {
    const TraceFormat& format = find_format(name);
    for (const Reference& oddity : oddities) {
      References references = read_bytes(format.example).references;
      references.push_back(oddity);
      const WrittenTrace written = write_as(format, references);
      EXPECT_TRUE(written.lost_anything || read_bytes(written.bytes, name).references == references)
          << name << " " << testing::PrintToString(oddity);
    }
  }
}

/// Each field is a step from the address before it, even across lines.
class StepParser final : public LineParser {
 public:
  LineStatus parse(std::string_view line, TextRecords& records) override {
    for (Fields fields(line); !fields.exhausted();) {
      TextRecord& record = records.emplace_back();
      if (read_address(fields.next(), 16, record) != LineStatus::kRecord) {
        return LineStatus::kBadAddress;
      }
      address_ += record.address.value;
      record.address.value = address_;
    }
    return LineStatus::kRecord;
  }

 private:
  std::uint64_t address_ = 0;
};

TraceFormat step_format(std::string_view name, std::vector<TieRule> ties = {}) {
  const auto open = [](const LineContext&) -> std::unique_ptr<LineParser> {
    return std::make_unique<StepParser>();
  };
  return {.name = name,
          .usage = "STEP ...",
          .summary = "",
          .example = "",
          .syntax = LineSyntax{.open_parser = open, .ties = std::move(ties)}};
}

class MadeUpFormats : public testing::Test {
 protected:
  ReadBack read(std::string_view text, const std::vector<TraceFormat>& formats) {
    SourceOptions options;
    options.trace = "in";
    options.radix = 16;
    remarks_.clear();
    const OpenedSource source = open_text_trace(
        std::make_unique<BytesInMemory>(std::string(text)), options, {},
        [this](const std::string& remark) { remarks_.push_back(remark); }, {.formats = formats});
    return {.format = source.format, .references = drain(*source.references)};
  }

  std::vector<std::string> remarks_;
};

TEST_F(MadeUpFormats, AParserKeepsStateAndGivesSeveralReferencesALine) {
  EXPECT_EQ(read("10 20\n1\n", {step_format("a")}).references,
            (References{{0x10, 1, kRead}, {0x30, 1, kRead}, {0x31, 1, kRead}}));
}

TEST_F(MadeUpFormats, ALineMayBeFullOfReferencesButNoMore) {
  std::string full;
  for (std::size_t step = 0; step < kMostRecordsInLine; ++step) {
    full += "\t1";
  }
  const References references = read("1\n" + full + "\n" + full, {step_format("a")}).references;
  ASSERT_EQ(references.size(), 524289U);
  EXPECT_EQ(references.back().address, 524289U);
  EXPECT_THAT(input_error_of([&] { read(full + " 1\n", {step_format("a")}); }),
              HasSubstr("limit of 262144 references"));
}

TEST_F(MadeUpFormats, ATieWithoutARuleIsRefusedIfTheCountsDiffer) {
  EXPECT_EQ(read("10\n", {step_format("a"), step_format("b")}).format, "a");
  EXPECT_THAT(remarks_, ElementsAre(HasSubstr("also fits b")));
  // "0 10" is also din.
  EXPECT_THAT(
      input_error_of([&] { read("0 10\n", {din_format(), lackey_format(), step_format("a")}); }),
      testing::AllOf(HasSubstr("--format din takes"), HasSubstr("--format a takes")));
}

TEST_F(MadeUpFormats, EitherFormatMayDeclareTheRule) {
  const TieRule wins{.rival = "a", .settle = [](const LineContext&) { return TieWinner::kThis; }};
  const TieRule loses{.rival = "a", .settle = [](const LineContext&) { return TieWinner::kRival; }};
  const TieRule guesses{.rival = "a",
                        .settle = [](const LineContext&) { return TieWinner::kRivalInDoubt; }};
  EXPECT_EQ(read("10\n", {step_format("a"), step_format("b", {wins})}).format, "b");
  EXPECT_EQ(read("10\n", {step_format("b", {wins}), step_format("a")}).format, "b");
  EXPECT_EQ(read("10\n", {step_format("b", {loses}), step_format("a")}).format, "a");
  EXPECT_THAT(remarks_, IsEmpty());
  EXPECT_EQ(read("10\n", {step_format("b", {guesses}), step_format("a")}).format, "a");
  EXPECT_THAT(remarks_, ElementsAre(HasSubstr("also fits b")));
}

template <std::size_t Percent>
TraceFormat fitting_format(std::string_view name,
                           const std::vector<std::string_view>& outranks = {}) {
  const auto recognise = [](std::string_view) {
    return BinaryEvidence{.typical = Percent, .examined = 100};
  };
  return {.name = name,
          .usage = "",
          .summary = "",
          .example = "",
          .syntax = BinarySyntax{.recognise = recognise, .open = nullptr, .outranks = outranks}};
}

std::string binary_winner(const std::vector<TraceFormat>& formats) {
  const TraceFormat* format = detect_binary_format("", "in", formats);
  return format == nullptr ? "none" : std::string(format->name);
}

TEST(BinaryRecognition, GoesByRankThenByEvidenceAndRefusesATie) {
  EXPECT_EQ(binary_winner({fitting_format<74>("a")}), "none");
  EXPECT_EQ(binary_winner({fitting_format<75>("a"), fitting_format<90>("b")}), "b");
  EXPECT_EQ(binary_winner({fitting_format<90>("b"), fitting_format<75>("a", {"b"})}), "a");
  EXPECT_EQ(binary_winner({fitting_format<90>("b"), fitting_format<74>("a", {"b"})}), "b");
  EXPECT_THAT(
      input_error_of([] { binary_winner({fitting_format<90>("a"), fitting_format<90>("b")}); }),
      HasSubstr("fits both a and b"));
}

}  // namespace
}  // namespace dicecache
