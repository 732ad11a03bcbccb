#include <gmock/gmock.h>

#include "hw/base/error.hpp"
#include "sim/export/module_edits.hpp"

namespace dicecache::verilog {
namespace {

const Constants kKnown = {{"N", "5"}, {"NAME", R"("mark")"}, {"WIDE", "8'h5"}};

std::string value_of(const std::string& expression) {
  std::vector<Token> tokens = tokenize(expression);
  tokens.pop_back();
  return evaluate(tokens, kKnown);
}

TEST(Constants, FollowTheLanguagesPrecedence) {
  const std::map<std::string, std::string> values = {
      {"20 - 6 - 4", "10"},
      {"2 + N * 3 / 2", "9"},
      {"(2 + N) * 3", "21"},
      {"1 || 0 && 0", "1"},
      {"N > 4 == N < 6", "1"},
      {"0 ? 1 : 0 ? 2 : 3", "3"},
      {"$clog2(1) + $clog2(8) /* + 1 */ + $clog2(9)", "7"},
      {"dc_pkg::index_bits(1) + dc_pkg::index_bits(N)", "4"},
      {R"(NAME == "mark" && NAME != "lru")", "1"}};
  for (const auto& [expression, value] : values) {
    EXPECT_EQ(value_of(expression), value) << expression;
  }
}

TEST(Constants, AreNeverGuessed) {
  for (const char* expression :
       {"",       "1 +",        "1 / 0",  "65536 * 32768", "1 - 2",     "-1",        "~0",   "'1",
        "8'(3)",  "1'b0",       "1.5",    "{1, 2}",        "M",         "WIDE",      "N[0]", "N(1)",
        "pkg::N", "N & 1 == 1", "N ** 2", "N === 5",       "M ? 1 : 1", "NAME == 0", "`N"}) {
    EXPECT_EQ(value_of(expression), "") << expression;
  }
}

std::string text_of(const std::vector<Token>& tokens) {
  std::string text;
  for (const Token& token : tokens) {
    text += token.before + token.text;
  }
  return text;
}

TEST(Tokens, LoseNothingOfAnyText) {
  const std::string text = R"(a /* b */ "c \" d" (* e *) @(*) \f+g `h`" 8'hff <= // i)";
  for (std::size_t length = 0; length <= text.size(); ++length) {
    EXPECT_EQ(text_of(tokenize(text.substr(0, length))), text.substr(0, length));
  }
}

const std::string kMark = "\n// export: cut the branches not taken\n";

/// Which of the words one, two and three are left.
std::string left_of(const std::string& items, bool is_top = false) {
  std::vector<Token> tokens = tokenize("module m; " + items + " endmodule");
  cut_branches(tokens, kKnown, is_top);
  std::string left;
  for (const Token& token : tokens) {
    left += token.text == "one" || token.text == "two" || token.text == "three" ? token.text : "";
  }
  return left;
}

std::string chain(const std::string& first, const std::string& second,
                  const std::string& inside = "") {
  return "if (" + first + ") begin : a one; end else if (" + second +
         ") begin : b begin two; end " + inside + " end else begin : c three; end";
}

TEST(Branches, AreCutOnlyWhereAMarkAndTheConditionsAllow) {
  EXPECT_EQ(left_of(kMark + chain("N == 5", "N > 0")), "one");
  EXPECT_EQ(left_of(kMark + chain("N == 4", "N > 0")), "two");
  EXPECT_EQ(left_of(kMark + chain("0", "0")), "three");
  EXPECT_EQ(left_of("localparam int M = N + 1;" + kMark + chain("M == 5", "M == 6")), "two");
  EXPECT_EQ(left_of(kMark + chain("M", "1")), "onetwo");
  EXPECT_EQ(left_of(kMark + chain("M", "0")), "onethree");
  EXPECT_EQ(left_of(chain("0", "0"), true), "onetwothree");
  EXPECT_EQ(left_of("localparam logic [1:0] M = 4;" + kMark + chain("M", "M")), "onetwothree");
}

TEST(Branches, AreNotCutFromADirectiveOn) {
  EXPECT_EQ(left_of(kMark + chain("0", "0", "`ifdef A end else begin : d `endif")), "twothree");
  EXPECT_EQ(left_of("`ifdef A localparam int M = 0; `endif" + kMark + chain("M", "0")),
            "onetwothree");
}

TEST(Branches, RefuseADesignOnlyIfItIsSureToReachTheError) {
  const std::string check = R"(if (N > 4) begin : g_bad_n $error("N is too large"); end)";
  EXPECT_THROW(left_of(check, true), InputError);
  EXPECT_THROW(left_of(kMark + check), InputError);
  EXPECT_NO_THROW(left_of(check));
  for (const std::string& doubtful :
       {"if (M) begin : g end else " + check, "if (M) begin : g " + check + " end",
        "`ifdef A " + check + " `endif"}) {
    EXPECT_NO_THROW(left_of(doubtful, true)) << doubtful;
  }
}

}  // namespace
}  // namespace dicecache::verilog
