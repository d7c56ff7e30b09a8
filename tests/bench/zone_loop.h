// The usual way to find an integer front, as a rival for the benchmarks: one
// call of a general MIP solver for each search zone (Tamby and Vanderpooten,
// 2021). Of the product, it uses only the file reader.

#ifndef PARETO_TESTS_BENCH_ZONE_LOOP_H_
#define PARETO_TESTS_BENCH_ZONE_LOOP_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"

namespace pareto::bench {

// Keeps its model and its LP basis from one call to the next.
class MipSolver {
 public:
  virtual ~MipSolver() = default;

  // Minimises one objective, with each objective k at most limits[k]. Returns
  // the variables' values, or nullopt if that is infeasible.
  virtual absl::StatusOr<std::optional<std::vector<double>>> Minimize(
      int objective, const std::vector<double>& limits) = 0;
};

// Each program defines this. The model's first rows are its objectives.
// `with_cuts` asks for the cuts, heuristics and presolve that the solver's own
// command line uses by default.
std::unique_ptr<MipSolver> MakeMipSolver(const Model& model, bool with_cuts);

}  // namespace pareto::bench

#endif  // PARETO_TESTS_BENCH_ZONE_LOOP_H_
