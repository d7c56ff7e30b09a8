#include "pareto/io/model_builder.h"

#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto::io {

absl::StatusOr<int> ModelBuilder::AddVariable(absl::string_view name) {
  const int index = model_.variables.size();
  if (index >= options_.max_variables) {
    return source_.LimitError(name, "variables", options_.max_variables);
  }
  model_.variables.push_back({.name = std::string(name)});
  names_.Add(name, index);
  return index;
}

absl::Status ModelBuilder::AddConstraint(Constraint constraint,
                                         absl::string_view at) {
  if (std::ssize(model_.constraints) >= options_.max_constraints) {
    return source_.LimitError(at, "constraints", options_.max_constraints);
  }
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
  int& position = positions_[variable];
  if (position >= terms_.size() || terms_[position].variable != variable) {
    position = terms_.size();
    terms_.push_back({variable, coefficient});
    return;
  }
  const auto [sum, is_new] = sums_.try_emplace(position);
  if (is_new) sum->second = DecimalValue(terms_[position].coefficient);
  sum->second += DecimalValue(coefficient);
}

absl::StatusOr<std::vector<Term>> TermCollector::Take(Source& source,
                                                      absl::string_view at) {
  for (const auto& [position, sum] : sums_) {
    PARETO_ASSIGN_OR_RETURN(terms_[position].coefficient,
                            source.Round(sum, at));
  }
  std::erase_if(terms_, [](const Term& term) { return term.coefficient == 0; });
  std::vector<Term> terms = terms_;  // A copy has no spare capacity.
  terms_.clear();
  sums_.clear();
  return terms;
}

void SetSignedWeight(double weight, Objective& objective, Source& source,
                     absl::string_view at) {
  objective.weight = std::abs(weight);
  if (weight < 0) {
    objective.sense = objective.sense == Sense::kMinimize ? Sense::kMaximize
                                                          : Sense::kMinimize;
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
