// Judges what a solve has streamed against enumeration. Each check returns what
// is wrong, or an empty string.

#ifndef PARETO_TESTS_SUPPORT_FRONT_CHECKS_H_
#define PARETO_TESTS_SUPPORT_FRONT_CHECKS_H_

#include <string>
#include <vector>

#include "pareto/front/solve.h"
#include "pareto/model/model.h"

namespace pareto::testing {

struct Result : FrontSink {
  bool OnPoint(const Point& point) override {
    points.push_back(point);
    return points.size() != cancel_after;
  }

  bool OnCheckpoint(const std::string& token) override {
    checkpoints.push_back(token);
    return true;
  }

  // The objectives of each point, sorted.
  std::vector<std::vector<double>> Front() const;

  int cancel_after = -1;
  std::vector<Point> points;
  std::vector<std::string> checkpoints;
  Summary summary;
};

// The model and the options must be valid.
Result SolveAll(const Model& model, const SolveOptions& options);

// Each point's variables are feasible, and give its objectives.
std::string CheckSolutions(const Model& model, const Result& result);

// For objectives on integer variables: the points are distinct and
// nondominated. If the result claims to be final, none is missing, or by less
// than its steps.
std::string CheckIntegerFront(const Model& model, const Result& result);

// For any bounded model: the result is final, no point is dominated, and no
// feasible point beats them all by a step.
std::string CheckCover(const Model& model, const Result& result);

}  // namespace pareto::testing

#endif  // PARETO_TESTS_SUPPORT_FRONT_CHECKS_H_
