// The vertices of a continuous front, by a walk over the optimal bases.
//
// Each basis is optimal for a cell of weights. The walk proves that each facet
// of each cell that it visits is either at the end of the weights whose sums
// are bounded, or is shared with the cell of a neighbouring basis, which it
// visits too. So the cells cover all weights, and those with an interior give
// all the vertices. That takes about a pivot for each basis, and no hull. But a
// degenerate model can have far more bases than vertices, so the walk may give
// up.

#ifndef PARETO_FRONT_CONTINUOUS_WALK_BASIS_WALK_H_
#define PARETO_FRONT_CONTINUOUS_WALK_BASIS_WALK_H_

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>
#include <unordered_map>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/status/statusor.h"
#include "pareto/front/continuous/walk/basis_prover.h"
#include "pareto/front/front_stream.h"
#include "pareto/geometry/upper_hull.h"

namespace pareto {

class BasisWalk {
 public:
  BasisWalk(WalkStart start, int threads, FrontStream& stream);

  // Streams vertices, each once, and returns whether they are all.
  absl::StatusOr<bool> Run();

  // If they are not: whether this vertex is among them. One with `margins` is
  // only known to within those. Safe to call from several threads.
  absl::StatusOr<bool> HasStreamed(const Homogeneous& vertex,
                                   const std::vector<double>& margins);

 private:
  // Whether each degenerate vertex has been streamed. Others have one basis.
  using Vertices = std::unordered_map<Placement, bool, Placement::Hash>;
  struct Visit {
    BasisProver::Lineage lineage;
    Vertices::value_type* vertex = nullptr;  // If known.
    absl::InlinedVector<int, 4> crossed;     // Facets, from the other side.
    bool begun = false;
  };
  using Bases = std::unordered_map<Placement, Visit, Placement::Hash>;
  using Stack = std::deque<Bases::value_type*>;
  using Rough = std::array<double, kMostWeights>;
  struct Streamed {
    Rough objectives;
    const Placement* basis;
  };
  struct Walker;

  void Work(Stack& stack);
  bool IsTooCostly() const;
  Bases::value_type* Take(Stack& own);
  absl::StatusOr<bool> Examine(const Placement& basis, const Visit& visit,
                               Walker& walker);
  absl::StatusOr<bool> Report(const Placement& basis, Walker& walker);
  void Enqueue(Walker& walker, Vertices::value_type* vertex);
  void Remember(const Placement& basis, const Fractions& low,
                const Fractions& high);
  bool Round(Walker& walker) const;
  absl::StatusOr<bool> IsImage(const Homogeneous& vertex,
                               const Placement& basis);
  const Integer& Unit(int objective) const;

  WalkStart start_;
  const int threads_;
  FrontStream& stream_;
  std::atomic<bool> ended_ = false;  // Early.
  const StopSignal stop_;

  std::mutex mutex_;  // Guards the rest.
  std::condition_variable changed_;
  Bases bases_;
  Vertices vertices_;
  std::deque<Stack> stacks_;  // One for each thread.
  int64_t visits_ = 0;
  int64_t effort_ = 0;
  int busy_ = 0;
  absl::Status status_;
  std::vector<Streamed> streamed_;
  Rough widest_ = {};  // The most by which those objectives can be too low.
  std::optional<BasisProver> checker_;
  std::vector<std::jthread> helpers_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_WALK_BASIS_WALK_H_
