#ifndef PARETO_FRONT_ENGINES_H_
#define PARETO_FRONT_ENGINES_H_

#include <functional>
#include <memory>
#include <vector>

#include "pareto/front/front_stream.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

enum class Engine {
  kAuto,
  kExact,  // As kAuto, but never CBC.
  kSparse,
  kCbc,
};

// Wraps every BoxSolver, so that tests can make them fail.
using SolverWrapper =
    std::function<std::unique_ptr<BoxSolver>(std::unique_ptr<BoxSolver>)>;

// Makes the BoxSolvers that suit a problem, and notes their use in the summary.
// The problem and the stream must outlive this object and its solvers.
class Engines {
 public:
  Engines(const Model& problem, Engine engine, FrontStream& stream,
          SolverWrapper wrap = nullptr);

  bool uses_dense() const { return dense_; }

  std::unique_ptr<BoxSolver> Make() const;

  // A trial of the speed of the engines that follow the dense one. The answer
  // is thrown away, so nothing rests on it.
  bool OthersSettle(const ObjectiveBox& box, const std::vector<double>& weights,
                    double seconds) const;

 private:
  // The sparse engine, with CBC behind it if that is allowed.
  BoxSolverFactory SparseFactory(bool is_trial) const;

  const Model& problem_;
  FrontStream& stream_;
  const SolverWrapper wrap_;
  const bool dense_;
  const bool cbc_;
  const bool cbc_only_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_ENGINES_H_
