#include <gmock/gmock.h>

#include "hw/base/error.hpp"
#include "sim/export/elaboration.hpp"

namespace dicecache::verilog {
namespace {

using testing::ElementsAre;

long value_of(const std::string& expression, const std::string& items = "") {
  const std::vector<Token> declared = tokenize(items);
  const std::vector<Token> tokens = tokenize(expression);
  Scope scope;
  scope.declare(declared);
  return scope.evaluate(tokens).number.get_si();
}

TEST(Constants, FollowTheLanguagesPrecedenceAndLiterals) {
  const std::map<std::string, long> known = {{"20 - 6 - 4", 10},
                                             {"1 << 2 + 1", 8},
                                             {"2 * -3 + 7 / 2 % 2", -5},
                                             {"6 & 3 == 3", 0},
                                             {"(6 & 3) ^ 1 | 8", 11},
                                             {"0 ? 1 : 0 ? 2 : 3", 3},
                                             {"1 ? 0 ? 4 : 5 : 6", 5},
                                             {"!0 || UNKNOWN && UNKNOWN", 1},
                                             {"$clog2(1) + $clog2(8) /* + 1 */ + $clog2(9)", 7},
                                             {"12'h1_0f + 3'b1101", 276},
                                             {R"("a;" == 16'h613b)", 1}};
  for (const auto& [expression, value] : known) {
    EXPECT_EQ(value_of(expression), value) << expression;
  }
}

TEST(Constants, RunFunctions) {
  const std::string items = R"(
    localparam logic [3:0] CUT = 255, LOW = CUT[1+:2];
    function automatic int sum(input int last);
      int i = 100;
      sum = 0;
      for (int i = 1; i <= last; i++) begin
        case (i)
          default: sum += i;
          2, 3: if (i == 3) sum = sum + 1000; else sum = sum + 2000;
        endcase
      end
      while (i > 7) i = i / 2;
      sum += i;
    endfunction)";
  EXPECT_EQ(value_of("CUT * 10 + LOW", items), 153);
  EXPECT_EQ(value_of("sum(4)", items), 1 + 2000 + 1000 + 4 + 6);
}

TEST(Constants, AreNeverGuessed) {
  const std::string items = R"(
    localparam int A = B, B = A;
    function int forever_on(input int x); while (1) x = 0; endfunction
    function int deeper(input int x); deeper = deeper(x); endfunction)";
  for (const char* expression :
       {"", "1 +", "(1", "1 / 0", "1 << 31", "4'd1 - 4'd2", "-1 < 4'd2", "~0", "'1", "8'(3)",
        "1'bx", "{1, 2}", "A", "C", "forever_on(1)", "deeper(1)", "deeper(1, 2)"}) {
    EXPECT_THROW(value_of(expression, items), NotUnderstood) << expression;
  }
}

/// The labels of the branches that the last module and its instances take, in the text's order.
std::vector<std::string> taken_labels(const std::string& text) {
  const std::vector<Token> tokens = tokenize(text);
  std::vector<Definition> definitions;
  for (const Tokens statement : statements(tokens)) {
    definitions.emplace_back(statement);
  }
  const Elaboration design(definitions, definitions.back(), {});
  std::vector<std::string> labels;
  for (const auto& [start, arms] : design.choices()) {
    for (const Branch& arm : arms) {
      if (design.is_taken(arm)) {
        labels.emplace_back(word_at(arm.body, 2));
      }
    }
  }
  return labels;
}

const std::string kLeaf = R"(
  module leaf #(parameter int N = 0) ();
    always_ff @(posedge clk) if (N == 5) begin : procedural end
    if (N == 0) begin : zero end
    else if (N == 1) begin : one end
    else if (N < 9) begin : few end
    else begin : many $error("N is too large"); end
  endmodule
)";

TEST(Elaboration, KeepsWhatAnyInstanceTakes) {
  EXPECT_THAT(taken_labels(kLeaf + "module top; leaf a (); leaf #(.N(5)) b (); endmodule"),
              ElementsAre("zero", "few"));
}

TEST(Elaboration, KeepsEveryBranchThatItCannotRuleOut) {
  EXPECT_THAT(taken_labels(kLeaf + R"(
    module top; for (genvar i = 0; i < 2; i++) begin : g leaf #(.N(i)) a (); end endmodule)"),
              ElementsAre("zero", "one", "few", "many"));
}

TEST(Elaboration, StopsWhereTheRtlWould) {
  EXPECT_THROW(taken_labels(kLeaf + "module top; leaf #(.N(9)) a (); endmodule"), InputError);
  for (const char* body : {"leaf #(.M(1)) a ();", "leaf #(1) a ();", "top a ();", "if (1) begin",
                           "case (1) 1: leaf a (); endcase"}) {
    EXPECT_THROW(taken_labels(kLeaf + " module top; " + body + " endmodule"), NotUnderstood)
        << body;
  }
}

}  // namespace
}  // namespace dicecache::verilog
