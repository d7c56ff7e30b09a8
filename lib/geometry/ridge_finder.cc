#include "pareto/geometry/ridge_finder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>

namespace pareto {

bool RidgeFinder::Find(int dimension,
                       const std::vector<const std::vector<int>*>& incidences,
                       const StopSignal& stop,
                       absl::FunctionRef<void(int, int)> link) {
  Index(incidences);
  // A ridge has at least this many generators besides the common one.
  const int needed = dimension - 2;
  for (int facet = 0; facet < num_facets_; ++facet) {
    if (facet % 64 == 0 && stop()) return false;
    FindCandidates(facet, needed);
    // In a simplex, any that many generators make a ridge.
    const bool simplex = members_[facet].size() == needed + 1;
    if (!simplex) FindShares(facet);
    for (int c = 0; c < candidates_.size(); ++c) {
      // A pair is judged by the smaller facet, which has fewer candidates.
      const int other = candidates_[c];
      if (std::pair(members_[facet].size(), facet) <
              std::pair(members_[other].size(), other) &&
          (simplex || IsLargestShare(c))) {
        link(facet, other);
      }
    }
  }
  return true;
}

void RidgeFinder::Index(
    const std::vector<const std::vector<int>*>& incidences) {
  num_facets_ = incidences.size();
  if (members_.size() < num_facets_) members_.resize(num_facets_);
  for (int facet = 0; facet < num_facets_; ++facet) {
    const std::vector<int>& generators = *incidences[facet];
    local_numbers_.resize(generators.back(), -1);
    members_[facet].clear();
    for (int e = 0; e + 1 < generators.size(); ++e) {
      int& local = local_numbers_[generators[e]];
      if (local < 0) {
        local = seen_.size();
        seen_.push_back(generators[e]);
      }
      members_[facet].push_back(local);
    }
  }
  facet_words_ = (num_facets_ / (64 * kBlock) + 1) * kBlock;
  member_words_ = (seen_.size() + 63) / 64;
  member_sets_.assign(num_facets_ * member_words_, 0);
  facet_sets_.assign(seen_.size() * facet_words_, 0);
  for (int facet = 0; facet < num_facets_; ++facet) {
    for (const int local : members_[facet]) {
      member_sets_[facet * member_words_ + local / 64] |= Word{1} << local % 64;
      facet_sets_[local * facet_words_ + facet / 64] |= Word{1} << facet % 64;
    }
  }
  for (const int generator : seen_) local_numbers_[generator] = -1;
  seen_.clear();
}

// Lists the other facets that share at least `needed` generators with `facet`.
// It counts for a block of facets at once, with a block for each binary digit.
void RidgeFinder::FindCandidates(int facet, int needed) {
  using Block = std::array<Word, kBlock>;
  const auto filled = [](bool bit) {
    Block block;
    block.fill(bit ? ~Word{0} : 0);
    return block;
  };
  const int depth = std::bit_width(static_cast<unsigned>(needed));
  // Counts start so that they overflow on reaching `needed`.
  const int start = (1 << depth) - needed;
  candidates_.clear();
  for (int first = 0; first < facet_words_; first += kBlock) {
    std::array<Block, std::numeric_limits<int>::digits> digits;
    for (int d = 0; d < depth; ++d) digits[d] = filled((start >> d & 1) != 0);
    Block enough = filled(needed == 0);
    for (const int member : members_[facet]) {
      Block carry;
      std::copy_n(&facet_sets_[member * facet_words_ + first], kBlock,
                  carry.begin());
      for (int d = 0; d < depth; ++d) {
#pragma GCC unroll 4
        for (int w = 0; w < kBlock; ++w) {
          digits[d][w] ^= carry[w];
          carry[w] &= ~digits[d][w];
        }
      }
#pragma GCC unroll 4
      for (int w = 0; w < kBlock; ++w) enough[w] |= carry[w];
    }
    for (int w = 0; w < kBlock; ++w) {
      for (Word bits = enough[w]; bits != 0; bits &= bits - 1) {
        const int other = 64 * (first + w) + std::countr_zero(bits);
        if (other >= num_facets_) return;
        if (other != facet) candidates_.push_back(other);
      }
    }
  }
}

void RidgeFinder::FindShares(int facet) {
  shares_.resize(candidates_.size() * member_words_);
  signatures_.resize(candidates_.size());
  holders_.clear();
  for (int c = 0; c < candidates_.size(); ++c) {
    Word signature = 0;
    for (int w = 0; w < member_words_; ++w) {
      signature |= shares_[c * member_words_ + w] =
          member_sets_[facet * member_words_ + w] &
          member_sets_[candidates_[c] * member_words_ + w];
    }
    signatures_[c] = signature;
  }
}

// Any third facet that holds all of the candidate's share is a candidate too.
bool RidgeFinder::IsLargestShare(int candidate) {
  const auto holds = [&](int outer, int inner) {
    if ((signatures_[inner] & ~signatures_[outer]) != 0) return false;
    for (int w = 0; w < member_words_; ++w) {
      if ((shares_[inner * member_words_ + w] &
           ~shares_[outer * member_words_ + w]) != 0) {
        return false;
      }
    }
    return outer != inner;
  };
  for (int& holder : holders_) {
    if (holds(holder, candidate)) {
      std::swap(holder, holders_[(&holder - holders_.data()) / 2]);
      return false;
    }
  }
  // Climbing to a largest share keeps the list of holders short.
  int largest = candidate;
  for (int third = 0, count = candidates_.size(); third < count; ++third) {
    if (holds(third, largest)) largest = third;
  }
  holders_.push_back(largest);
  return largest == candidate;
}

}  // namespace pareto
