// Where programs differ: names, lp_solve's format, and what is an objective.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "pareto/io/read_model.h"
#include "pareto/io/write_model.h"
#include "tests/io/model_text.h"

namespace pareto {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

constexpr char kGurobi[] =
    "\\ LP format - for model browsing. Use MPS format to capture full model "
    "detail.\n";

TEST(LpNamesTest, GurobisLpFileMeansWhatItsMpsFileDoes) {
  const std::string model = Read(Sample("gurobi_names.lp"));
  EXPECT_EQ(model, Read(Sample("gurobi_names.mps")));
  EXPECT_THAT(
      model,
      StartsWith(
          "min co-st: 1 a==b 1 gas-new 1 arc_1->2 1 1st 1 12 1 x*y 1 (1,2) 1 "
          "End +5 | "
          "max 2nd: 2 12 -2 | mix<=3: 1 gas-new -1 12 1 Rgmix<=3 [3,3] | "
          "late: 1 arc_1->2 [-inf,2] | a==b [0,3] int |"));
}

TEST(LpNamesTest, PulpsNamesMayStartWithADigitAndHoldRelations) {
  EXPECT_EQ(
      Read(Sample("pulp_names.lp")),
      "min OBJ: 2 1st -1 k=2 | in==out: 1 1st 3 k=2 [1,inf] | 1st [0,4] | "
      "k=2 [0,5] | : S1 1st:1 k=2:2");
  EXPECT_THAT(Read("\\* p *\\\nMinimize\nOBJ: 1st + y\nEnd"),
              HasSubstr("1 1st"));
  EXPECT_THAT(Read("\\* p *\\\nMinimize\nOBJ: 2x + y\nst\n x >= 1\nEnd"),
              HasSubstr("2 x"));
  EXPECT_THAT(Read("min x\nst\n in==out: x >= 1\nend"),
              HasSubstr("| in==out: 1 x"));
  EXPECT_THAT(Read("min x\nst\n cap*2: x >= 1\nend"),
              HasSubstr("| cap*2: 1 x"));
}

TEST(LpNamesTest, FileThatCanBeReadBothWaysGetsAWarning) {
  struct Case {
    std::string header;
    const char* rest;
    const char* objective;
    const char* warning;
  };
  for (const auto& [header, rest, objective, warning] : std::vector<Case>{
           {kGurobi, "4 gas-new + 2 gas", "4 gas-new 2 gas", nullptr},
           {kGurobi, "x-y + x + y", "1 x-y 1 x 1 y",
            "\"x-y\" was read as one name"},
           {kGurobi, "x + y\nSubject To\n c:x+y<=1", "1 x 1 y", nullptr},
           {"", "4 gas-new + 2 gas-old", "4 gas-new 2 gas-old",
            "were read as names"},
           {"", "2 1_a + 2_b", "2 1_a 1 2_b", "were read as names"},
           {"", "a->b + 2 c", "1 a->b 2 c", "were read as names"},
           {"", "x-y + 3 y", "1 x 2 y", "\"x-y\" was read as arithmetic"},
           {"", "x-y", "1 x -1 y", "\"x-y\" was read as arithmetic"},
           {"", "x-y+z", "1 x -1 y 1 z", nullptr},
           {"", "2x-3y", "2 x -3 y", nullptr},
       }) {
    const std::string text = header + "Minimize\n " + rest + "\nEnd\n";
    EXPECT_THAT(Read(text),
                StartsWith(std::string("min : ") + objective + " |"))
        << text;
    if (warning == nullptr) {
      EXPECT_EQ(Warnings(text), "");
    } else {
      EXPECT_THAT(Warnings(text), HasSubstr(warning));
    }
  }
}

TEST(LpNamesTest, SlipIsNotTakenForAName) {
  for (const char* rest :
       {"x + y\nBounds\n x-y <= 3", "3 2x + y", "x*y + z", "x^2 + y"}) {
    EXPECT_THAT(Read(std::string("Minimize\n ") + rest + "\nEnd"),
                StartsWith("error: line"));
  }
  EXPECT_THAT(Read(std::string(kGurobi) + "Minimize\n x + [ 2 x ^2 ] / 2\nEnd"),
              HasSubstr("quadratic"));
  EXPECT_THAT(Read(std::string(kGurobi) +
                   "Minimize\n gas-new\nSubject To\n c: gas-new<=1\nEnd"),
              StartsWith("error: "));
}

TEST(LpNamesTest, AddedObjectiveMayUseSuchNames) {
  EXPECT_THAT(
      Read(Sample("gurobi_names.lp"),
           {.extra_objectives = {{Sense::kMinimize, "f: 2 gas-new - 1st"}}}),
      HasSubstr("| min f: 2 gas-new -1 1st |"));
}

TEST(LpNamesTest, WrittenFileSuitsOtherPrograms) {
  const Model model = {.variables = {{"x[0,1]"}, {"e1"}, {"a/b"}, {"y[-1]"}},
                       .objectives = {{.terms = {{0, 1}}, .constant = 10}}};
  EXPECT_EQ(WriteModel(model, FileFormat::kLp)->content,
            "Minimize\n z1: x(0,1) + 0 _e1 + 0 a_b + 0 y__1_ + 10 Constant\n"
            "Subject To\nBounds\n Constant = 1\nEnd\n");
}

// The expected models are those that lp_solve 5.5.2.5 reads.
TEST(LpSolveReaderTest, ReadsEachFormOfStatement) {
  for (const auto& [rest, expected] : std::vector<MessageCase>{
           {"c: 3 x >= 2 y + 4 - 1;", "c: 3 x -2 y [3,inf]"},
           {"c: 2 <= x - y + 1 <= 6;", "c: 1 x -1 y [1,5]"},
           {"c: 4 >= x+y; // note\n c: >= 1;", "c: 1 x 1 y [1,4]"},
           {"c: 2 * x /* a; b */ - -y < 4;", "c: 2 x 1 y [-inf,4]"},
           {"c: x >= -1;", "c: 1 x [-1,inf] | x [0,inf]"},
           {"x + x >= -4;", ": 2 x [-4,inf] | x [0,inf]"},
           {"-2 x >= -8; x >= -1;", "x [-1,4]"},
           {"x >= 1; x >= 0.5; x + 2 <= 7;", "x [1,5]"},
           {"-1e30 <= x <= 1e30;", "x [-inf,inf]"},
           {"x = -2;", "x [-2,-2]"},
           {"x <= 5;\nbin x;", "x [0,1] int"},
           {"free x y;\nint y;", "x [-inf,inf] | y [-inf,inf] int"},
           {"sos1\n a: x, y;\n b: y:3 x:4;", "a: S1 x:1 y:2 | b: S1 y:3 x:4"},
       }) {
    EXPECT_THAT(Read("min: x + y;\n" + rest), HasSubstr("| " + expected))
        << rest;
  }
}

TEST(LpSolveReaderTest, WarnsOfWhatMayNotBeMeant) {
  EXPECT_EQ(Read("3 x + 1;"), "max : 3 x +1 | x [0,inf]");
  for (const auto& [text, message] : std::vector<MessageCase>{
           {"3 x + 1;", "maximised"},
           {"min: x y;", "a term without a sign"},
           {"min: x^2;", "read as a name"},
           {"min: x; x <= -1;", "infeasible"},
           {"min: x; x <= 2; free x;", "replaces"},
           {"min: x; int xx;", "misspelt"},
       }) {
    EXPECT_THAT(Warnings(text), HasSubstr(message));
  }
}

TEST(LpSolveReaderTest, RefusesMalformedStatements) {
  for (const auto& [rest, message] : std::vector<MessageCase>{
           {"x + y <= 4", "as if cut off"},
           {"x <= 4 c: y <= 3;", "expected \";\""},
           {"x <= 4 y <= 3;", "is a \";\" missing?"},
           {"x <= 2,5;", "comma"},
           {"x * y <= 1;", "quadratic"},
           {"2 (x + y) <= 1;", "found \"(\""},
           {"c: <= 1;", "no row before this"},
           {"x >= 1e30;", "no value can meet"},
           {"/* x <= 1;", "found \"/\""},
           {"sos s: x, y <= 3;", "must be 1 or 2"},
       }) {
    const std::string result = Read("min: x + y;\n" + rest);
    EXPECT_THAT(result, StartsWith("error: line 2: ")) << rest;
    EXPECT_THAT(result, HasSubstr(message)) << rest;
  }
}

TEST(ChosenObjectivesTest, SetOrderAndSense) {
  for (const char* name : {"plan.lp", "plan.mps", "plan.json"}) {
    EXPECT_THAT(Read(Sample(name),
                     {.objectives = {{"waste", Sense::kMaximize}, {"profit"}}}),
                StartsWith("max waste: 1 café -0.25 tea | max profit: 3 café"));
    EXPECT_THAT(Read(Sample(name), {.objectives = {{"waste"}}}),
                StartsWith("min waste: 1 café -0.25 tea | cap:"));
    EXPECT_THAT(
        Read(Sample(name), {.objectives = {{"cap"}}}),
        HasSubstr(R"(objectives are "profit", "waste"; --add-minimize)"));
    EXPECT_THAT(Read(Sample(name), {.objectives = {{"waste"}, {"waste"}}}),
                HasSubstr("chosen twice"));
  }
  EXPECT_THAT(Read(Sample("plan.vlp"), {.objectives = {{"z2"}}}),
              StartsWith("max z2: -0.25 x2 | :"));
  EXPECT_THAT(Read(Sample("cone.vlp"), {.objectives = {{"z1"}}}),
              HasSubstr("ordering cone"));
}

TEST(ChosenObjectivesTest, TakeTheirPiecewiseTermsAlong) {
  const std::string text = Sample("constructs.json");
  EXPECT_THAT(Read(text, {.objectives = {{"gain"}}}),
              HasSubstr("| gain += PWL x"));
  EXPECT_THAT(Read(text, {.objectives = {{"cost"}}}), Not(HasSubstr("PWL")));
  ParsedModel parsed = *ReadModel(text);
  EXPECT_FALSE(ReadCriterion("gain", parsed).ok());
}

TEST(ChosenObjectivesTest, FreeRowOfHighsCountsOnlyIfChosen) {
  const std::string text = Sample("highs.mps");
  EXPECT_THAT(Warnings(text), HasSubstr("read as a row without bounds"));
  const ReadOptions both = {.objectives = {{"Obj"}, {"gap", Sense::kMinimize}}};
  EXPECT_THAT(
      Read(text, both),
      StartsWith(
          "max Obj: 1 flow 2 lots +10 | min gap: 1 flow -1 lots | cap:"));
  EXPECT_THAT(Warnings(text, both), HasSubstr("without its constant"));
  // In a MOP file, or typed in beside the first, it is meant as an objective.
  EXPECT_THAT(Read(text, {.file_name = "a.mop"}), HasSubstr("| max gap:"));
  EXPECT_THAT(Read(absl::StrReplaceAll(
                  text, {{" N  gap", ""}, {" L  cap", " N  gap\n L  cap"}})),
              HasSubstr("| max gap:"));
}

TEST(ChosenObjectivesTest, FreeRowsDoNotCountTowardsTheLimit) {
  std::string text = "ROWS\n";
  for (int k = 0; k <= kMaxObjectives; ++k)
    text += " N n" + std::to_string(k) + "\n";
  text += "COLUMNS\n x n64 2\nRHS\n n64 -3\nENDATA";
  EXPECT_THAT(Read(text), HasSubstr("limit of 64"));
  EXPECT_THAT(Read(text, {.objectives = {{"n64"}}}),
              StartsWith("min n64: 2 x +3 |"));
}

TEST(LossesTest, WarnOfWhatAToolLeavesOut) {
  for (const char* name : {"pulp.lp", "pulp.mps"}) {
    EXPECT_THAT(Warnings(Sample(name)), EndsWith("if the model had one"));
  }
  EXPECT_EQ(Warnings(Sample("pyomo.lp")), "");
  EXPECT_THAT(Warnings(Sample("pyomo.lp"),
                       {.extra_objectives = {{Sense::kMinimize, "wood"}}}),
              HasSubstr("any constant"));
  EXPECT_THAT(Warnings(Sample("cplex.mps")), HasSubstr("but not the constant"));
  EXPECT_THAT(WriteModel(ReadModel(Sample("highs.lp"))->model, FileFormat::kMps)
                  ->warnings,
              ElementsAre(HasSubstr("HiGHS takes for semi-continuous")));
  const std::string cbc = "NAME\nROWS\n N OBJROW\nCOLUMNS\n x OBJROW 1\nENDATA";
  EXPECT_THAT(Warnings(cbc), HasSubstr("leave the sense out"));
  EXPECT_EQ(Warnings(cbc, {.objectives = {{"OBJROW", Sense::kMaximize}}}), "");
}

}  // namespace
}  // namespace pareto
