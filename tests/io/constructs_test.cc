// Indicators, sets, semi-continuous variables and functions, in every format.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "pareto/io/read_model.h"
#include "pareto/io/write_model.h"
#include "tests/io/model_text.h"

namespace pareto {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;

struct ToolCase {
  std::vector<const char*> files;
  const char* model;
};

// The models that data/write_samples.py gives to each tool.
const ToolCase kTools[] = {
    {{"gurobi.lp", "gurobi.mps"},
     "1 x 1 flow 1 lots +10 | x [-4,6] | y [-4,6] | r [-4,6] | a [0,1] int | "
     "b [0,1] int | c [0,1] int | flow [2,inf] | lots [3,7] int | semi flow | "
     "semi lots | off: a=0 -> 1 x -2 y [-inf,-2] | s0: S2 x:-1 y:2.5 r:3 | "
     "most: r = MAX x y -2.5 | least: r = MIN x y | size: r = ABS x | "
     "both: c = AND a b | either: c = OR a b | "
     "curve: r = PWL x (-1,-3) (2,1) (5,0) | "},
    {{"cplex.lp", "cplex.mps"},
     "min obj1: 1 x 2 y 1 lots +10 | x [-4,6] | y [0,6] int | b [0,1] int | "
     "lots [3,7] int | semi lots | off: b=0 -> 1 x -2 y [-inf,-2] | "
     "just: b=1 -> 2 y [4.5,inf] | just: b=0 -> 2 y [-inf,4] | "
     "only: b=1 -> 1 y [2,inf] | one: S1 x:1 y:2.5 | "
     "curve: y = PWL x (-2,-2.5) (-1,-3) (2,1) (2,4) (3,6)"},
    {{"pyomo_set.lp", "pyomo_set.mps"},
     "min cost: 1 x(1) +3 | c_l_need_: 1 x(1) 1 x(2) 1 x(3) [1,inf] | "
     "x(1) [0,4] | x(2) [0,4] | x(3) [0,4] | near: S2 x(1):1 x(2):2 x(3):3"},
    {{"linopy.lp"},
     "min obj: 1 x0 1 x1 2 x2 | c0: 1 x0 1 x1 1 x2 [1,inf] | x0 [0,4] | "
     "x1 [0,4] | x2 [2,5] | x3 [0,1] int | semi x2 | "
     "ic1: x3=1 -> 1 x0 1 x1 [-inf,2] | s1: S1 x0:1 x1:2"},
    {{"highs.lp"},
     "max obj: 1 flow 2 lots +10 | cap: 1 flow 1 lots [-inf,12] | flow [2,9] | "
     "lots [3,7] int | semi flow | semi lots"},
    {{"highs.mps"},
     "max Obj: 1 flow 2 lots +10 | cap: 1 flow 1 lots [-inf,12] | "
     "gap: 1 flow -1 lots [-inf,inf] | flow [2,9] | lots [3,7] int | "
     "semi flow | semi lots"},
    {{"lp_solve.lp"},
     "max : 3 x 2 y -1 z +5 | cap: 1 x 1 y [2,8] | : 1 x -2 z [-1,inf] | "
     "x [0,inf] int | y [2,6] | z [-inf,inf] | semi y | near: S2 x:5 y:9 z:12"},
    {{"constructs.json"},
     "min cost: 1 x | max gain: | x [-4,6] | flow [2,9] | on [0,1] int | "
     "semi flow | off: on=0 -> 1 x [-1,2] | near: S2 x:0 flow:2 | "
     "most: flow = MAX x 0 | gain += PWL x (0,0) (1,3) (1,4) (2,4)"},
    {{"constructs.mof.json"},
     "min : 1 x | x [-inf,inf] | y [2,9] int | z [1,5] | on [0,1] int | "
     "semi y | off: on=0 -> 3 x [-inf,1] | near: S2 x:1 y:2.5 | "
     "most: z = MAX x y 2"},
};

TEST(ConstructsTest, AreReadAsEachToolWritesThem) {
  for (const auto& [files, model] : kTools) {
    for (const char* file : files) {
      const std::string text = Sample(file);
      for (const std::string& variant :
           {text, absl::StrReplaceAll(text, {{"\n", "\r\n"}}),
            absl::StrReplaceAll(text, {{" ", "\t"}}),
            absl::StrReplaceAll(text, {{"\n", " \n  "}})}) {
        EXPECT_THAT(Read(variant), HasSubstr(model)) << variant;
      }
    }
  }
  for (const char* file : {"gurobi.lp", "gurobi.mps"}) {
    EXPECT_THAT(Read(Sample(file)),
                EndsWith(" += PWL y (-1,-3) (2,1) (2,4) (5,0)"));
    EXPECT_EQ(Warnings(Sample(file)), "");
  }
}

TEST(ConstructsTest, SurviveEachWriter) {
  for (const ToolCase& tool : kTools) {
    const absl::StatusOr<ParsedModel> parsed = ReadModel(Sample(tool.files[0]));
    ASSERT_TRUE(parsed.ok()) << tool.files[0];
    for (const FileFormat format :
         {FileFormat::kLp, FileFormat::kMps, FileFormat::kJson}) {
      EXPECT_EQ(RoundTripDifference(parsed->model, format), "");
    }
  }
}

TEST(ConstructsTest, CountTowardsTheLimits) {
  for (const char* file : {"gurobi.lp", "gurobi.mps"}) {
    EXPECT_TRUE(ReadModel(Sample(file), {.max_constraints = 8}).ok());
    EXPECT_THAT(Read(Sample(file), {.max_constraints = 7}),
                HasSubstr("limit of 7"));
  }
}

// A file whose sixth line starts `rest`.
std::string Lp(const std::string& rest) {
  return "Minimize\n f: x + 2 y + b\nSubject To\n c: x + y >= 1\n\n" + rest +
         "\nBinary\n b\nEnd\n";
}

TEST(LpConstructsTest, ReadsWhatAPersonTypes) {
  for (const auto& [rest, expected] : std::vector<MessageCase>{
           {"b=1->x+y<=3", ": b=1 -> 1 x 1 y [-inf,3]"},
           {"i: b = 0\n -> 1 <= x + 1 <= 3", "i: b=0 -> 1 x [0,2]"},
           {"i: b = 1 -> >= 1", "i: b=1 -> [1,inf]"},
           {"s: S1:: x:1.0 y:2.0\n d: 1 x <= 4", "s: S1 x:1 y:2"},
           {"sos\ns1:: x:1\n y:-2 t: s2 :: y:1 x:2",
            ": S1 x:1 y:-2 | t: S2 y:1 x:2"},
           {"Semi-Integer\n y", "y [0,inf] int | b [0,1] int | semi y"},
           {"semis\n y x y", "semi x | semi y"},
           {"General Constraints\n y = max(x,b,2,3)", ": y = MAX x b 3"},
           {"General Constraints\n y = MIN(x, 1e30)", ": y = MIN x"},
           {"General Constraints\n y = ABS(x)\n g: b = OR ( b )",
            ": y = ABS x | g: b = OR b"},
           {"General Constraints\n y = PWL(x): (0,1)(2,-1.5)",
            ": y = PWL x (0,1) (2,-1.5)"},
           {"Pwl\n y = x 1 (0,0) 2", ": y = PWL x (-1,-1) (0,0) (1,2)"},
           {"Pwl\n y = x 0.1 (0,0) (3,0.3) 0.1", ": y = PWL x (0,0) (3,0.3)"},
       }) {
    EXPECT_THAT(Read(Lp(rest)), EndsWith("| " + expected)) << rest;
  }
}

TEST(LpConstructsTest, PiecewiseObjectiveReplacesTheLinearTerm) {
  const std::string text = Lp("PWLObj\n y: (0, 0) (1, 5)");
  EXPECT_THAT(Read(text), StartsWith("min f: 1 x 1 b |"));
  EXPECT_THAT(Warnings(text), HasSubstr("replaces the variable's linear term"));
}

TEST(LpConstructsTest, VariableOfAnIndicatorIsMadeBinary) {
  const std::string text = Lp("y = 1 -> x <= 1");
  EXPECT_THAT(Read(text), HasSubstr("| y [0,1] int |"));
  EXPECT_THAT(Warnings(text), StartsWith("line 6: a variable of an indicator"));
}

TEST(LpConstructsTest, RefusalNamesTheLineAndTheCause) {
  for (const auto& [rest, message] : std::vector<MessageCase>{
           {"b = 2 -> x <= 1", "starts with a binary variable"},
           {"b + x = 1 -> x <= 1", "starts with a binary variable"},
           {"b = 1 <-> x <= 1", "inequality of integer variables"},
           {"b = 1 <- b = 1", "inequality of integer variables"},
           {"b = 1 -> [ x ^ 2 ] <= 1", "quadratic"},
           {"d: x + __pwl(y) <= 1", "\"PWLObj\" has no function of \"y\""},
           {"SOS s: S3 :: x:1", "expected \"S1 ::\" or \"S2 ::\""},
           {"SOS s: S1 :: x:1 x:2", "has \"x\" twice"},
           {"SOS s: S2 :: x:1 y:1", "must differ"},
           {"SOS s: S2 :: x y", "expected \":\""},
           {"General Constraints y = EXP ( x )", "\"EXP\" is not supported"},
           {"General Constraints y = NORM ( 2 ) ( x )", "\"NORM\" is not"},
           {"General Constraints y = ABS ( x , b )", "takes one variable"},
           {"General Constraints y = AND ( b , 1 )", "\"1\" is no variable"},
           {"General Constraints y = MAX ( x + b )", "expected \")\""},
           {"General Constraints y = PWL ( x ) : (0, 0)", "at least two"},
           {"PWLObj x: (1, 0) (0, 1)", "breakpoint 2 has a smaller x"},
           {"PWLObj x: (0, 0) (1, 1) x: (0, 0) (1, 1)", "already"},
           {"Pwl y = x 1 2", "no breakpoint"},
           {"General Constraints y = MAX(" +
                absl::StrJoin(std::vector<std::string>(3000, "x"), ",") + ")",
            "needs spaces"},
       }) {
    const std::string result = Read(Lp(rest));
    EXPECT_THAT(result, StartsWith("error: line 6: ")) << rest;
    EXPECT_THAT(result, HasSubstr(message)) << rest;
  }
}

// A file whose ninth line starts `rest`.
std::string Mps(const std::string& rest) {
  return "NAME\nROWS\n N f\n L l\nCOLUMNS\n x f 1 l 1\n S1 f 1\n RHS f 1\n" +
         rest + "\nENDATA\n";
}

TEST(MpsConstructsTest, ReadsEachForm) {
  for (const auto& [rest, expected] : std::vector<MessageCase>{
           {"SOS\n S2 SOS s 1\n s x 5\n s S1 6", "s: S2 x:5 S1:6"},
           {"SOS\n S1\n x 1\n S1 2\n S2 t\n x\n S1",
            ": S1 x:1 S1:2 | t: S2 x:1 S1:2"},
           {"GENCONS\n MIN m\n x\n RHS\n 3\n ABS\n x\n S1",
            "m: x = MIN RHS 3 | : x = ABS S1"},
           {"BOUNDS\n SC x 4", "x [0,4] | S1 [0,inf] | RHS [0,inf] | semi x"},
       }) {
    EXPECT_THAT(Read(Mps(rest)), EndsWith("| " + expected)) << rest;
  }
}

TEST(MpsConstructsTest, RefusalNamesTheLineAndTheCause) {
  for (const auto& [rest, message] : std::vector<MessageCase>{
           {"SOS\n x 1", "line 10: expected S1 or S2"},
           {"SOS\n S1 s\n y 1", "line 11: \"y\" is not in COLUMNS"},
           {"INDICATORS\n IF f x 1", "line 10: an indicator needs"},
           {"INDICATORS\n IF l x 2", "line 10: expected IF"},
           {"INDICATORS\n IF l x 1\n IF l x 0", "line 11: this row has"},
           {"GENCONS\n EXP e", "line 10: the function \"EXP\""},
           {"GENCONS\n MAX m", "line 10: the function has no result"},
           {"GENCONS\n MAX m\n x", "line 10: MAX needs an operand"},
           {"GENCONS\n MAX m\n x\n y", "line 12: \"y\" is no variable"},
           {"GENCONS\n PWL p\n x S1\n 0 0 0", "line 12: expected the two"},
           {"PWLCON\n p 0 0", "line 10: \"p\" is not in PWLNAM"},
       }) {
    EXPECT_THAT(Read(Mps(rest)), StartsWith("error: " + message));
  }
}

TEST(JsonConstructsTest, RefusalNamesTheField) {
  struct Case {
    const char* file;
    const char* before;
    const char* after;
    const char* message;
  };
  for (const auto& [file, before, after, message] : std::vector<Case>{
           {"constructs.json", "FUNCTION_MAX", "MAX",
            "functions[0].function must be"},
           {"constructs.json", R"("type": 2, )", "", "sets[0].type is missing"},
           {"constructs.json", R"("y": 3)", R"("z": 3)",
            "objectives[1].piecewiseTerms[0].breakpoints[1] has the unknown "
            "key"},
           {"constructs.mof.json", R"("zero")", "0", "set.activate_on must be"},
           {"constructs.mof.json", "[1, 2.5]", "[1]", "set.weights must be"},
           {"constructs.mof.json", "[1, 2.5]", "[1, 1]",
            "set is malformed: the weights"},
           {"constructs.mof.json", R"("max")", R"("exp")",
            "is supported only for"},
           {"constructs.mof.json", R"("index": 1)", R"("index": 9)",
            "is supported only for"},
       }) {
    EXPECT_THAT(Read(absl::StrReplaceAll(Sample(file), {{before, after}})),
                HasSubstr(message));
  }
}

TEST(JsonConstructsTest, HaveALineEach) {
  const std::string text = Sample("constructs.json");
  EXPECT_EQ(WriteModel(ReadModel(text)->model, FileFormat::kJson)->content,
            text);
}

}  // namespace
}  // namespace pareto
