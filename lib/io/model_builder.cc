#include "pareto/io/model_builder.h"

#include <cmath>
#include <limits>
#include <map>
#include <string>
#include <utility>

#include "pareto/model/rational.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {

absl::StatusOr<int> ModelBuilder::AddVariable(absl::string_view name) {
  const int index = model_.variables.size();
  if (index >= options_.max_variables) {
    return source_.LimitError(name, "variables", options_.max_variables);
  }
  model_.variables.push_back({.name = static_cast<std::string>(name)});
  names_.Add(name);
  return index;
}

absl::Status ModelBuilder::AddConstraint(Constraint constraint,
                                         absl::string_view at) {
  PARETO_RETURN_IF_ERROR(CountConstraint(at));
  model_.constraints.push_back(std::move(constraint));
  return absl::OkStatus();
}

absl::Status ModelBuilder::AddObjective(Objective objective,
                                        absl::string_view at) {
  if (model_.objectives.size() >= kMaxObjectives) {
    return source_.LimitError(at, "objectives", kMaxObjectives);
  }
  model_.objectives.push_back(std::move(objective));
  return absl::OkStatus();
}

void TermCollector::Add(int variable, double coefficient) {
  if (variable >= positions_.size()) positions_.resize(2 * variable + 1);
  __builtin_prefetch(&positions_[variable]);
  terms_.push_back({variable, coefficient});
}

absl::StatusOr<std::vector<Term>> TermCollector::Take(Source& source,
                                                      absl::string_view at) {
  std::vector<Term> merged;
  merged.reserve(terms_.size());
  std::map<int, Rational> sums;  // By position, for repeated variables.
  for (const Term& term : terms_) {
    int& position = positions_[term.variable];
    if (position >= merged.size() ||
        merged[position].variable != term.variable) {
      position = merged.size();
      merged.push_back(term);
      continue;
    }
    const auto [sum, is_new] = sums.try_emplace(position);
    if (is_new) sum->second = DecimalValue(merged[position].coefficient);
    sum->second += DecimalValue(term.coefficient);
  }
  terms_.clear();
  for (const auto& [position, sum] : sums) {
    PARETO_ASSIGN_OR_RETURN(merged[position].coefficient,
                            source.Round(sum, at));
  }
  std::erase_if(merged, [](const Term& term) { return term.coefficient == 0; });
  return merged;
}

void SetSignedWeight(double weight, Objective& objective, Source& source,
                     absl::string_view at) {
  objective.weight = std::abs(weight);
  if (weight < 0) {
    Reverse(objective.sense);
  } else if (weight == 0) {
    source.Warn(at, "an objective of weight 0 still counts for the front");
  }
}

absl::StatusOr<int> ParsePriority(absl::string_view word, Source& source) {
  PARETO_ASSIGN_OR_RETURN(const double value, source.Coefficient(word));
  if (value != std::trunc(value) || value < std::numeric_limits<int>::min() ||
      value > std::numeric_limits<int>::max()) {
    return source.Error(word, "a priority must be a 32-bit whole number");
  }
  return static_cast<int>(value);
}

absl::StatusOr<double> ParseTolerance(absl::string_view word, Source& source) {
  PARETO_ASSIGN_OR_RETURN(const double value, source.Bound(word));
  if (value < 0) return source.Error(word, "a tolerance must be 0 or more");
  return value;
}

}  // namespace pareto::io
