#include "pareto/front/continuous/vertex_front.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <limits>
#include <mutex>
#include <optional>
#include <queue>
#include <thread>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "pareto/front/continuous/recession_cone.h"
#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/front/continuous/walk/basis_walk.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/algebra/big_float.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

using Answer = WeightedSumLp::Answer;
using FacetId = UpperHull::FacetId;

constexpr char kMethod[] = "inner-approximation";
// Unproven vertices within this many of their errors are the same.
constexpr double kTwinErrors = 100;
// Another thread first has to solve an LP from scratch, which a front with
// fewer vertices than this does not repay.
constexpr int kVerticesPerThread = 4;
// How many of the newest open facets are searched for the nearest.
constexpr int kFacetsCompared = 32;

void NoteUnproven(FrontStream& stream) {
  if (stream.proof() == Proof::kTolerance) return;  // It has been explained.
  stream.NoteTolerance(
      LargestNoise(stream.noise()) > 0
          ? "vertices that differ only by rounding errors were taken for one"
          : "exact proofs would take too long on this model, so part of the "
            "front "
            "was found in floating point");
}

absl::Status UnexpectedStatus() {
  return absl::InternalError(
      "a weighted sum that must have an optimum has none");
}

// How far apart two facets' weights are, from 0 to 2, in units of the steps.
double Distance(const Homogeneous& a, const Homogeneous& b,
                const std::vector<double>& steps) {
  const auto shares = [&](const Homogeneous& facet) {
    const int bits =
        BitLength(*std::max_element(facet.begin(), facet.end() - 1));
    absl::InlinedVector<double, 8> weights;
    double sum = std::numeric_limits<double>::min();
    for (int k = 0; k < steps.size(); ++k) {
      sum += weights.emplace_back(steps[k] * ScaledDouble(facet[k], -bits));
    }
    for (double& weight : weights) weight /= sum;
    return weights;
  };
  const auto first = shares(a);
  const auto second = shares(b);
  double distance = 0;
  for (int k = 0; k < steps.size(); ++k) {
    distance += std::abs(first[k] - second[k]);
  }
  return distance;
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

// Either may be empty, for no errors.
void RaiseTo(const std::vector<double>& others, std::vector<double>& errors) {
  errors.resize(std::max(errors.size(), others.size()));
  for (int k = 0; k < others.size(); ++k)
    errors[k] = std::max(errors[k], others[k]);
}

class VertexSearch {
 public:
  // `walk`, if not null, has given up after streaming some of the vertices.
  VertexSearch(const VertexOptions& options, const RecessionCone& cone,
               const WeightedSumLpFactory& make_lp, const Answer& first,
               BasisWalk* walk, FrontStream& stream)
      : options_(options),
        cone_(cone),
        make_lp_(make_lp),
        walk_(walk),
        stream_(stream),
        stop_([this] { return failed_ || stream_.stop()(); }),
        hull_(first.image),
        errors_(first.image.size()) {
    errors_.back() = first.errors;
    for (const double step : options.steps)
      steps_.push_back(DecimalValue(step));
  }

  absl::Status Report(const Answer& vertex, WeightedSumLp& lp) {
    if (options_.take_hull) return absl::OkStatus();
    if (!vertex.errors.empty()) NoteUnproven(stream_);
    if (walk_ != nullptr) {
      std::vector<double> margins = vertex.errors;
      for (double& margin : margins) margin *= kTwinErrors;
      PARETO_ASSIGN_OR_RETURN(const bool known,
                              walk_->HasStreamed(vertex.image, margins));
      if (known) return absl::OkStatus();
    }
    if (const std::vector<double>* values = lp.CheckedValues()) {
      return stream_.AddApproximate(*values);
    }
    return stream_.AddPoint(lp.Preimage(),
                            vertex.errors.empty() ? 0 : kFeasibilityTolerance);
  }

  absl::Status Run(WeightedSumLp& lp) {
    for (const RecessionCone::Ray& ray : cone_.rays) {
      const std::optional<FacetId> broken = hull_.FindBroken(ray.image);
      if (!broken) continue;
      if (!hull_.Insert(ray.image, *broken, stop_, created_)) {
        return absl::CancelledError();
      }
      errors_.emplace_back();
    }
    const std::vector<FacetId> facets = hull_.Facets();
    Enqueue(facets, kInfinity, queues_.emplace_back());
    Work(queues_.front(), lp);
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
    std::vector<double> errors;  // The largest of the facet's own vertices.
    Integer slack;
    bool walk = false;  // To the nearest vertex beyond the facet.
  };

  // A facet is about as uncertain as the vertex that made it was far out.
  struct Doubt {
    bool operator<(const Doubt& other) const { return size < other.size; }

    double size;
    FacetId id;
  };

  void Enqueue(const std::vector<FacetId>& facets, double doubt, Queue& queue) {
    if (options_.ranges.empty()) {
      queue.insert(queue.end(), facets.begin(), facets.end());
      return;
    }
    for (const FacetId id : facets) {
      const Homogeneous& normal = hull_.normal(id);
      const bool is_end =
          std::count(normal.begin(), normal.end() - 1, 0) + 2 == normal.size();
      doubts_.push({is_end ? kInfinity : doubt, id});
    }
  }

  // How far the vertex is beyond the task's facet, in shares of the ranges.
  double Reach(const Task& task, const Answer& vertex) const {
    Rational size = 0;
    for (int k = 0; k < options_.ranges.size(); ++k) {
      size += Rational(options_.ranges[k]) * task.facet[k];
    }
    return size == 0
               ? 0
               : Rational(-task.slack / (size * vertex.image.back())).get_d();
  }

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
    if (!steps_.empty() && !task.facet.empty()) PutNearestLast(own, task.facet);
    bool found = false;
    for (; !found && !doubts_.empty(); doubts_.pop()) {
      found = hull_.Has(task.id = doubts_.top().id);
    }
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
    task.errors.clear();
    for (const int index : hull_.generators_on(task.id))
      RaiseTo(errors_[index], task.errors);
    // A walk leaves no work for another thread, so none must be idle.
    task.walk = IsChain() && busy_ + 1 >= options_.threads;
    return true;
  }

  // With steps, LPs are many pivots apart, so it pays to choose the next.
  void PutNearestLast(Queue& queue, const Homogeneous& last) const {
    const auto first =
        queue.end() - std::min<int>(queue.size(), kFacetsCompared);
    const auto nearest =
        std::ranges::min_element(first, queue.end(), {}, [&](FacetId id) {
          return hull_.Has(id)
                     ? Distance(hull_.normal(id), last, options_.steps)
                     : kInfinity;
        });
    if (nearest != queue.end()) std::rotate(nearest, nearest + 1, queue.end());
  }

  // Whether the vertices wanted follow each other, about a pivot apart.
  bool IsChain() const {
    return hull_.generator(0).size() == 3 && steps_.empty();
  }

  // Sets the task's slack.
  bool Breaks(const Answer& answer, Task& task) {
    // Once one vertex is rounded, even its exact self may break a facet.
    std::vector<double> errors = task.errors;
    RaiseTo(answer.errors, errors);
    if (!answer.errors.empty()) NoteUnproven(stream_);
    ComputeSlack(task.facet, answer.image, task.slack);
    return sgn(task.slack) < 0 &&
           !IsInsideBy(task.facet, answer.image, task.slack, errors);
  }

  // Returns whether suggested weights led to a vertex that replaced the facet.
  absl::StatusOr<bool> TryShortcut(Task& task, Queue& queue,
                                   WeightedSumLp& lp) {
    const Homogeneous weights = lp.SuggestWeights(task.facet, task.walk, stop_);
    if (weights.empty()) return false;
    PARETO_ASSIGN_OR_RETURN(Answer answer, lp.Minimize(weights, stop_));
    if (answer.status != LpStatus::kOptimal) return false;
    PARETO_ASSIGN_OR_RETURN(answer, lp.BreakTies(cone_.bounded_weights, stop_));
    if (!Breaks(answer, task)) return false;
    return AddVertex(task, answer, queue, lp);
  }

  absl::Status Examine(Task& task, Queue& queue, WeightedSumLp& lp) {
    if (steps_.empty()) {
      PARETO_ASSIGN_OR_RETURN(const bool done, TryShortcut(task, queue, lp));
      if (done) return absl::OkStatus();
    }
    PARETO_ASSIGN_OR_RETURN(Answer answer, lp.Minimize(task.facet, stop_));
    if (answer.status != LpStatus::kOptimal) return UnexpectedStatus();
    if (!Breaks(answer, task)) return Close(task, options_.facets);
    if (IsInsideBy(task.facet, answer.image, task.slack, steps_)) {
      return Close(task, false);
    }
    // An optimum of a weighted sum need not be a vertex, nor nondominated.
    PARETO_ASSIGN_OR_RETURN(answer, lp.BreakTies(cone_.bounded_weights, stop_));
    PARETO_ASSIGN_OR_RETURN(const bool added,
                            AddVertex(task, answer, queue, lp));
    // If the facet still stands, only errors were beyond it.
    return added || !Stands(task) ? absl::OkStatus()
                                  : Close(task, options_.facets);
  }

  bool Stands(const Task& task) {
    const std::lock_guard lock(mutex_);
    return hull_.Has(task.id);
  }

  absl::StatusOr<bool> AddVertex(Task& task, Answer& vertex, Queue& queue,
                                 WeightedSumLp& lp) {
    Reduce(vertex.image);
    PARETO_ASSIGN_OR_RETURN(const bool added, Extend(task, vertex, queue));
    if (added) PARETO_RETURN_IF_ERROR(Report(vertex, lp));
    return added;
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
    ComputeSlack(task.facet, vertex.image, task.slack);
    if (sgn(task.slack) >= 0 || HasTwin(task, vertex)) return false;
    created_.clear();
    if (!hull_.Insert(vertex.image, task.id, stop_, created_)) {
      failed_ = true;
      status_.Update(absl::CancelledError());
      return absl::CancelledError();
    }
    errors_.push_back(vertex.errors);
    // The edge just walked is closed first, while the LP is still at its end.
    if (IsChain() && created_.size() == 2 &&
        Width(created_.front()) < Width(created_.back())) {
      std::ranges::reverse(created_);
    }
    Enqueue(created_, Reach(task, vertex), queue);
    stream_.SetRegions(closed_,
                       std::max<int64_t>(hull_.num_facets() - closed_, 1));
    if (++vertices_ % kVerticesPerThread == 0 &&
        queues_.size() < options_.threads) {
      helpers_.emplace_back(
          [this, &own = queues_.emplace_back()] { Work(own, *make_lp_()); });
    }
    return true;
  }

  // Of an edge between two objectives, roughly, in the first.
  double Width(FacetId id) const {
    const Homogeneous& a = hull_.generator(hull_.generators_on(id).front());
    const Homogeneous& b = hull_.generator(hull_.generators_on(id).back());
    if (sgn(a.back()) == 0) return kInfinity;
    return std::abs(ScaledRatio(a[0], a.back()) - ScaledRatio(b[0], b.back()));
  }

  // Whether the vertex is one of the facet's own, rounded differently.
  bool HasTwin(const Task& task, const Answer& vertex) const {
    return std::ranges::any_of(hull_.generators_on(task.id), [&](int index) {
      const Homogeneous& known = hull_.generator(index);
      if (sgn(known.back()) == 0) return false;
      std::vector<double> errors = errors_[index];
      RaiseTo(vertex.errors, errors);
      for (int k = 0; k < errors.size(); ++k) {
        const double gap = ScaledRatio(known[k], known.back()) -
                           ScaledRatio(vertex.image[k], vertex.image.back());
        if (std::abs(gap) > kTwinErrors * errors[k]) return false;
      }
      return !errors.empty();
    });
  }

  const VertexOptions& options_;
  const RecessionCone& cone_;
  const WeightedSumLpFactory& make_lp_;
  BasisWalk* const walk_;
  FrontStream& stream_;
  const StopSignal stop_;
  std::vector<Rational> steps_;
  std::atomic<bool> failed_ = false;
  std::atomic<int64_t> closed_ = 0;

  std::mutex mutex_;  // Guards the rest.
  std::condition_variable changed_;
  UpperHull hull_;
  // For each of the hull's generators; empty if it is proven.
  std::vector<std::vector<double>> errors_;
  std::vector<FacetId> created_;
  std::deque<Queue> queues_;           // Of open facets, one for each thread.
  std::priority_queue<Doubt> doubts_;  // In their place, given the ranges.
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
  const StopSignal& stop = stream.stop();
  const std::unique_ptr<WeightedSumLp> lp = make_lp();
  PARETO_ASSIGN_OR_RETURN(const RecessionCone cone,
                          FindRecessionCone(problem, *lp, stop));
  if (cone.ending.outcome != Outcome::kComplete) {
    stream.NoteMethod(kMethod);
    return cone.ending;
  }
  if (!cone.proven) NoteUnproven(stream);
  for (const RecessionCone::Ray& ray : cone.rays) {
    if (options.take_hull) break;
    PARETO_RETURN_IF_ERROR(stream.AddDirection(ray.preimage));
  }
  std::optional<BasisWalk> walk;
  if (options.steps.empty() && !options.facets && !options.take_hull) {
    if (std::optional<WalkStart> start =
            lp->StartWalk(cone.bounded_weights, stop)) {
      walk.emplace(std::move(*start), options.threads, stream);
      PARETO_ASSIGN_OR_RETURN(const bool complete, walk->Run());
      if (complete) return Ending{};
    }
  }
  stream.NoteMethod(kMethod);
  PARETO_ASSIGN_OR_RETURN(Answer first,
                          lp->Minimize(Sum(cone.bounded_weights), stop));
  if (first.status == LpStatus::kInfeasible)
    return Ending{Outcome::kInfeasible};
  if (first.status != LpStatus::kOptimal) return UnexpectedStatus();
  PARETO_ASSIGN_OR_RETURN(first, lp->BreakTies(cone.bounded_weights, stop));
  VertexSearch search(options, cone, make_lp, first, walk ? &*walk : nullptr,
                      stream);
  PARETO_RETURN_IF_ERROR(search.Report(first, *lp));
  PARETO_RETURN_IF_ERROR(search.Run(*lp));
  return Ending{};
}

absl::StatusOr<Ending> FindVertices(const Model& problem,
                                    const VertexOptions& options,
                                    FrontStream& stream) {
  return FindVertices(
      problem, options,
      [&] { return MakeWeightedSumLp(problem, stream.noise()); }, stream);
}

}  // namespace pareto
