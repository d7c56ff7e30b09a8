// The readers of MPS, VLP, MathOptFormat and JSON.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "pareto/io/read_model.h"
#include "tests/io/model_text.h"

namespace pareto {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;

// A file whose tenth line starts `rest`.
std::string Mps(const std::string& rest) {
  return "NAME\nROWS\n N f\n L l\n G g\n E e\nCOLUMNS\n x f 1 l 1\n x g 1 e "
         "1\n" +
         rest + "\nENDATA\n";
}

TEST(MpsReaderTest, RangesFollowTheRowTypeAndAreExact) {
  EXPECT_THAT(
      Read(Mps("RHS\n l 0.3 g 0.1\n e 0.1\n"
               "RANGES\n r l -0.1 g -0.2\n r e 0.2")),
      HasSubstr("l: 1 x [0.2,0.3] | g: 1 x [0.1,0.3] | e: 1 x [0.1,0.3]"));
  EXPECT_THAT(Read(Mps("RANGES\n e -2 g 1e30")),
              HasSubstr("g: 1 x [0,inf] | e: 1 x [-2,0]"));
}

TEST(MpsReaderTest, ReadsEachBoundType) {
  for (const auto& [bounds, expected] : std::vector<MessageCase>{
           {"UP b x 4", "[0,4]"},
           {"up x -4", "[-inf,-4]"},
           {"UP b x -4\n LO b x 0", "[0,-4]"},
           {"UP b x 4\n MI b x", "[-inf,4]"},
           {"FX b x 2\n PL x", "[2,inf]"},
           {"FR x 0", "[-inf,inf]"},
           {"BV b x 1", "[0,1] int"},
           {"LI b x -2\n UI b x 1e20", "[-2,inf] int"},
           {"UP b x 4\n UP other x 9", "[0,4]"},
       }) {
    EXPECT_THAT(Read(Mps("BOUNDS\n " + bounds)), EndsWith("x " + expected))
        << bounds;
  }
}

TEST(MpsReaderTest, MarkedColumnIsBinaryUntilABoundNamesIt) {
  const std::string text =
      Mps(" m 'MARKER' 'INTORG'\n a f 1\n b f 1\n m 'MARKER' 'INTEND'\n"
          " c f 0 $ empty column\nBOUNDS\n LO s b 0");
  EXPECT_THAT(Read(text), EndsWith("a [0,1] int | b [0,inf] int | c [0,inf]"));
  EXPECT_THAT(Warnings(text), StartsWith("line 11: an integer column without"));
}

TEST(MpsReaderTest, EveryFreeRowIsAnObjectiveUnlessOneIsNamed) {
  const std::string rows = "ROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA";
  EXPECT_EQ(Read("OBJSENSE MAXIMIZE\n" + rows),
            "max a: 1 x | max b: 2 x | x [0,inf]");
  EXPECT_THAT(Warnings(rows), HasSubstr("a further N row"));
  EXPECT_EQ(Warnings(rows, {.file_name = "a.mop"}), "");
  EXPECT_EQ(Read("OBJNAME\n b\n" + rows),
            "min b: 2 x | a: 1 x [-inf,inf] | x [0,inf]");
  EXPECT_THAT(Read("OBJNAME c\n" + rows), HasSubstr("must name an N row"));
}

TEST(MpsReaderTest, FixedLayoutAllowsSpacesInNames) {
  const std::string start =
      "NAME\nROWS\n N  net cost\n L  row 1\nCOLUMNS\n"
      "    thé 1     net cost           1.5   row 1                2\n"
      "RHS\n              row 1                4\nBOUNDS\n";
  EXPECT_EQ(Read(start + " UP my set    thé 1                3\nENDATA"),
            "min net cost: 1.5 thé 1 | row 1: 2 thé 1 [-inf,4] | thé 1 [0,3]");
  EXPECT_THAT(Read(start + " UP my set    thé 2                3\nENDATA"),
              HasSubstr("line 10: \"thé 2\" is not in COLUMNS"));
}

TEST(MpsReaderTest, RefusesMalformedAndUnsupportedLines) {
  for (const auto& [rest, message] : std::vector<MessageCase>{
           {" x f 2", "line 10: this entry was given before"},
           {" y f 1\n x l 1", "line 11: the lines of the column \"x\""},
           {" y h 1", "line 10: \"h\" is not in ROWS"},
           {" y f 1,5", "line 10: the comma"},
           {" y f 1 l", "line 10: expected one or two pairs"},
           {" y f 1 l 1 g 1", "line 10: expected one or two pairs"},
           {" m 'MARKER' 'SOSORG'", "line 10: only the markers"},
           {"RHS\n l 1 l 2", "line 11: a row takes one RHS"},
           {"RHS\n e 1e30", "line 11: no value can meet"},
           {"RANGES\n f 1", "line 11: only an L, G or E row"},

           {"BOUNDS\n XX b x 1", "line 11: unknown bound type"},
           {"BOUNDS\n UP b x", "line 11: expected a bound type"},
           {"ROWS\n L l", "line 11: the row \"l\" was given before"},
           {"QUADOBJ\n x x 1", "line 10: the section \"QUADOBJ\""},
           {"QCMATRIX l\n x x 1", "line 10: the section \"QCMATRIX\""},
           {"OBJSENSE\n UP", "line 11: OBJSENSE takes"},
           {"BOUND", "line 10: this is neither a known section"},
           {"ENDATA\nSOS", "line 11: only comments"},
       }) {
    EXPECT_THAT(Read(Mps(rest)), StartsWith("error: " + message));
  }
}

TEST(VlpReaderTest, RowsDefaultToFreeAndColumnsToZero) {
  EXPECT_EQ(Read("p vlp min 2 3 1 1 1\na 2 3 4\no 1 2 1\ni 2 s 7\nj 3 f\n"
                 "j 2 u 1\ne"),
            "min : 1 x2 | : [-inf,inf] | : 4 x3 [7,7] | x1 [0,0] | "
            "x2 [-inf,1] | x3 [-inf,inf]");
}

TEST(VlpReaderTest, KeepsAConeUnlessItIsTheOrdinaryOne) {
  const std::string start = "p vlp min 0 1 0 2 0 cone 3 4\nk 2 1 5\nk 1 0 1\n";
  EXPECT_EQ(Read(start + "k 1 2 1\nk 1 3 1\nk 2 3 1\ne"),
            "min : | min : | x1 [0,0]");
  EXPECT_THAT(Read(start + "k 1 2 1\nk 1 3 -1\ne"),
              EndsWith("| cone 0 5 | cone 1 0 | cone -1 0"));
  EXPECT_THAT(Read("p vlp max 0 1 0 2 0 dualcone 1 1\nk 2 1 1\ne"),
              EndsWith("| dual 0 1"));
  EXPECT_THAT(Warnings(start + "e"), HasSubstr("the cone has 1 \"k\" lines"));
  EXPECT_THAT(Read(start + "k 2 1 5\ne"), HasSubstr("line 4: this entry was"));
  EXPECT_THAT(Read(start + "k 1 4 1\ne"), HasSubstr("announces 3 generators"));
  EXPECT_THAT(Read("p vlp min 0 1 0 2 0 cone 0 0\ne"),
              HasSubstr("needs a generator"));
}

TEST(VlpReaderTest, AnnouncedCountsAreCheckedBeforeUse) {
  EXPECT_THAT(Read("p vlp min 1 99999999999999999999 0 1 0\ne"),
              HasSubstr("more columns than the limit of 10000000"));
  EXPECT_THAT(Read("p vlp min 9000000 1 0 1 0\ne"),
              HasSubstr("27 bytes cannot describe 9000000 rows"));
  EXPECT_THAT(Read("p vlp min 1 1 0 65 0\ne"), HasSubstr("limit of 64"));
  EXPECT_THAT(Warnings("p vlp min 1 1 9000000000000 1 0\ne"),
              StartsWith("line 1: the file has 0 \"a\" lines"));
}

TEST(VlpReaderTest, RefusesMalformedLines) {
  for (const auto& [line, message] : std::vector<MessageCase>{
           {"a 0 1 1", "line 2: the row must be from 1 to 1"},
           {"o 1 3 1", "line 2: the column must be from 1 to 2"},
           {"a 1 1.5 1", "line 2: the column must be a whole number"},
           {"a 1 1", "line 2: a number is missing"},
           {"a 1 1 1 1", "line 2: expected the line to end"},
           {"a 1 1 1\na 1 2 1\na 1 1 2", "line 4: this entry was given before"},
           {"j 1 f\nj 1 f", "line 3: column 1 already has bounds"},
           {"i 1 x 1", "line 2: expected the bound type"},
           {"k 1 1 1", "line 2: the \"p\" line announces 0 generators"},
           {"z", "line 2: expected a line of type"},
           {"e\na 1 1 1", "line 3: only comments"},
       }) {
    EXPECT_THAT(Read("p vlp min 1 2 1 1 1\n" + line + "\ne"),
                StartsWith("error: " + message));
  }
}

std::string Mof(const std::string& function, const std::string& set) {
  return R"({"version": {"major": 1}, "variables": [{"name": "a–b"}],
             "objective": {"sense": "feasibility"},
             "constraints": [{"function": )" +
         function + R"(, "set": )" + set + "}]}";
}

constexpr char kVariable[] = R"({"type": "Variable", "name": "a–b"})";
constexpr char kVector[] = R"({"type": "VectorAffineFunction",
    "constants": [1, 2], "terms": [{"output_index": 2,
    "scalar_term": {"coefficient": 3, "variable": "a–b"}}]})";

TEST(MathOptFormatReaderTest, ReadsScalarAndVectorSets) {
  EXPECT_EQ(Read(Mof(kVariable, R"({"type": "ZeroOne"})")),
            "min : | a–b [0,1] int");
  EXPECT_EQ(Read(Mof(R"({"type": "SingleVariable", "variable": "a–b"})",
                     R"({"type": "EqualTo", "value": 2})")),
            "min : | a–b [2,2]");
  EXPECT_EQ(Read(Mof(kVector, R"({"type": "HyperRectangle",
                                  "lower": [0, -1e30], "upper": [5, 6]})")),
            "min : | : [-1,4] | : 3 a–b [-inf,4] | a–b [-inf,inf]");
}

TEST(MathOptFormatReaderTest, ErrorNamesTheFieldOrTheLine) {
  for (const auto& [text, message] : std::vector<MessageCase>{
           {Mof(kVariable, R"({"type": "Complements"})"),
            "constraints[0].set.type is \"Complements\", which is not "
            "supported"},
           {Mof(R"({"type": "ScalarQuadraticFunction"})", "{}"),
            "linear function"},
           {Mof(R"({"type": "Variable", "name": "z"})", "{}"),
            "constraints[0].function.name is \"z\", which is not among"},
           {Mof(kVariable, R"({"type": "LessThan"})"), "set.upper is missing"},
           {Mof(kVector, R"({"type": "Integer"})"), "is scalar"},
           {Mof(kVariable, "[]"), "set.type is missing"},
           {Mof(kVariable, R"({"upper": 1e-999})"),
            "line 3: \"1e-999\" is too"},
           {Mof(kVariable, R"({"upper": 1e999})"), "too large"},
           {Mof(kVariable, R"({"a": 1, "a": 2})"),
            "line 3: this key was given"},
           {Mof(kVariable, R"({"upper": 1,5})"), "line 3: invalid JSON"},
           {"{\"a\":" + std::string(100000, '['), "levels of nesting"},
           {"{}", "version.major is missing"},
       }) {
    EXPECT_THAT(Read(text), HasSubstr(message));
  }
}

// A model of one variable, with more fields for it and for its objective.
std::string JsonModel(const std::string& variable,
                      const std::string& objective = "",
                      const std::string& rest = "") {
  return R"({"variables": [{)" + variable + R"(}], "objectives": [{)" +
         objective + R"("sense": 2}], )" + rest + R"("format_version": 1})";
}

TEST(JsonReaderTest, TakesEachSpellingThatProtobufDoes) {
  EXPECT_EQ(
      Read(JsonModel(
          R"("name": null, "is_integer": true, "lower": "-Infinity",
             "upper": "2.5")",
          R"("terms": {"indices": ["0"], "values": [1e1]}, "constant": null,)",
          R"("constraints": [{}], "cone": null,)")),
      "max : 10 x1 | : [-inf,inf] |  [-inf,2.5] int");
}

TEST(JsonReaderTest, ErrorNamesTheField) {
  for (
      const auto& [text, message] : std::vector<MessageCase>{
          {R"({"objectives": []})", "formatVersion is missing"},
          {R"({"formatVersion": 2, "new": 1})", "needs a newer Pareto"},
          {R"({"formatVersion": 1})", "objectives has 0 entries"},
          {R"({"formatVersion": 1, "objectives": [{}]})",
           "objectives[0].sense is missing"},
          {JsonModel(R"("uper": 1)"),
           R"(variables[0] has the unknown key "uper"; did you mean the key "upper"?)"},
          {JsonModel("", "", R"("constraint": [],)"),
           "the model has the unknown key"},
          {JsonModel(R"("isInteger": true, "is_integer": false)"),
           "variables[0].isInteger is given twice"},
          {JsonModel(R"("isInteger": 1)"), "must be true or false"},
          {JsonModel(R"("lower": "NaN")"), "variables[0].lower is no number"},
          {JsonModel(R"("lower": "0,5")"), "ambiguous"},
          {JsonModel(R"("lower": "Infinity")"), "variables[0].lower is inf"},
          {JsonModel("", R"("terms": [1],)"), "terms must be an object"},
          {JsonModel("", R"("terms": {"indices": [0]},)"),
           "objectives[0].terms has 1 indices and 0 values"},
          {JsonModel("", R"("terms": {"indices": [1], "values": [1]},)"),
           "objectives[0].terms.indices[0] is 1; the model has 1 variables"},
          {JsonModel("", R"("terms": {"indices": [0.5], "values": [1]},)"),
           "indices[0] must be a whole number"},
          {JsonModel("", R"("terms": {"indices": [0], "values": [null]},)"),
           "values[0] must be a number"},
          {JsonModel("", "", R"("constraints": [null],)"),
           "constraints[0] must be an object"},
          {JsonModel("", "", R"("cone": {"isDual": true},)"),
           "cone has no generators"},
          {JsonModel("", "", R"("cone": {"generators": [{}]},)"),
           "cone.generators[0].values has 0 entries"},
      }) {
    EXPECT_THAT(Read(text), HasSubstr(message));
  }
}

}  // namespace
}  // namespace pareto
