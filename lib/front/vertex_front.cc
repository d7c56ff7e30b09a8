#include "pareto/front/vertex_front.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "pareto/front/recession_cone.h"
#include "pareto/front/weighted_sum_lp.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/big_float.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

using Answer = WeightedSumLp::Answer;
using FacetId = UpperHull::FacetId;

// By how much an unproven solution may miss a row or a bound.
constexpr double kFeasibilityTolerance = 1e-7;
// Unproven vertices within this many of their errors are the same.
constexpr double kTwinErrors = 100;
// Another thread first has to solve an LP from scratch, which a front with
// fewer vertices than this does not repay.
constexpr int kVerticesPerThread = 4;

void NoteUnproven(FrontStream& stream) {
  stream.NoteTolerance(
      "exact proofs would take too long on this model, so part of the front "
      "was found in floating point");
}

absl::Status Report(const Answer& vertex, WeightedSumLp& lp,
                    const VertexOptions& options, FrontStream& stream) {
  if (options.take_hull) return absl::OkStatus();
  if (vertex.errors.empty()) return stream.AddPoint(lp.Preimage());
  NoteUnproven(stream);
  return stream.AddPoint(lp.Preimage(), kFeasibilityTolerance);
}

absl::Status UnexpectedStatus() {
  return absl::InternalError(
      "a weighted sum that must have an optimum has none");
}

// Whether the point, moved by `margins`, lies strictly inside the facet.
template <typename Margins>
bool IsInsideBy(const Homogeneous& facet, const Homogeneous& point,
                const Integer& slack, const Margins& margins) {
  if (margins.empty()) return false;
  Rational allowed;
  for (int k = 0; k < margins.size(); ++k) {
    allowed += Rational(margins[k]) * facet[k];
  }
  return allowed * point.back() > -slack;
}

class VertexSearch {
 public:
  VertexSearch(const VertexOptions& options, const RecessionCone& cone,
               const WeightedSumLpFactory& make_lp, const Answer& first,
               FrontStream& stream)
      : options_(options),
        cone_(cone),
        make_lp_(make_lp),
        stream_(stream),
        stop_([this] { return failed_ || stream_.stop()(); }),
        hull_(first.image),
        errors_(first.errors) {
    for (const double step : options.steps)
      steps_.push_back(DecimalValue(step));
  }

  absl::Status Run(WeightedSumLp& lp) {
    for (const RecessionCone::Ray& ray : cone_.rays) {
      const std::optional<FacetId> broken = hull_.FindBroken(ray.image);
      if (broken && !hull_.Insert(ray.image, *broken, stop_, created_)) {
        return absl::CancelledError();
      }
    }
    const std::vector<FacetId> facets = hull_.Facets();
    Work(queues_.emplace_back(facets.begin(), facets.end()), lp);
    // No thread is started once any has left Work().
    helpers_.clear();
    PARETO_RETURN_IF_ERROR(status_);
    stream_.SetRegions(closed_, 0);
    return options_.take_hull ? options_.take_hull(hull_) : absl::OkStatus();
  }

 private:
  using Queue = std::deque<FacetId>;
  struct Task {
    FacetId id;
    Homogeneous facet;
    std::vector<double> errors;
    Integer slack;
  };

  void Work(Queue& queue, WeightedSumLp& lp) {
    Task task;
    std::unique_lock lock(mutex_);
    while (status_.ok()) {
      if (!Take(queue, task)) {
        if (busy_ == 0) break;
        changed_.wait(lock);
        continue;
      }
      ++busy_;
      lock.unlock();
      const absl::Status status = Examine(task, queue, lp);
      lock.lock();
      --busy_;
      status_.Update(status);
      failed_ = !status_.ok();
      changed_.notify_all();
    }
  }

  // A thread takes its own newest facet, whose LP is most like its last one, or
  // else another's oldest, which is far from where that one works.
  bool Take(Queue& own, Task& task) {
    bool found = false;
    for (; !found && !own.empty(); own.pop_back()) {
      found = hull_.Has(task.id = own.back());
    }
    for (Queue& other : queues_) {
      for (; !found && !other.empty(); other.pop_front()) {
        found = hull_.Has(task.id = other.front());
      }
    }
    if (!found) return false;
    task.facet = hull_.normal(task.id);
    task.errors = errors_;
    return true;
  }

  absl::Status Examine(Task& task, Queue& queue, WeightedSumLp& lp) {
    PARETO_ASSIGN_OR_RETURN(Answer answer, lp.Minimize(task.facet, stop_));
    if (answer.status != LpStatus::kOptimal) return UnexpectedStatus();
    // Once one vertex is rounded, even its exact self may break a facet.
    if (!answer.errors.empty()) {
      task.errors = answer.errors;
      NoteUnproven(stream_);
    }
    ComputeSlack(task.facet, answer.image, task.slack);
    if (sgn(task.slack) >= 0 ||
        IsInsideBy(task.facet, answer.image, task.slack, task.errors)) {
      return Close(task, options_.facets);
    }
    if (IsInsideBy(task.facet, answer.image, task.slack, steps_)) {
      return Close(task, false);
    }
    // An optimum of a weighted sum need not be a vertex, nor nondominated.
    PARETO_ASSIGN_OR_RETURN(answer, lp.BreakTies(cone_.bounded_weights, stop_));
    Reduce(answer.image);
    PARETO_ASSIGN_OR_RETURN(const bool added, Extend(task, answer, queue));
    return added ? Report(answer, lp, options_, stream_) : absl::OkStatus();
  }

  absl::Status Close(const Task& task, bool report) {
    ++closed_;
    if (!report) return absl::OkStatus();
    return stream_.AddFacet({task.facet.begin(), task.facet.end() - 1},
                            -task.facet.back());
  }

  // Returns whether the vertex was added. If another thread has removed the
  // facet meanwhile, the vertex is either known or will be found again.
  absl::StatusOr<bool> Extend(Task& task, const Answer& vertex, Queue& queue) {
    const std::lock_guard lock(mutex_);
    if (failed_) return absl::CancelledError();
    if (!hull_.Has(task.id)) return false;
    if (!vertex.errors.empty()) errors_ = vertex.errors;
    ComputeSlack(task.facet, vertex.image, task.slack);
    if (!errors_.empty() && (sgn(task.slack) >= 0 || HasTwin(task, vertex))) {
      return false;
    }
    created_.clear();
    if (!hull_.Insert(vertex.image, task.id, stop_, created_)) {
      failed_ = true;
      status_.Update(absl::CancelledError());
      return absl::CancelledError();
    }
    queue.insert(queue.end(), created_.begin(), created_.end());
    stream_.SetRegions(closed_,
                       std::max<int64_t>(hull_.num_facets() - closed_, 1));
    if (++vertices_ % kVerticesPerThread == 0 &&
        queues_.size() < options_.threads) {
      helpers_.emplace_back(
          [this, &own = queues_.emplace_back()] { Work(own, *make_lp_()); });
    }
    return true;
  }

  // Whether the vertex is one of the facet's own, rounded differently.
  bool HasTwin(const Task& task, const Answer& vertex) const {
    return std::ranges::any_of(hull_.generators_on(task.id), [&](int index) {
      const Homogeneous& known = hull_.generator(index);
      if (sgn(known.back()) == 0) return false;
      for (int k = 0; k < errors_.size(); ++k) {
        const double gap = ScaledRatio(known[k], known.back()) -
                           ScaledRatio(vertex.image[k], vertex.image.back());
        if (std::abs(gap) > kTwinErrors * errors_[k]) return false;
      }
      return true;
    });
  }

  const VertexOptions& options_;
  const RecessionCone& cone_;
  const WeightedSumLpFactory& make_lp_;
  FrontStream& stream_;
  const StopSignal stop_;
  std::vector<Rational> steps_;
  std::atomic<bool> failed_ = false;
  std::atomic<int64_t> closed_ = 0;

  std::mutex mutex_;  // Guards the rest.
  std::condition_variable changed_;
  UpperHull hull_;
  std::vector<double> errors_;  // Of the latest unproven vertex, if any.
  std::vector<FacetId> created_;
  std::deque<Queue> queues_;  // Of open facets, one for each thread.
  int64_t vertices_ = 1;
  int busy_ = 0;
  absl::Status status_;
  std::vector<std::jthread> helpers_;
};

Homogeneous Sum(const std::vector<Homogeneous>& vectors) {
  Homogeneous sum(vectors[0].size());
  for (const Homogeneous& vector : vectors) {
    for (int k = 0; k < sum.size(); ++k) sum[k] += vector[k];
  }
  return sum;
}

}  // namespace

absl::StatusOr<Ending> FindVertices(const Model& problem,
                                    const VertexOptions& options,
                                    const WeightedSumLpFactory& make_lp,
                                    FrontStream& stream) {
  stream.NoteMethod("inner-approximation");
  const StopSignal& stop = stream.stop();
  const std::unique_ptr<WeightedSumLp> lp = make_lp();
  PARETO_ASSIGN_OR_RETURN(const RecessionCone cone,
                          FindRecessionCone(problem, *lp, stop));
  if (cone.ending.outcome != Outcome::kComplete) return cone.ending;
  if (!cone.proven) NoteUnproven(stream);
  for (const RecessionCone::Ray& ray : cone.rays) {
    if (options.take_hull) break;
    PARETO_RETURN_IF_ERROR(stream.AddDirection(ray.preimage));
  }
  PARETO_ASSIGN_OR_RETURN(Answer first,
                          lp->Minimize(Sum(cone.bounded_weights), stop));
  if (first.status == LpStatus::kInfeasible)
    return Ending{Outcome::kInfeasible};
  if (first.status != LpStatus::kOptimal) return UnexpectedStatus();
  PARETO_ASSIGN_OR_RETURN(first, lp->BreakTies(cone.bounded_weights, stop));
  PARETO_RETURN_IF_ERROR(Report(first, *lp, options, stream));
  PARETO_RETURN_IF_ERROR(
      VertexSearch(options, cone, make_lp, first, stream).Run(*lp));
  return Ending{};
}

absl::StatusOr<Ending> FindVertices(const Model& problem,
                                    const VertexOptions& options,
                                    FrontStream& stream) {
  return FindVertices(
      problem, options, [&] { return MakeWeightedSumLp(problem); }, stream);
}

}  // namespace pareto
