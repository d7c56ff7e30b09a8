// Minimises weighted sums of a problem's objectives with HiGHS:
//
//   minimise w . C x  subject to  C x <= limits, and the problem's own rows.
//
// Every answer is HiGHS's word, good to its tolerances. Callers check the
// solutions, and say so where they rely on a bound.

#ifndef PARETO_MIP_OUTSIDE_HIGHS_H_
#define PARETO_MIP_OUTSIDE_HIGHS_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

class HighsSession;
struct HighsApi;

// Use one object for each thread.
class Highs {
 public:
  enum class Kind {
    // The LP relaxation. Each solve starts from the best earlier basis.
    kRelaxation,
    kInteger,
  };

  struct Task {
    std::vector<double> weights;
    // Empty, or an upper limit for each objective, which may be infinite.
    std::vector<double> limits;
    // Empty, or bounds to replace those of every variable.
    std::vector<Interval> bounds;
    // Slower, for when a solution has failed its check.
    bool is_careful = false;

    // The rest is for Kind::kInteger. Sums are in the caller's units.

    // The solution may be this far above the bound, or this share of its sum.
    double gap = 0;
    double relative_gap = 0;
    // The solve ends, unfinished, once the bound is this high.
    double sufficient_bound = kInfinity;
    int max_nodes = INT32_MAX;
    // Only a quick look, with few nodes and no costly heuristics.
    bool is_brief = false;
    // Empty, or a feasible solution.
    std::vector<double> start;
    // Gets each better solution as it is found, with the bound at that time.
    std::function<void(std::vector<double> values, double bound)> on_solution;
  };

  enum class Status {
    kOptimal,
    kInfeasible,
    kUnbounded,  // Or perhaps infeasible.
    kUnfinished,
  };

  struct Result {
    Status status = Status::kUnfinished;
    // One for each variable; empty if no solution is known.
    std::vector<double> values;
    // No solution within the limits has a smaller sum.
    double bound = -kInfinity;
    int64_t pivots = 0;
  };

  // Loads the library, unless that has been done.
  static absl::Status CheckInstalled();

  // The objectives are minimised. The problem must outlive this object.
  Highs(const Model& problem, Kind kind);
  ~Highs();

  // Fails with Cancelled, or with Unavailable if HiGHS is not installed. Any
  // trouble within HiGHS is Status::kUnfinished.
  absl::StatusOr<Result> Solve(const Task& task, const StopSignal& stop);

  // After a relaxation was infeasible: a multiplier for each of the problem's
  // rows that shows it, or none if HiGHS has none. This may solve once more.
  std::vector<double> DualRay();

 private:
  struct KnownBasis {
    std::vector<double> weights;
    std::vector<double> point;
    std::vector<int8_t> places;  // Of the columns, and then of the rows.
  };

  absl::Status Load();
  double SetCosts(const std::vector<double>& weights);
  void SetLimits(const std::vector<double>& limits);
  void SetBounds(const std::vector<Interval>& bounds);
  void SetOptions(const Task& task, double scale);
  absl::StatusOr<Result> Run(const Task& task, double scale, int64_t max_pivots,
                             const StopSignal& stop);
  absl::StatusOr<Result> RunFromBasis(const Task& task, double scale,
                                      const StopSignal& stop);
  const KnownBasis& NearestBasis(const std::vector<double>& weights) const;
  double Distance(const std::vector<double>& a,
                  const std::vector<double>& b) const;
  void RememberBasis(const Task& task, const std::vector<double>& values);
  bool IsPlain(const Task& task) const;
  Result ReadResult(double scale) const;
  int num_rows() const { return row_scales_.size(); }

  const Model& problem_;
  const Kind kind_;
  const HighsApi* api_ = nullptr;
  std::unique_ptr<HighsSession> session_;
  // Of the problem's rows, and then of the objectives once they are limited.
  std::vector<double> row_scales_;
  std::vector<double> limits_;
  bool has_own_bounds_ = true;
  // Optimal without limits. HiGHS is at the last, unless it has moved since.
  std::deque<KnownBasis> bases_;
  bool is_at_last_basis_ = false;
  int64_t cold_pivots_ = 0;  // The most that a solve from no basis has taken.
  double warm_reach_;        // The Distance() up to which a basis is of use.
};

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_HIGHS_H_
