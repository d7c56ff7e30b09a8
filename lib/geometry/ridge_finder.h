#ifndef PARETO_GEOMETRY_RIDGE_FINDER_H_
#define PARETO_GEOMETRY_RIDGE_FINDER_H_

#include <cstdint>
#include <vector>

#include "absl/functional/function_ref.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Tells which of the facets around one generator of a polyhedron are adjacent,
// from incidences alone: two are if no third holds all that they share.
class RidgeFinder {
 public:
  // `incidences` has, for every facet on the generator, the increasing numbers
  // of the generators on it; the common one comes last. Calls `link` once for
  // each adjacent pair, with their places in that list. Returns false if `stop`
  // fired.
  bool Find(int dimension,
            const std::vector<const std::vector<int>*>& incidences,
            const StopSignal& stop, absl::FunctionRef<void(int, int)> link);

 private:
  using Word = uint64_t;

  void Index(const std::vector<const std::vector<int>*>& incidences);
  void FindCandidates(int facet, int needed);
  bool ThirdHoldsShared(int facet, int other);

  // Generators are renumbered from 0 for each call. Between calls all are -1.
  std::vector<int> local_numbers_;
  std::vector<int> seen_;
  // For each generator, the set of facets on it, in `words_` words.
  int words_ = 0;
  int num_facets_ = 0;
  std::vector<Word> facets_on_;
  // For each facet, its generators but the common one.
  std::vector<std::vector<int>> members_;
  std::vector<Word> counters_;
  std::vector<Word> candidates_;
  std::vector<const Word*> shared_;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_RIDGE_FINDER_H_
