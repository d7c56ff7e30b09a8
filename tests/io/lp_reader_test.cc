#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "pareto/io/read_model.h"
#include "tests/io/model_text.h"

namespace pareto {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

// A file whose fourth line starts `rest`.
std::string WithRows(const std::string& rest) {
  return "Minimize\n f: x + y\nSubject To\n" + rest + "\nEnd\n";
}

TEST(LpReaderTest, NegativeWeightReversesAnObjective) {
  const std::string text =
      "MAXIMIZE Multi-Objectives\n"
      " a: Priority=2 Weight=3 AbsTol=0.5 RelTol=1e-2\n 3 x + 2 y + 10\n"
      " b: weight = -2\n x\n empty:\n y:\n -y\nst\nend";
  EXPECT_EQ(Read(text),
            "max a: 3 x 2 y +10 | min b: 1 x | max empty: | max y: -1 y | "
            "x [0,inf] | y [0,inf]");
  const std::vector<Objective> objectives = ReadModel(text)->model.objectives;
  EXPECT_EQ(objectives[0].priority, 2);
  EXPECT_EQ(objectives[0].absolute_tolerance, 0.5);
  EXPECT_EQ(objectives[0].relative_tolerance, 0.01);
  EXPECT_EQ(objectives[1].weight, 2);
}

TEST(LpReaderTest, ReadsEachFormOfRow) {
  for (const auto& [row, expected] : std::vector<MessageCase>{
           {"c:2x+3y=<4", "c: 2 x 3 y [-inf,4]"},
           {"c: 2e1 x - -.5y > 1E+1", "c: 20 x 0.5 y [10,inf]"},
           {"c:\n 2\n x \\ note\n +\n 3 * y\n =\n -4", "c: 2 x 3 y [-4,-4]"},
           {"c: 0.1 x + 0.2 x + y - y => 0", "c: 0.3 x [0,inf]"},
           {"c: 1e19 x + 1e-19 x - 1e19 x < 1", "c: 1e-19 x [-inf,1]"},
           {"c: x + 0.1 <= 0.3", "c: 1 x [-inf,0.2]"},
           {"c: 0.3 <= x + 0.1\n + y <= 5", "c: 1 x 1 y [0.2,4.9]"},
           {"c: 5 >= x >= -inf", "c: 1 x [-inf,5]"},
           {"2 <= x\n-y >= -3", ": 1 x [2,inf] | : -1 y [-3,inf]"},
           {"x <= 1 d: y >= -1e30", ": 1 x [-inf,1] | d: 1 y [-inf,inf]"},
           {"c: >= 1", "c: [1,inf]"},
           {"c: 0 >= 1", "c: [-inf,-1]"},
           {"1st-row: x <= 1", "1st-row: 1 x [-inf,1]"},
           {"bounds: x <= 1", "bounds: 1 x [-inf,1]"},
           {"x <= 1\nLazy Constraints\n y <= 2", ": 1 y [-inf,2]"},
           {"c: z[-1,a:b]+w(2)_#<=1", "c: 1 z[-1,a:b] 1 w(2)_# [-inf,1]"},
       }) {
    EXPECT_THAT(Read(WithRows(row)), HasSubstr("| " + expected + " |")) << row;
  }
}

TEST(LpReaderTest, ReadsEachFormOfBound) {
  for (const auto& [bounds, expected] : std::vector<MessageCase>{
           {"Bounds\n x FREE", "[-inf,inf]"},
           {"Bounds\n -Infinity <= x <= +3", "[-inf,3]"},
           {"Bounds\n 4 >= x\n x >= -2\n x <= 5", "[-2,5]"},
           {"Bounds\n x = 2.5", "[2.5,2.5]"},
           {"Bounds\n x <= -1", "[0,-1]"},
           {"Bounds\n -1e20 <= x <= 1e999", "[-inf,inf]"},
           {"Bounds:\n -3 <= x <= 4", "[-3,4]"},
           {"Integers\n x", "[0,inf] int"},
           {"Binary x\nBounds\n 1 <= x <= 7", "[1,1] int"},
           {"bin\n x\ngen\nsemi", "[0,1] int"},
       }) {
    EXPECT_THAT(Read(WithRows(bounds)), HasSubstr("| x " + expected + " |"))
        << bounds;
  }
}

TEST(LpReaderTest, KeywordsCanBeNames) {
  EXPECT_EQ(Read("min\n max:\n gen\nst\n end + bin >= 1\nbounds\n end free\n"
                 " gen <= 4\ngeneral\n gen\n end\nbin\n bin\nend"),
            "min max: 1 gen | : 1 end 1 bin [1,inf] | gen [0,4] int | "
            "end [-inf,inf] int | bin [0,1] int");
}

TEST(LpReaderTest, FixedConstantVariableBecomesAConstant) {
  EXPECT_EQ(Read("min\n 0.1 Constant + x + 0.2\nst\n x + 2 Constant >= 5\n"
                 "bounds\n Constant = 1\nend"),
            "min : 1 x +0.3 | : 1 x [3,inf] | x [0,inf]");
  EXPECT_EQ(Read("min\n Constant\nend"), "min : 1 Constant | Constant [0,inf]");
}

TEST(LpReaderTest, ErrorGivesLineCauseAndText) {
  EXPECT_EQ(Read(WithRows(" c: x y <= 1")),
            "error: line 4: expected +, -, <=, >= or = but found \"y\": "
            "\"c: x y <= 1\"");
}

TEST(LpReaderTest, RefusesMalformedAndUnsupportedRows) {
  for (const auto& [rest, message] : std::vector<MessageCase>{
           {"2,5 x <= 1", "comma in \"2,5\""},
           {"x <= 1,000", "comma in \"1,000\""},
           {"x <= 1 000", "row to end"},
           {"1.2.3 x <= 1", "found \"1.2.3\""},
           {"1/2 x <= 1", "found \"/\""},
           {"2 (x + y) <= 1", "found \"(\""},
           {"x <= 10 y", "move \"y\" to the left"},
           {"x <= nan", "one number"},
           {"x + NaN <= 1", "neither a number nor a name"},
           {"1e20 x <= 1", "too large"},
           {"9e19 x + 9e19 x <= 1", "add up to 1e20"},
           {"1e-400 x <= 1", "too small"},
           {"x + inf <= 1", "below 1e20"},
           {"x >= 1e30", "no value can meet"},
           {"1 <= x >= 0", "a range needs"},
           {"x + [ x ^ 2 ] <= 1", "quadratic"},
           {"x * y <= 1", "quadratic"},
           {"Scenario first", "\"Scenario\" is not supported"},
           {"General x, y", "no \",\" after a name"},
           {"Bounds x <= y", "expected a number"},
           {"Maximize\n x", "one sense"},
           {"Subject To", "must come once"},
           {"\x95\\ + x\n <= 1", "a backslash may be part"},
           {"End x <= 1", "only comments may follow"},
           {"x \x1B[2J <= 1", "\\u001B"},
       }) {
    const std::string result = Read(WithRows(rest));
    EXPECT_THAT(result, StartsWith("error: line 4: ")) << rest;
    EXPECT_THAT(result, HasSubstr(message)) << rest;
  }
}

TEST(LpReaderTest, RefusesMalformedObjectives) {
  for (const auto& [objective, message] : std::vector<MessageCase>{
           {"a: Wait=1\n x", "found \"Wait\""},
           {"a: Weight=-1 Weight=-1\n x", "given twice"},
           {"a: Priority=1.5\n x", "whole number"},
           {"a: AbsTol=-1\n x", "0 or more"},
           {"a: x\n c: x + y <= 1", "\"Subject To\" missing"},
           {"a: x +", "expected a variable but found \"End\""},
       }) {
    EXPECT_THAT(Read("Minimize multi-objectives\n" + objective + "\nEnd"),
                HasSubstr(message));
  }
}

TEST(LpReaderTest, WarnsOfWhatMayNotBeMeant) {
  for (const auto& [rest, message] : std::vector<MessageCase>{
           {"9007199254740993 x <= 0.12345678901234567890", "(and 1 more)"},
           {"1.23e-323 x <= 1", "more digits"},
           {"1e18 x + 0.1 x <= 1", "a sum has more digits"},
           {"x/2 <= 1", "looks like arithmetic"},
           {"Binary xx", "misspelt"},
           {"Bounds x <= -1", "infeasible"},
       }) {
    const std::string warnings = Warnings(WithRows(rest));
    EXPECT_THAT(warnings, StartsWith("line 4: ")) << rest;
    EXPECT_THAT(warnings, HasSubstr(message));
  }
  EXPECT_EQ(Warnings(WithRows("0.30000000000000004 x + 0.10000000000000001 y "
                              "<= 1.500000000000000000")),
            "");
}

constexpr char kLastRows[] =
    "max 0\nst\n x + y <= 1\n a: 2 x > 1\n 3 y > 2\n"
    "bounds\n y <= 5\nintegers\n x y\nend";

TEST(LpReaderTest, DetectsObjectivesInTheLastRows) {
  EXPECT_EQ(Read(kLastRows),
            "max a: 2 x | max : 3 y | : 1 x 1 y [-inf,1] | x [0,1] int | "
            "y [0,5] int");
  EXPECT_THAT(Warnings(kLastRows), HasSubstr("read as the objectives"));
}

TEST(LpReaderTest, LastRowsStayRowsUnlessEverySignIsThere) {
  for (const char* text :
       {"max 0 x\nst\n x > 1\n x > 2\nend", "max 0\nst\n x < 1\n x < 2\nend",
        "max 0\nst\n x > 0\n x > 2\nend", "max 0\nst\n x > 1\nend"}) {
    EXPECT_THAT(Read(text), StartsWith("max : | : 1 x [")) << text;
  }
}

TEST(LpReaderTest, SwitchForcesOrForbidsLastRowObjectives) {
  EXPECT_THAT(
      Read(kLastRows, {.last_row_objectives = LastRowObjectives::kNever}),
      HasSubstr("a: 2 x [1,inf] | : 3 y [2,inf] | x [0,inf] int"));
  const ReadOptions always = {.last_row_objectives =
                                  LastRowObjectives::kAlways};
  EXPECT_EQ(Read("min 0\nst\n x = 0\n -x > 2\nend", always),
            "min : 1 x | min : -1 x | x [0,inf]");
  EXPECT_THAT(Read("min 0\nst\n x > 2\nend", always),
              HasSubstr("their number"));
}

}  // namespace
}  // namespace pareto
