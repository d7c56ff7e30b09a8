// Judges Solve() and Ask() by trying every assignment of a small model, in
// floating point and with no code of the restatement. Each check returns what
// is wrong, or an empty string.

#ifndef PARETO_TESTS_RESTATE_BRUTE_FORCE_H_
#define PARETO_TESTS_RESTATE_BRUTE_FORCE_H_

#include <random>
#include <string>
#include <vector>

#include "pareto/front/solve.h"
#include "pareto/model/model.h"
#include "tests/support/front_checks.h"

namespace pareto::testing {

class Dice {
 public:
  explicit Dice(int seed) : random_(seed) {}

  int Whole(int least, int most) {
    return least + static_cast<int>(random_() % (most - least + 1));
  }
  double Real() { return 1 + static_cast<double>(random_() >> 11) * 0x1p-53; }
  // With whole coefficients up to `size`, on the first `count` variables.
  std::vector<Term> Terms(int count, int size);

 private:
  std::mt19937_64 random_;
};

// Three small integer variables and then two binary ones, with one row and two
// or three objectives.
inline constexpr int kPlainVariables = 5;
Model PlainModel(Dice& dice);

// Appends a continuous variable with no bounds.
int AddFreeVariable(Model& model);

// As a tool with so many digits writes it.
double Printed(double value, int digits);
void ChangeUnits(double factor, int digits, Constraint& row);

// Cancels the solve after so many points, which leaves a checkpoint.
Result SolveUntil(int points, const Model& model, SolveOptions options = {});

// Every continuous variable must be the result of a function, or the last term
// of a row named "total", which is then taken to be tight. Their inputs must
// come before them.
class BruteForce {
 public:
  explicit BruteForce(const Model& model);

  // `model` has the same solutions and values as the one that was tried.
  std::string CheckFront(const Model& model, SolveOptions options = {}) const;
  std::string CheckAllSolutions(const Model& model,
                                SolveOptions options = {}) const;
  std::string CheckResume(const Model& model) const;
  std::string CheckShards(const Model& model) const;
  // Also asks for the best by the criterion.
  std::string CheckRank(const Model& model, const Objective& criterion) const;
  std::string CheckBestSum(const Model& model,
                           const std::vector<double>& weights) const;
  // By weights and by a reference.
  std::string CheckPick(const Model& model,
                        const std::vector<double>& weights) const;
  // Also asks for a sketch.
  std::string CheckOrder(const Model& model) const;
  std::string CheckVerdicts(const Model& model) const;

 private:
  struct Solution {
    std::vector<double> values;
    std::vector<double> point;  // Minimised.
  };

  void Extend(std::vector<double>& values);
  void Judge(const std::vector<double>& values);
  std::vector<double> Minimized(std::vector<double> point) const;
  bool IsBeaten(const std::vector<double>& point) const;
  std::string CheckPoints(const std::vector<Point>& points, bool all) const;
  std::string CheckEfficient(const Point& point) const;

  const Model model_;
  std::vector<Solution> feasible_;
  std::vector<Solution> efficient_;
  std::vector<std::vector<double>> infeasible_;
};

}  // namespace pareto::testing

#endif  // PARETO_TESTS_RESTATE_BRUTE_FORCE_H_
