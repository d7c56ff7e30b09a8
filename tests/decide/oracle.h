// Judges the answers to questions by enumeration. Each check asks seeded
// questions of a model, and returns what is wrong, or an empty string.

#ifndef PARETO_TESTS_DECIDE_ORACLE_H_
#define PARETO_TESTS_DECIDE_ORACLE_H_

#include <optional>
#include <string>
#include <vector>

#include "pareto/decide/decide.h"

namespace pareto::testing {

struct Answer : AnswerSink {
  bool OnPoint(const Point& point) override {
    points.push_back(point);
    return points.size() != cancel_after;
  }
  bool OnVerdict(const Verdict& given) override {
    verdicts.push_back(given);
    return true;
  }
  bool OnSketch(const Sketch& given) override {
    sketches.push_back(given);
    return true;
  }

  int cancel_after = -1;
  std::vector<Point> points;
  std::vector<Verdict> verdicts;
  std::vector<Sketch> sketches;
  Summary summary;
};

// Set PARETO_TEST_ROUNDS for a longer search.
int Scale();

// The model and the question must be valid.
Answer AskAll(const Model& model, const Question& question,
              const AskOptions& options = {});

// Ties are common. It uses the first `variables`.
Objective RandomCriterion(int seed, int variables);

// For objectives on integer variables.
std::string CheckRank(const Model& model, int seed);
// For any model that the question takes.
std::string CheckOptimize(const Model& model, int seed);
std::string CheckPick(const Model& model, int seed);
std::string CheckSketch(const Model& model, int seed);
// The model's numbers must be mild enough that the tolerance decides nothing.
std::string CheckVerdicts(const Model& model, int seed);
// Each point that Solve() reports is judged efficient.
std::string CheckReportedPoints(const Model& model);

}  // namespace pareto::testing

#endif  // PARETO_TESTS_DECIDE_ORACLE_H_
