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

  // Facets are counted in blocks of this many words, which vectorises.
  static constexpr int kBlock = 4;

  void Index(const std::vector<const std::vector<int>*>& incidences);
  void FindCandidates(int facet, int needed);
  void FindShares(int facet);
  bool IsLargestShare(int candidate);

  // Generators are renumbered from 0 for each call. Between calls all are -1.
  std::vector<int> local_numbers_;
  std::vector<int> seen_;
  int num_facets_ = 0;
  // For each facet, its generators but the common one: as a list, and as a set.
  std::vector<std::vector<int>> members_;
  std::vector<Word> member_sets_;
  int member_words_ = 0;
  // For each generator, the set of facets on it.
  std::vector<Word> facet_sets_;
  int facet_words_ = 0;

  std::vector<int> candidates_;
  // The generators that each candidate shares with the facet at hand, and the
  // union of the words of that set, which settles most comparisons.
  std::vector<Word> shares_;
  std::vector<Word> signatures_;
  // Candidates with largest shares; those that often hold others move forward.
  std::vector<int> holders_;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_RIDGE_FINDER_H_
