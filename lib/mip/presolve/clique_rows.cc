#include "pareto/mip/presolve/clique_rows.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <vector>

namespace pareto {
namespace {

// Bound the memory at 8 MB, and the time at about a tenth of a second.
constexpr int kMaxVariables = 8192;
constexpr int64_t kMaxWork = 100'000'000;

using Bits = std::vector<uint64_t>;

bool AllowsAtMostOne(const Model& problem, const Constraint& row) {
  return row.terms.size() >= 2 && row.upper == 1 &&
         std::ranges::all_of(row.terms, [&](const Term& term) {
           const Variable& variable = problem.variables[term.variable];
           return term.coefficient == 1 && variable.is_integer &&
                  variable.lower >= 0;
         });
}

// Which variables cannot both be nonzero.
class ConflictGraph {
 public:
  ConflictGraph(int size, const std::vector<Constraint*>& cliques)
      : words_((size + 63) / 64), neighbours_(size, Bits(words_)) {
    for (const Constraint* clique : cliques) {
      if (is_exhausted()) return;
      Charge(static_cast<int64_t>(clique->terms.size()) * words_);
      Bits members(words_);
      for (const auto& [j, coefficient] : clique->terms)
        members[j / 64] |= Bit(j);
      for (const auto& [j, coefficient] : clique->terms) {
        for (int w = 0; w < words_; ++w) neighbours_[j][w] |= members[w];
        neighbours_[j][j / 64] &= ~Bit(j);
      }
    }
  }

  void Charge(int64_t work) { work_ += work; }
  bool is_exhausted() const { return work_ > kMaxWork; }

  // Greedily takes the variable that leaves the most others to take.
  void Widen(std::vector<Term>& clique) {
    Bits candidates(words_, ~uint64_t{0});
    for (const Term& term : clique) Restrict(candidates, term.variable);
    for (int j = 0; !is_exhausted() && (j = BestOf(candidates)) >= 0;) {
      clique.push_back({j, 1});
      Restrict(candidates, j);
    }
    std::ranges::sort(clique, {}, &Term::variable);
  }

 private:
  static uint64_t Bit(int j) { return uint64_t{1} << j % 64; }

  void Restrict(Bits& candidates, int j) {
    for (int w = 0; w < words_; ++w) candidates[w] &= neighbours_[j][w];
    work_ += words_;
  }

  int BestOf(const Bits& candidates) {
    int best = -1;
    int best_count = -1;
    for (int first = 0; first < words_; ++first) {
      for (uint64_t rest = candidates[first]; rest != 0; rest &= rest - 1) {
        const int j = 64 * first + std::countr_zero(rest);
        int count = 0;
        for (int w = 0; w < words_; ++w) {
          count += std::popcount(candidates[w] & neighbours_[j][w]);
        }
        work_ += 4 * int64_t{words_};
        if (count <= best_count) continue;
        best = j;
        best_count = count;
      }
    }
    return best;
  }

  const int words_;
  std::vector<Bits> neighbours_;
  int64_t work_ = 0;
};

}  // namespace

void WidenCliqueRows(Model& problem) {
  const int size = problem.variables.size();
  if (size > kMaxVariables) return;
  std::vector<Constraint*> cliques;
  for (Constraint& row : problem.constraints) {
    if (AllowsAtMostOne(problem, row)) cliques.push_back(&row);
  }
  const auto has_no_lower_side = [](const Constraint* row) {
    return row->lower <= 0;
  };
  if (cliques.size() < 3 || std::ranges::none_of(cliques, has_no_lower_side)) {
    return;
  }
  ConflictGraph graph(size, cliques);
  std::ranges::stable_sort(cliques, std::greater(), [](const Constraint* row) {
    return row->terms.size();
  });
  // The cliques that are kept, by variable, each list in rising order.
  std::vector<std::vector<int>> holders(size);
  for (int i = 0; i < cliques.size() && !graph.is_exhausted(); ++i) {
    Constraint& row = *cliques[i];
    const auto holds_row = [&](int other) {
      graph.Charge(60);
      return std::ranges::all_of(row.terms, [&](const Term& term) {
        return std::ranges::binary_search(holders[term.variable], other);
      });
    };
    if (has_no_lower_side(&row)) {
      if (std::ranges::any_of(holders[row.terms[0].variable], holds_row)) {
        row = {};
        continue;
      }
      graph.Widen(row.terms);
    }
    for (const Term& term : row.terms) holders[term.variable].push_back(i);
  }
  std::erase_if(problem.constraints, [](const Constraint& row) {
    return row.terms.empty() && row.lower <= 0 && row.upper >= 0;
  });
}

}  // namespace pareto
