// Turns a node into the whole numbers that Sieve works with.
//
// Any multipliers for the rows give an inequality that all solutions in a zone
// meet. Here they are each row alone, the LP's duals, and points spread around
// those duals. Together they prune nearly as well as solving the LP again.
// Every rounding goes the way that keeps a solution.

#ifndef PARETO_MIP_DENSE_SIEVE_PLAN_H_
#define PARETO_MIP_DENSE_SIEVE_PLAN_H_

#include <array>
#include <cstdint>
#include <vector>

#include "absl/types/span.h"
#include "pareto/mip/dense/sieve_kernel.h"
#include "pareto/mip/dense/tableau.h"

namespace pareto {

class SievePlan {
 public:
  // The slack of every inequality before any variable has a value.
  static constexpr int16_t kFullSlack = 32000;

  // A variable that is not fixed. Its values are start + direction * v for v
  // below num_values, and v takes the bits of a code from `shift` on.
  struct Level {
    int variable = 0;
    int num_values = 0;
    double start = 0;
    double direction = 1;
    int shift = 0;
    int first_cost = 0;  // In costs(), which has one for each value.
    float weight = 0;    // How much its value matters.
  };

  // Whether the rows leave some lanes for combinations of them.
  static bool HasFewRows(const Tableau& tableau);

  // Roughly the logarithm of the effort, or infinity if there can be no plan.
  // `gap` is the room past the hyperplane of the tableau's last Certify().
  static double EstimateSize(const Tableau& tableau, double gap);

  // `corners` holds those of the zones, end to end. Returns false if an
  // inequality proves them all empty. The size must be finite.
  bool Make(const Tableau& tableau, absl::Span<const double> corners,
            double gap);

  // Those that matter most come first.
  const std::vector<Level>& levels() const { return levels_; }
  // What a value takes from each slack. Lane 0 is for the LP's own duals.
  const std::vector<SieveLanes>& costs() const { return costs_; }

  // Sets a value for each variable of the tableau.
  void Decode(uint64_t code, std::vector<double>& values) const;

 private:
  using Lanes = std::array<double, kSieveLanes>;

  void ListLevels(const Tableau& tableau);
  int FindDualDirections(const Tableau& tableau);
  void ChooseMultipliers(const Tableau& tableau, double gap);
  Lanes FindSlacks(const Tableau& tableau, absl::Span<const double> corners);
  void ScaleCosts(const Lanes& slacks);

  std::vector<Level> levels_;
  std::vector<SieveLanes> costs_;
  std::vector<double> lower_;       // By variable.
  std::vector<Lanes> multipliers_;  // By row.
  std::vector<Lanes> rates_;        // By level, before they are sorted.
  // Each has a change for every multiplier, then its effect on every level.
  std::vector<double> directions_;
  std::vector<std::vector<Lanes>> spreads_;  // By the number of directions.
};

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_SIEVE_PLAN_H_
