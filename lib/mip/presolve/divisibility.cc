#include "pareto/mip/presolve/divisibility.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>

#include "pareto/model/rational.h"

namespace pareto {
namespace {

// Its terms add up to 0. The key of the constant is kConstant.
using Equation = std::map<int, Rational>;
constexpr int kConstant = -1;

// Solves each equation for a variable, and substitutes that in the rest.
class Eliminator {
 public:
  Eliminator(const Model& problem, const std::vector<Interval>& bounds)
      : problem_(problem), users_(bounds.size()) {
    for (const Constraint& row : problem.constraints) {
      if (row.lower != row.upper) continue;
      Equation equation = {{kConstant, -DecimalValue(row.lower)}};
      for (const auto& [j, coefficient] : row.terms) {
        if (problem.variables[j].is_integer &&
            bounds[j].lower == bounds[j].upper) {
          equation[kConstant] +=
              DecimalValue(coefficient) * DecimalValue(bounds[j].lower);
        } else if (coefficient != 0) {
          equation[j] = DecimalValue(coefficient);
          users_[j].push_back(equations_.size());
        }
      }
      budget_ += 4 * equation.size();
      equations_.push_back(std::move(equation));
    }
  }

  bool FindsContradiction() {
    for (; !equations_.empty() && budget_ > 0; equations_.pop_back()) {
      // Euclid's algorithm on the last equation, by changes of variables that
      // map whole values to whole values both ways.
      while (budget_ > 0) {
        const Equation& last = equations_.back();
        const int pivot = ChoosePivot(last);
        if (pivot == kConstant) {
          if (last.at(kConstant) != 0) return true;
          break;
        }
        const bool is_integer = problem_.variables[pivot].is_integer;
        Equation shift;
        bool is_solved = true;
        for (const auto& [j, coefficient] : last) {
          const Rational ratio = coefficient / last.at(pivot);
          const bool is_allowed = !is_integer || ratio.get_den() == 1;
          if (j == kConstant && !is_allowed && last.size() == 2) return true;
          is_solved &= is_allowed;
          if (j != pivot)
            shift[j] = is_allowed ? -ratio : Rational(-Floor(ratio));
        }
        if (is_solved) shift[pivot] = -1;
        Substitute(pivot, shift);
      }
    }
    return false;
  }

 private:
  // A continuous variable, or else one with the least coefficient.
  int ChoosePivot(const Equation& equation) const {
    const auto is_better = [&](int j, int other) {
      const bool is_integer = problem_.variables[j].is_integer;
      if (is_integer != problem_.variables[other].is_integer)
        return !is_integer;
      const int order = cmp(abs(equation.at(j)), abs(equation.at(other)));
      if (is_integer && order != 0) return order < 0;
      return users_[j].size() < users_[other].size();
    };
    int best = kConstant;
    for (const auto& [j, coefficient] : equation) {
      if (best == kConstant || is_better(j, best)) best = j;
    }
    return best;
  }

  // Replaces a variable by itself plus `shift`.
  void Substitute(int variable, const Equation& shift) {
    std::vector<int>& users = users_[variable];
    std::ranges::sort(users);
    users.erase(std::unique(users.begin(), users.end()), users.end());
    for (const int i : users) {
      if (budget_ <= 0) return;
      if (i >= equations_.size() || !equations_[i].contains(variable)) continue;
      Equation& equation = equations_[i];
      const Rational factor = equation[variable];
      for (const auto& [j, amount] : shift) {
        const auto [term, is_new] = equation.try_emplace(j);
        term->second += factor * amount;
        budget_ -= mpz_size(term->second.get_num_mpz_t()) +
                   mpz_size(term->second.get_den_mpz_t());
        if (is_new) users_[j].push_back(i);
        if (term->second == 0 && j != kConstant) equation.erase(term);
      }
    }
  }

  const Model& problem_;
  std::vector<Equation> equations_;
  std::vector<std::vector<int>> users_;  // By variable, with stale entries.
  int64_t budget_ = 20'000;
};

}  // namespace

bool BreaksDivisibility(const Model& problem,
                        const std::vector<Interval>& bounds) {
  // Narrow ranges are soon branched through.
  const auto is_suspect = [&](const Constraint& row) {
    return row.lower == row.upper &&
           std::ranges::any_of(row.terms, [&](const Term& term) {
             return problem.variables[term.variable].is_integer &&
                    IsWide(bounds[term.variable]);
           });
  };
  return std::ranges::any_of(problem.constraints, is_suspect) &&
         Eliminator(problem, bounds).FindsContradiction();
}

}  // namespace pareto
