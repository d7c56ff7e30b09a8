// What holds for every format: encodings, limits, added objectives, writing.

#include "pareto/io/read_model.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "pareto/io/text/compression.h"
#include "pareto/io/write_model.h"
#include "tests/io/model_text.h"

namespace pareto {
namespace {

using ::absl::StrReplaceAll;
using ::testing::HasSubstr;
using ::testing::StartsWith;

std::string Gzip(const std::string& text) { return *io::Compress(text); }

// Latin-1 as UTF-16 or UTF-32.
std::string Widen(const std::string& latin1, int unit_size, bool big_endian) {
  std::string wide(latin1.size() * unit_size, '\0');
  for (int i = 0; i < latin1.size(); ++i) {
    wide[i * unit_size + (big_endian ? unit_size - 1 : 0)] = latin1[i];
  }
  return wide;
}

struct SampleCase {
  const char* name;
  const char* model;
};

constexpr char kPlan[] =
    "max profit: 3 café 2.5 tea -10 | min waste: 1 café -0.25 tea | "
    "cap: 1200.5 café 1 tea [-inf,8000] | mix: 1 café -1 tea [-2,inf] | "
    "café [0,inf] int | tea [-1,6.5]";

constexpr SampleCase kSamples[] = {
    {"plan.lp", kPlan},
    {"plan.mps", kPlan},
    {"plan.json", kPlan},
    {"plan.vlp",
     "max : 3 x1 2.5 x2 | max : -0.25 x2 | : 1200.5 x1 1 x2 [-inf,8000] | "
     ": 1 x1 -1 x2 [-2,inf] | x1 [0,inf] | x2 [-1,6.5]"},
    {"plan.mof.json",
     "max : 0.3 café -10 | max : -0.25 tea | max : +4 | "
     "cap: 1200.5 tea [-inf,0.2] | café [-inf,inf] int | tea [0,6.5]"},
};

TEST(ReadModelTest, SameModelHoweverTheFileWasSaved) {
  for (const auto& [name, model] : kSamples) {
    const std::string text = Sample(name);
    const std::string latin1 = StrReplaceAll(text, {{"é", "\xE9"}});
    for (const std::string& variant : {
             text,
             "\xEF\xBB\xBF" + text,
             "\n \n" + text + "\n\n\x1A",
             StrReplaceAll(text, {{"\n", "\r\n"}}),
             StrReplaceAll(text, {{"\n", "\r"}}),
             StrReplaceAll(text, {{"\n", "\u2028"}}),
             StrReplaceAll(text, {{"\n", " \n  "}}),
             StrReplaceAll(text, {{"\n    ", "\n"}, {"\n ", "\n"}}),
             StrReplaceAll(text, {{" ", "\t"}}),
             StrReplaceAll(text, {{" ", "\u00A0"}, {".", ".\u200B"}}),
             StrReplaceAll(text, {{"-", "\u2212"}, {"<=", "≤"}, {">=", "≥"}}),
             StrReplaceAll(latin1, {{"-", "\x96"}, {" ", "\xA0"}}),
             "\xFF\xFE" + Widen(latin1, 2, false),
             "\xFE\xFF" + Widen(latin1, 2, true),
             Widen(latin1, 2, false),
             Widen(latin1, 4, true),
             Gzip(text),
             Gzip(text.substr(0, 50)) + Gzip(text.substr(50)),
         }) {
      EXPECT_EQ(Read(variant), model) << variant;
    }
    EXPECT_EQ(Warnings(text), "");
  }
}

TEST(ReadModelTest, DecodesCharactersBeyondLatin1) {
  EXPECT_EQ(Read(Widen("min ", 2, true) + "\xD8\x35\xDC\x65" +
                 Widen("\nend", 2, true)),
            "min : 1 𝑥 | 𝑥 [0,inf]");
  EXPECT_EQ(Read("min \x8Ak\x80\nend"), "min : 1 Šk€ | Šk€ [0,inf]");
  EXPECT_THAT(Warnings("min\n \x8Ak\nend"),
              StartsWith("line 2: the text is not UTF-8"));
}

TEST(ReadModelTest, FindsEachOfManyShortAndLongNames) {
  Model model = {.objectives = {{}}};
  for (int j = 0; j < 12000; ++j) {
    model.variables.push_back(
        {std::string(j % 40, 'v') + "_" + std::to_string(j), 1, 2.0 + j});
    model.constraints.push_back(
        {.terms = {{j, 1}, {(j + 1) * 7 % 12000, 2}}, .upper = 3});
  }
  EXPECT_TRUE(RoundTripDifference(model, FileFormat::kLp).empty());
  EXPECT_TRUE(RoundTripDifference(model, FileFormat::kMps).empty());
}

TEST(ReadModelTest, FileCutOffAnywhereIsRefused) {
  for (const SampleCase& sample : kSamples) {
    std::string text = Sample(sample.name);
    text.pop_back();  // The final line end is optional.
    for (const std::string& whole : {text, Gzip(text)}) {
      for (int size = 0; size < whole.size(); ++size) {
        EXPECT_FALSE(ReadModel(whole.substr(0, size)).ok())
            << sample.name << " cut at " << size;
      }
    }
  }
}

TEST(ReadModelTest, RefusesWhatIsNoModel) {
  for (const auto& [content, message] : std::vector<MessageCase>{
           {" \n", "the file is empty"},
           {"\nhello", "line 2: unknown format"},
           {"// a comment\n{}", "line 1: unknown format"},
           {R"({"type":"header"} {"type":"summary"})", "a result, not a model"},
           {R"({"limits":{},"file":{}})", "a gRPC request, not a model"},
           {"min\n x +\n\\ Two  nonzero variables", "line 3"},
           {"PK\x03\x04", "packed with zip"},
           {std::string("min\n x\0", 7), "line 2: found a zero byte"},
           {Widen("min\n", 2, false) + "x",
            "line 2: the UTF-16 text is damaged"},
           {Gzip("min x\nend") + "more", "gzip data is damaged"},
       }) {
    EXPECT_THAT(Read(content), HasSubstr(message));
  }
}

TEST(ReadModelTest, ContentOutranksTheNameButNotTheOption) {
  EXPECT_EQ(Read(Sample("plan.mps"), {.file_name = "plan.lp"}), kPlan);
  EXPECT_THAT(Read("hello", {.file_name = "A.VLP.gz"}),
              HasSubstr("a VLP file"));
  EXPECT_THAT(Read(Sample("plan.lp"), {.format = FileFormat::kVlp}),
              HasSubstr("a VLP file"));
}

TEST(ReadModelTest, StopsAtEachLimit) {
  for (const SampleCase& sample : kSamples) {
    const std::string text = Sample(sample.name);
    const int64_t size = text.size();
    for (const ReadOptions& options :
         {ReadOptions{.max_variables = 1}, ReadOptions{.max_constraints = 0},
          ReadOptions{.max_nonzeros = 3},
          ReadOptions{.max_decompressed_bytes = size - 1}}) {
      EXPECT_EQ(ReadModel(Gzip(text), options).status().code(),
                absl::StatusCode::kResourceExhausted)
          << sample.name;
    }
    EXPECT_EQ(Read(Gzip(text), {.max_variables = 2,
                                .max_constraints = 2,
                                .max_decompressed_bytes = size}),
              sample.model);
  }
}

TEST(PastedTextTest, AnAccentMayFollowItsLetter) {
  EXPECT_EQ(Read("max\n o: caf\u00E9\nst\n c: cafe\u0301 <= 5\nend\n"),
            Read("max\n o: caf\u00E9\nst\n c: caf\u00E9 <= 5\nend\n"));
}

TEST(PastedTextTest, DotsMultiplyButForTheCatalanOne) {
  const std::string plain = Read("max\n o: 2 x + col\u00B7la\nend\n");
  EXPECT_THAT(plain, HasSubstr("1 col\u00B7la"));
  for (const char* dot : {"\u00B7", "\u2219", "\u2022", "\u22C5", "\u00D7"}) {
    EXPECT_EQ(
        Read(absl::StrCat("max\n o: 2", dot, "x \u2795 col\u00B7la\nend\n")),
        plain);
  }
}

ReadOptions Adding(const std::vector<std::string>& definitions) {
  ReadOptions options;
  for (const std::string& definition : definitions) {
    options.extra_objectives.push_back({Sense::kMinimize, definition});
  }
  return options;
}

TEST(ExtraObjectivesTest, JoinFilesWrittenByPulp) {
  for (const char* name : {"pulp.lp", "pulp.mps"}) {
    const std::string model =
        Read(Sample(name),
             Adding({"waste", "use: wood", "0.1 chairs \u2212 bin + 2"}));
    EXPECT_THAT(model, StartsWith("max profit: -2 bin 3 chairs 5.5 tables | "
                                  "min waste: 1 waste | "
                                  "min use: -10 bin 2 chairs 4 tables | "
                                  "min : -1 bin 0.1 chairs +2 |"));
    EXPECT_THAT(model, HasSubstr("| wood: -10 bin 2 chairs 4 tables [-inf,3]"));
    EXPECT_THAT(model, HasSubstr("bin [0,1] int | chairs [0,4] int | "
                                 "tables [0,inf] int | waste [-inf,inf]"));
  }
}

TEST(ExtraObjectivesTest, JoinFilesWrittenByPyomo) {
  for (const char* name : {"pyomo.lp", "pyomo.mps"}) {
    EXPECT_EQ(Read(Sample(name), Adding({"wood", "n: x(a) + x(b)"})),
              "max profit: 3 x(a) 5.5 x(b) +7 | min wood: 2 x(a) 4 x(b) | "
              "min n: 1 x(a) 1 x(b) | r_l_wood_: 2 x(a) 4 x(b) [1,inf] | "
              "r_u_wood_: 2 x(a) 4 x(b) [-inf,13] | "
              "c_e_offcuts_: -0.1 x(a) 1 waste [0,0] | x(a) [0,4] int | "
              "x(b) [0,inf] int | waste [-inf,inf]");
  }
}

TEST(ExtraObjectivesTest, ReplaceAnEmptyObjective) {
  ReadOptions options;
  options.extra_objectives = {{Sense::kMaximize, "x"}};
  EXPECT_EQ(
      Read("min\nOBJ: __dummy\nst\nx <= 1\nbounds\n__dummy = 0\nend", options),
      "max x: 1 x | : 1 x [-inf,1] | x [0,inf]");
}

TEST(ExtraObjectivesTest, MistakeIsNamedWithASuggestion) {
  for (const auto& [definition, message] : std::vector<MessageCase>{
           {"2 x[b]",
            "no variable \"x[b]\"; did you mean the variable \"x(b)\"?"},
           {"ofcuts", "did you mean the row \"offcuts\"?"},
           {"profit", "is an objective already"},
           {"0,5 waste", "comma"},
           {"waste <= 3", "expected + or -"},
           {"7", "names no variable"},
           {"", "a variable should follow"},
       }) {
    const std::string result = Read(Sample("pyomo.lp"), Adding({definition}));
    EXPECT_THAT(result, StartsWith("error: added objective \"" + definition));
    EXPECT_THAT(result, HasSubstr(message));
  }
}

// Draws models full of what the formats find hard.
class AwkwardModels {
 public:
  explicit AwkwardModels(int seed) : random_(seed) {}

  Model Next() {
    Model model = {.name = Name()};
    for (int j = Below(5); j > 0; --j) {
      model.variables.push_back({Name(), -Bound(), Bound(), Below(2) == 0});
    }
    for (int i = Below(5); i > 0; --i) {
      model.constraints.push_back({Name(), Terms(model), -Bound(), Bound()});
    }
    for (int k = Below(3); k >= 0; --k) {
      model.objectives.push_back(
          {.name = Name(),
           .sense = Below(2) == 0 ? Sense::kMinimize : Sense::kMaximize,
           .terms = Terms(model),
           .constant = Number(),
           .weight = Below(2) == 0 ? 1 : std::abs(Bound())});
    }
    if (model.variables.size() > 1 && Below(2) == 0) AddConstructs(model);
    return model;
  }

 private:
  // Variable 0 becomes the binary one.
  void AddConstructs(Model& model) {
    model.variables[0] = {Name(), 0, 1, true};
    const auto other = [&] { return 1 + Below(model.variables.size() - 1); };
    const std::vector<Breakpoint> points = {
        {-1.5, Number()}, {0, Number()}, {0, Number()}, {2, Number()}};
    const int last_objective = model.objectives.size() - 1;
    model.constructs = {
        .semicontinuous = {other()},
        .indicators = {{0,
                        Below(2) == 0,
                        {Name(), Terms(model), -Bound(), Bound()}}},
        .sets = {{Name(), 1 + Below(2), {{other(), Number()}, {0, 1e6 + 0.5}}}},
        .functions =
            {{Name(), Function::kMin, other(), {0, other()}, Number()},
             {Name(), Function::kAbs, other(), {other()}},
             {Name(), Function::kOr, 0, {0}},
             {Name(), Function::kAnd, 0, {}},
             {Name(), Function::kPiecewiseLinear, other(), {0}, {}, points}},
        .piecewise_terms = {{last_objective, other(), points}, {0, 0, points}}};
  }

  int Below(int limit) { return random_() % limit; }

  std::string Name() {
    const std::vector<std::string> names = {"",          "x1",
                                            "c1",        "z1",
                                            "a b",       "a_b",
                                            "a-b",       "a–b",
                                            "é",         "\xE9",
                                            "2x",        "e1",
                                            "End",       "st",
                                            "bin",       "subject",
                                            "to",        "free",
                                            "inf",       "nan",
                                            "x[-1]",     "x[",
                                            "a:b",       "a\nb",
                                            "\\",        "*",
                                            "$",         "RHS",
                                            "BOUND",     "ENDATA",
                                            "'MARKER'",  "x,",
                                            "Weight",    "Constant",
                                            "__dummy",   "_dummy",
                                            "Constant0", "__piecewise1",
                                            "S1",        "MAX",
                                            "SOS",       "2",
                                            "(1,2)",     "__pwl(x1)",
                                            " dummy",    std::string(300, 'n')};
    return names[Below(names.size())];
  }

  double Number() {
    if (Below(2) == 0) return Below(5) - 2;
    if (Below(2) == 0) return (Below(200) - 100) / 10.0;
    return std::ldexp((Below(2001) - 1000) / 997.0,
                      Below(8) == 0 ? -1060 : Below(130) - 65);
  }

  double Bound() {
    if (Below(3) > 0) return Number();
    return Below(2) == 0 ? kInfinity : kHugeValue;
  }

  std::vector<Term> Terms(const Model& model) {
    std::vector<Term> terms;
    for (int j = std::ssize(model.variables) - 1; j >= 0; --j) {
      if (Below(3) > 0) terms.push_back({j, Number()});
    }
    return terms;
  }

  std::mt19937 random_;
};

std::string AllNames(const Model& model) {
  std::string names = model.name;
  const auto add = [&](const auto& item) { names += "|" + item.name; };
  std::ranges::for_each(model.variables, add);
  std::ranges::for_each(model.constraints, add);
  std::ranges::for_each(model.objectives, add);
  std::ranges::for_each(model.constructs.sets, add);
  std::ranges::for_each(model.constructs.functions, add);
  for (const Indicator& indicator : model.constructs.indicators)
    add(indicator.constraint);
  return names;
}

TEST(WriteModelTest, AwkwardModelsSurviveARoundTrip) {
  AwkwardModels models(1);
  for (int tried = 0; tried < 2000;) {
    const Model model = models.Next();
    if (!ValidateModel(model).ok()) continue;  // A name was drawn twice.
    ++tried;
    for (const FileFormat format :
         {FileFormat::kLp, FileFormat::kMps, FileFormat::kMop}) {
      ASSERT_EQ(RoundTripDifference(model, format), "");
    }
    const bool is_utf8 = !absl::StrContains(AllNames(model), '\xE9');
    ASSERT_EQ(RoundTripDifference(model, FileFormat::kJson),
              is_utf8 ? "" : "error: a name is not UTF-8, which JSON needs");
    if (!is_utf8) continue;
    const std::string json = WriteModel(model, FileFormat::kJson)->content;
    ASSERT_EQ(AllNames(ReadModel(json)->model), AllNames(model));
  }
}

TEST(WriteModelTest, JsonHasALineForEachItem) {
  const Model model = ReadModel(Sample("plan.lp"))->model;
  EXPECT_EQ(WriteModel(model, FileFormat::kJson)->content, Sample("plan.json"));
}

TEST(WriteModelTest, OnlyJsonHoldsACone) {
  Model model = ReadModel(Sample("cone.vlp"))->model;
  std::set<std::string> fingerprints;
  for (const bool is_dual : {false, true}) {
    model.cone.is_dual = is_dual;
    fingerprints.insert(ModelFingerprint(model));
    EXPECT_EQ(RoundTripDifference(model, FileFormat::kJson), "");
    EXPECT_THAT(RoundTripDifference(model, FileFormat::kMps),
                HasSubstr("ordering cone"));
  }
  model.cone = {};
  fingerprints.insert(ModelFingerprint(model));
  EXPECT_EQ(fingerprints.size(), 3);
  EXPECT_THAT(Read(Sample("cone.vlp"), Adding({"x1"})),
              HasSubstr("ordering cone"));
}

TEST(WriteModelTest, KeepsOrdinaryNamesAndPreferences) {
  const Model model = ReadModel(Sample("plan.lp"))->model;
  for (const FileFormat format : {FileFormat::kLp, FileFormat::kMps}) {
    const WrittenModel written = *WriteModel(model, format);
    EXPECT_TRUE(written.warnings.empty());
    EXPECT_EQ(Read(written.content), kPlan);
    EXPECT_EQ(ReadModel(written.content)->model.objectives[0].priority, 2);
  }
}

TEST(WriteModelTest, RenamingIsReportedAndSparesGoodNames) {
  const Model model = {.variables = {{"a b"}, {"a_b"}}, .objectives = {{}}};
  const WrittenModel written = *WriteModel(model, FileFormat::kLp);
  EXPECT_EQ(Read(written.content), "min z1: | a_b_2 [0,inf] | a_b [0,inf]");
  ASSERT_EQ(written.warnings.size(), 1);
  EXPECT_THAT(written.warnings[0], HasSubstr("\"a b\" to \"a_b_2\""));
}

TEST(WriteModelTest, RefusesOtherFormatsAndMalformedModels) {
  EXPECT_THAT(RoundTripDifference({.objectives = {{}}}, FileFormat::kVlp),
              HasSubstr("LP, MPS, MOP or JSON"));
  EXPECT_THAT(RoundTripDifference({}, FileFormat::kLp),
              HasSubstr("objectives has 0 entries"));
}

}  // namespace
}  // namespace pareto
