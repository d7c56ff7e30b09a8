#include "pareto/geometry/ridge_finder.h"

#include <algorithm>
#include <bit>

namespace pareto {

bool RidgeFinder::Find(int dimension,
                       const std::vector<const std::vector<int>*>& incidences,
                       const StopSignal& stop,
                       absl::FunctionRef<void(int, int)> link) {
  Index(incidences);
  // A ridge has at least this many generators besides the common one.
  const int needed = dimension - 2;
  const auto is_simplex = [&](int facet) {
    return members_[facet].size() == needed + 1;
  };
  for (int facet = 0; facet < incidences.size(); ++facet) {
    if (facet % 64 == 0 && stop()) return false;
    FindCandidates(facet, needed);
    for (int word = 0; word <= facet / 64; ++word) {
      for (Word bits = candidates_[word]; bits != 0; bits &= bits - 1) {
        const int other = 64 * word + std::countr_zero(bits);
        if (other < facet && (is_simplex(facet) || is_simplex(other) ||
                              !ThirdHoldsShared(facet, other))) {
          link(facet, other);
        }
      }
    }
  }
  return true;
}

void RidgeFinder::Index(
    const std::vector<const std::vector<int>*>& incidences) {
  const int count = incidences.size();
  words_ = (count + 63) / 64;
  facets_on_.clear();
  if (members_.size() < count) members_.resize(count);
  for (int facet = 0; facet < count; ++facet) {
    const std::vector<int>& generators = *incidences[facet];
    local_numbers_.resize(generators.back(), -1);
    members_[facet].clear();
    for (int e = 0; e + 1 < generators.size(); ++e) {
      int& local = local_numbers_[generators[e]];
      if (local < 0) {
        local = seen_.size();
        seen_.push_back(generators[e]);
        facets_on_.resize(facets_on_.size() + words_);
      }
      members_[facet].push_back(local);
      facets_on_[local * words_ + facet / 64] |= Word{1} << (facet % 64);
    }
  }
  for (const int generator : seen_) local_numbers_[generator] = -1;
  seen_.clear();
  num_facets_ = count;
}

// Marks the other facets that share at least `needed` generators with `facet`.
// It counts for 64 facets at once, with one word for each bit of the counts.
void RidgeFinder::FindCandidates(int facet, int needed) {
  const int depth = std::bit_width(static_cast<unsigned>(needed));
  // Counts start so that they overflow on reaching `needed`.
  const int start = (1 << depth) - needed;
  candidates_.assign(words_, needed == 0 ? ~Word{0} : 0);
  counters_.resize(depth);
  for (int word = 0; word < words_; ++word) {
    for (int bit = 0; bit < depth; ++bit) {
      counters_[bit] = (start >> bit & 1) != 0 ? ~Word{0} : 0;
    }
    for (const int member : members_[facet]) {
      Word carry = facets_on_[member * words_ + word];
      for (Word& counter : counters_) {
        counter ^= carry;
        carry &= ~counter;
      }
      candidates_[word] |= carry;
    }
  }
  candidates_[facet / 64] &= ~(Word{1} << (facet % 64));
  candidates_.back() &= ~Word{0} >> (64 * words_ - num_facets_);
}

// Any such third facet is a candidate too.
bool RidgeFinder::ThirdHoldsShared(int facet, int other) {
  const int other_word = other / 64;
  const Word other_bit = Word{1} << (other % 64);
  shared_.clear();
  for (const int member : members_[facet]) {
    const Word* const facets = &facets_on_[member * words_];
    if ((facets[other_word] & other_bit) != 0) shared_.push_back(facets);
  }
  for (int word = 0; word < words_; ++word) {
    Word thirds = candidates_[word] & ~(word == other_word ? other_bit : 0);
    for (int e = 0; e < shared_.size() && thirds != 0; ++e) {
      thirds &= shared_[e][word];
    }
    if (thirds != 0) return true;
  }
  return false;
}

}  // namespace pareto
