#include "pareto/front/continuous/walk/basis_walk.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Effort is counted in bases. Inner approximation spends about as much on a
// vertex as on this many, and more as the front grows.
constexpr int kLeastEffortPerVertex = 6;
constexpr int kExactCellEffort = 4;
// The first vertices may be untypical, so the walk may pass over about this
// many entries of the matrix, within limits, before they count.
constexpr int kFreeEntries = 2'000'000;
constexpr int kLeastFreeEffort = 100;
constexpr int kMostFreeEffort = 1000;
// Each basis is kept. The hull of a vertex is smaller than a basis of this many
// variables, so the walk gives up once it keeps as many places as 256 MB hold.
constexpr int kManyVariables = 8000;
constexpr int64_t kMostPlaces = int64_t{1} << 30;
constexpr int kVisitsPerThread = 64;
// Relative, of objectives that are converted to doubles.
constexpr double kRoughError = 1e-14;

}  // namespace

struct BasisWalk::Walker {
  BasisProver prover;
  Stack& stack;
  BasisProver::Crossing crossing;
  std::vector<Term> values;
  Fractions low;
  Fractions high;
  std::vector<double> objectives;
};

BasisWalk::BasisWalk(WalkStart start, int threads, FrontStream& stream)
    : start_(std::move(start)),
      threads_(threads),
      stream_(stream),
      stop_([this] { return ended_ || stream_.stop()(); }) {}

absl::StatusOr<bool> BasisWalk::Run() {
  stream_.NoteMethod("basis-walk");
  Work(stacks_.emplace_back(1, &*bases_.try_emplace(start_.placement).first));
  // No thread is started once any has left Work().
  helpers_.clear();
  PARETO_RETURN_IF_ERROR(status_);
  if (!ended_) {
    stream_.SetRegions(visits_, 0);
    return true;
  }
  if (stream_.stop()()) return absl::CancelledError();
  // Now, since it copies from an LP that other threads will go on to change.
  start_.proof = HybridSimplex::Proof::kAlways;
  checker_.emplace(start_, stream_.stop());
  std::ranges::sort(streamed_, {}, &Streamed::objectives);
  return false;
}

void BasisWalk::Work(Stack& stack) {
  Walker walker = {BasisProver(start_, stop_), stack};
  std::unique_lock lock(mutex_);
  while (!ended_) {
    Bases::value_type* const next = Take(stack);
    if (next == nullptr) {
      if (busy_ == 0) break;
      changed_.wait(lock);
      continue;
    }
    ++busy_;
    lock.unlock();
    const absl::StatusOr<bool> proven =
        Examine(next->first, next->second, walker);
    lock.lock();
    --busy_;
    status_.Update(proven.status());
    ++visits_;
    effort_ += walker.prover.has_exact_duals() ? kExactCellEffort : 1;
    if (!proven.value_or(false) || stop_() || IsTooCostly()) {
      ended_ = true;
    } else if (visits_ % kVisitsPerThread == 0 && stacks_.size() < threads_) {
      helpers_.emplace_back(
          [this, &own = stacks_.emplace_back()] { Work(own); });
    }
    stream_.SetRegions(visits_, std::max<int64_t>(bases_.size() - visits_, 1));
    if (stacks_.size() > 1) changed_.notify_all();
  }
}

bool BasisWalk::IsTooCostly() const {
  const int64_t variables = start_.form.num_variables();
  const int64_t per_vertex =
      std::max<int>(kLeastEffortPerVertex, std::bit_width(streamed_.size()));
  const int free =
      std::clamp(kFreeEntries / start_.form.columns().num_entries(),
                 kLeastFreeEffort, kMostFreeEffort);
  return effort_ > free + per_vertex * streamed_.size() ||
         (variables > kManyVariables &&
          variables * bases_.size() > kMostPlaces);
}

// A thread takes its own newest basis, which is mostly one pivot from its last,
// or else another's oldest. Once begun, a visit is changed by no other thread.
BasisWalk::Bases::value_type* BasisWalk::Take(Stack& own) {
  while (!own.empty()) {
    Bases::value_type* const next = own.back();
    own.pop_back();
    if (!std::exchange(next->second.begun, true)) return next;
  }
  for (Stack& other : stacks_) {
    while (!other.empty()) {
      Bases::value_type* const next = other.front();
      other.pop_front();
      if (!std::exchange(next->second.begun, true)) return next;
    }
  }
  return nullptr;
}

// Returns false to give up.
absl::StatusOr<bool> BasisWalk::Examine(const Placement& basis,
                                        const Visit& visit, Walker& walker) {
  BasisProver& prover = walker.prover;
  prover.MoveTo(basis);
  if (!prover.BoundInverse(visit.lineage) || !prover.ProveCell()) return false;
  const bool solid = prover.cell().is_solid();
  Vertices::value_type* vertex = visit.vertex;
  std::unique_lock lock(mutex_);
  const bool has_no_news = vertex != nullptr && (vertex->second || !solid);
  lock.unlock();
  if (has_no_news) {
    prover.SetVertex(vertex->first);
  } else {
    if (!prover.ProveVertex()) return false;
    bool is_new = solid;
    if (prover.vertex() != basis) {
      const std::lock_guard guard(mutex_);
      vertex = &*vertices_.try_emplace(prover.vertex()).first;
      is_new = solid && !std::exchange(vertex->second, true);
    }
    if (is_new) {
      PARETO_ASSIGN_OR_RETURN(const bool reported, Report(basis, walker));
      if (!reported) return false;
    }
  }
  for (const int facet : prover.cell().facets()) {
    if (std::ranges::count(visit.crossed, facet) > 0) continue;
    if (!prover.Cross(facet, walker.crossing)) return false;
    if (!walker.crossing.endless) Enqueue(walker, vertex);
  }
  return true;
}

void BasisWalk::Enqueue(Walker& walker, Vertices::value_type* vertex) {
  const BasisProver::Crossing& crossing = walker.crossing;
  const std::lock_guard lock(mutex_);
  Bases::value_type& next = *bases_.try_emplace(crossing.basis).first;
  Visit& visit = next.second;
  if (visit.begun) return;
  visit.lineage = crossing.lineage;
  if (crossing.same_vertex) visit.vertex = vertex;
  visit.crossed.push_back(crossing.back);
  walker.stack.push_back(&next);
}

// An objective is its logical variable over this.
const Integer& BasisWalk::Unit(int objective) const {
  const StandardForm& form = start_.form;
  return form.row_factor(form.num_rows() - start_.objectives + objective);
}

// Returns false if an enclosure is too wide to tell the nearest double.
bool BasisWalk::Round(Walker& walker) const {
  if (!walker.prover.RoundSolution(walker.values, walker.low, walker.high)) {
    return false;
  }
  walker.objectives.clear();
  for (int k = 0; k < start_.objectives; ++k) {
    const Integer unit = walker.low.denominator * Unit(k);
    walker.objectives.push_back(
        stream_.RoundObjective(k, walker.low.numerators[k], unit));
    if (walker.objectives[k] !=
        stream_.RoundObjective(k, walker.high.numerators[k], unit)) {
      return false;
    }
  }
  return true;
}

absl::StatusOr<bool> BasisWalk::Report(const Placement& basis, Walker& walker) {
  BasisProver& prover = walker.prover;
  if (Round(walker) || (prover.NarrowValues() && Round(walker))) {
    PARETO_RETURN_IF_ERROR(
        stream_.AddRounded(walker.objectives, walker.values));
    Remember(basis, walker.low, walker.high);
    return true;
  }
  if (!prover.SolveExactly()) return false;
  PARETO_RETURN_IF_ERROR(stream_.AddPoint(prover.ExactSolution()));
  const Fractions objectives = prover.ExactObjectives();
  Remember(basis, objectives, objectives);
  return true;
}

void BasisWalk::Remember(const Placement& basis, const Fractions& low,
                         const Fractions& high) {
  const std::lock_guard lock(mutex_);
  Rough& rough = streamed_.emplace_back(Streamed{{}, &basis}).objectives;
  for (int k = 0; k < start_.objectives; ++k) {
    const Integer unit = low.denominator * Unit(k);
    const auto value = [&](const Fractions& bound) {
      return ScaledRatio(bound.numerators[k], unit);
    };
    rough[k] = value(low);
    widest_[k] = std::max(widest_[k], value(high) - rough[k]);
  }
}

absl::StatusOr<bool> BasisWalk::HasStreamed(
    const Homogeneous& vertex, const std::vector<double>& margins) {
  Rough least = {};
  Rough most = {};
  for (int k = 0; k < start_.objectives; ++k) {
    const double value = ScaledRatio(vertex[k], vertex.back());
    const double margin = 2 * widest_[k] + kRoughError * std::abs(value) +
                          std::numeric_limits<double>::min() +
                          (margins.empty() ? 0 : margins[k]);
    least[k] = value - margin;
    most[k] = value + margin;
  }
  for (auto known = std::ranges::lower_bound(streamed_, least, {},
                                             &Streamed::objectives);
       known != streamed_.end() && known->objectives <= most; ++known) {
    if (!std::ranges::equal(least, known->objectives, std::less_equal()) ||
        !std::ranges::equal(known->objectives, most, std::less_equal())) {
      continue;
    }
    if (!margins.empty()) return true;
    PARETO_ASSIGN_OR_RETURN(const bool same, IsImage(vertex, *known->basis));
    if (same) return true;
  }
  return false;
}

absl::StatusOr<bool> BasisWalk::IsImage(const Homogeneous& vertex,
                                        const Placement& basis) {
  const std::lock_guard lock(mutex_);
  checker_->MoveTo(basis);
  // The basis is proven regular, so only a stop can prevent this.
  if (!checker_->SolveExactly()) return absl::CancelledError();
  const auto [numerators, denominator] = checker_->ExactObjectives();
  for (int k = 0; k < start_.objectives; ++k) {
    if (numerators[k] * vertex.back() != vertex[k] * denominator * Unit(k)) {
      return false;
    }
  }
  return true;
}

}  // namespace pareto
