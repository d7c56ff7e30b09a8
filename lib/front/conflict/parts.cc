#include "pareto/front/conflict/parts.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "pareto/front/objective_bounds.h"
#include "pareto/model/constructs.h"
#include "pareto/model/rational.h"
#include "pareto/numbers/rounding_errors.h"

namespace pareto {
namespace {

// Stands for the variable of a piecewise term, which the whole model lacks.
constexpr int kHelper = -1;

bool IsBound(double side) { return std::abs(side) < kHugeValue; }

void GiveWay(double margin, Constraint& row) {
  const auto move = [](double& side, double by) {
    if (std::isinf(side)) return;
    side = NearestDouble(DecimalValue(side) + DecimalValue(by));
  };
  move(row.lower, -margin);
  move(row.upper, margin);
}

std::string NameOr(const std::string& name, const std::string& otherwise) {
  return name.empty() ? otherwise : name;
}

}  // namespace

void Normalize(Parts& parts) {
  std::ranges::sort(parts);
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
}

void DropConstructs(Model& model) {
  for (const int j : model.constructs.semicontinuous) {
    Variable& variable = model.variables[j];
    variable.lower = std::min(variable.lower, 0.0);
    variable.upper = std::max(variable.upper, 0.0);
  }
  model.constructs = {};
}

class PartedModel::Extractor {
 public:
  explicit Extractor(const PartedModel& whole)
      : whole_(whole), model_(whole.model_) {}

  void Add(Part part) {
    const int i = part.index;
    switch (part.kind) {
      case Part::kObjectiveBound:
        return AddObjectiveBound(i);
      case Part::kRow:
        return AddRow(part, Localized(model_.constraints[i]));
      case Part::kIndicator:
        return AddIndicator(model_.constructs.indicators[i]);
      case Part::kSet:
        return AddSet(model_.constructs.sets[i]);
      case Part::kFunction:
        return AddFunction(model_.constructs.functions[i]);
      case Part::kInteger:
        result_.model.variables[Local(i)].is_integer = true;
        return;
      case Part::kLower:
        return Narrow(Local(i), model_.variables[i].lower, kInfinity);
      case Part::kUpper:
        return Narrow(Local(i), -kInfinity, model_.variables[i].upper);
    }
  }

  Submodel Finish() && {
    // Shorter numbers count as computed only in the company of a long one.
    constexpr double kLongNumber = 1.0 / 3;
    result_.model.objectives = {
        {.constant = whole_.has_computed_numbers_ ? kLongNumber : 0}};
    for (int j = 0; j < result_.variables.size(); ++j) {
      const int original = result_.variables[j];
      const Variable& variable = result_.model.variables[j];
      if (original != kHelper && whole_.is_semicontinuous_[original] &&
          (variable.lower > 0 || variable.upper < 0)) {
        constructs().semicontinuous.push_back(j);
      }
    }
    return std::move(result_);
  }

 private:
  Constructs& constructs() { return result_.model.constructs; }

  int AddVariable(int original) {
    result_.variables.push_back(original);
    result_.model.variables.push_back({.lower = -kInfinity});
    return result_.variables.size() - 1;
  }

  int Local(int original) {
    const auto [entry, is_new] = locals_.try_emplace(original);
    if (is_new) entry->second = AddVariable(original);
    return entry->second;
  }

  void Narrow(int local, double lower, double upper) {
    Variable& variable = result_.model.variables[local];
    variable.lower = std::max(variable.lower, lower);
    variable.upper = std::min(variable.upper, upper);
  }

  int LocalBinary(int original) {
    const int local = Local(original);
    result_.model.variables[local].is_integer = true;
    Narrow(local, 0, 1);
    return local;
  }

  Constraint Localized(const Constraint& row) {
    Constraint local;
    if (IsBound(row.lower)) local.lower = row.lower;
    if (IsBound(row.upper)) local.upper = row.upper;
    local.terms.reserve(row.terms.size());
    for (const auto& [j, coefficient] : row.terms) {
      if (coefficient != 0) local.terms.push_back({Local(j), coefficient});
    }
    return local;
  }

  void AddRow(Part part, Constraint row) {
    result_.rows.push_back(part);
    result_.model.constraints.push_back(std::move(row));
  }

  void AddObjectiveBound(int k) {
    Constraint row =
        Localized(whole_.objective_rows_[k].value_or(Constraint()));
    for (const PiecewiseTerm& term : model_.constructs.piecewise_terms) {
      if (term.objective != k) continue;
      const int value = AddVariable(kHelper);
      row.terms.push_back({value, 1});
      constructs().functions.push_back({.function = Function::kPiecewiseLinear,
                                        .result = value,
                                        .operands = {Local(term.variable)},
                                        .breakpoints = term.breakpoints});
    }
    AddRow({Part::kObjectiveBound, k}, std::move(row));
  }

  void AddIndicator(const Indicator& indicator) {
    constructs().indicators.push_back({LocalBinary(indicator.variable),
                                       indicator.value,
                                       Localized(indicator.constraint)});
  }

  void AddSet(SpecialOrderedSet set) {
    for (Term& member : set.members) member.variable = Local(member.variable);
    constructs().sets.push_back(std::move(set));
  }

  void AddFunction(FunctionConstraint function) {
    const bool is_logical = function.function == Function::kAnd ||
                            function.function == Function::kOr;
    const auto localize = [&](int& j) {
      j = is_logical ? LocalBinary(j) : Local(j);
    };
    localize(function.result);
    std::ranges::for_each(function.operands, localize);
    constructs().functions.push_back(std::move(function));
  }

  const PartedModel& whole_;
  const Model& model_;
  Submodel result_;
  absl::flat_hash_map<int, int> locals_;
};

PartedModel::PartedModel(const Model& model,
                         const std::vector<ObjectiveBound>& objective_bounds,
                         NumberReading numbers)
    : model_(model),
      objective_bounds_(objective_bounds),
      has_computed_numbers_(numbers == NumberReading::kComputed &&
                            !RoundingErrors(model).are_none()),
      objective_rows_(objective_bounds.size()),
      is_semicontinuous_(model.variables.size()) {
  for (const int j : model.constructs.semicontinuous) {
    is_semicontinuous_[j] = true;
  }
  for (int k = 0; k < objective_bounds.size(); ++k) {
    ObjectiveBound bound = objective_bounds[k];
    if (numbers == NumberReading::kComputed) {
      // The row's side is their difference, whose digits hide both errors.
      const double error = ErrorOf(model.objectives[k].constant);
      bound.lower -= error + ErrorOf(bound.lower);
      bound.upper += error + ErrorOf(bound.upper);
    }
    std::vector<ObjectiveBound> alone(objective_bounds.size());
    alone[k] = bound;
    for (Constraint& row : ObjectiveBoundRows(model, alone)) {
      objective_rows_[k] = std::move(row);
    }
  }
}

Parts PartedModel::Constraints() const {
  Parts parts;
  for (int k = 0; k < objective_rows_.size(); ++k) {
    if (objective_rows_[k]) parts.push_back({Part::kObjectiveBound, k});
  }
  const auto add = [&](Part::Kind kind, const auto& list) {
    for (int i = 0; i < list.size(); ++i) parts.push_back({kind, i});
  };
  add(Part::kRow, model_.constraints);
  add(Part::kIndicator, model_.constructs.indicators);
  add(Part::kSet, model_.constructs.sets);
  add(Part::kFunction, model_.constructs.functions);
  return parts;
}

Parts PartedModel::PartsOfVariable(int variable) const {
  const Variable& own = model_.variables[variable];
  Parts parts;
  if (own.is_integer) parts.push_back({Part::kInteger, variable});
  if (IsBound(own.lower)) parts.push_back({Part::kLower, variable});
  if (IsBound(own.upper)) parts.push_back({Part::kUpper, variable});
  return parts;
}

Parts PartedModel::WithVariables(Parts parts) const {
  std::erase_if(parts, [](Part part) { return !part.is_constraint(); });
  const Submodel submodel = Extract(parts);
  for (const int j : submodel.variables) {
    if (j == kHelper) continue;
    for (const Part part : PartsOfVariable(j)) parts.push_back(part);
  }
  Normalize(parts);
  return parts;
}

Submodel PartedModel::Extract(const Parts& parts, double margin) const {
  Extractor extractor(*this);
  for (const Part part : parts) extractor.Add(part);
  Submodel submodel = std::move(extractor).Finish();
  if (margin > 0) {
    for (Constraint& row : submodel.model.constraints) GiveWay(margin, row);
  }
  return submodel;
}

Conflict PartedModel::Describe(const Parts& parts) const {
  Conflict conflict;
  const Constructs& constructs = model_.constructs;
  std::vector<std::string>& names = conflict.constraints;
  Parts bounds;
  for (const auto [kind, i] : parts) {
    switch (kind) {
      case Part::kObjectiveBound: {
        const bool is_upper = model_.objectives[i].sense == Sense::kMinimize;
        const auto [lower, upper] = objective_bounds_[i];
        conflict.objective_bounds.push_back(
            {ObjectiveName(model_, i), is_upper, is_upper ? upper : lower});
        break;
      }
      case Part::kRow:
        names.push_back(
            NameOr(model_.constraints[i].name, absl::StrCat("c", i + 1)));
        break;
      case Part::kIndicator:
        names.push_back(NameOr(constructs.indicators[i].constraint.name,
                               DescribeIndicator(model_, i)));
        break;
      case Part::kSet:
        names.push_back(
            NameOr(constructs.sets[i].name, DescribeSet(model_, i)));
        break;
      case Part::kFunction:
        names.push_back(
            NameOr(constructs.functions[i].name, DescribeFunction(model_, i)));
        break;
      case Part::kInteger:
        conflict.integers.push_back(VariableName(model_, i));
        break;
      case Part::kLower:
      case Part::kUpper:
        bounds.push_back({kind, i});
    }
  }
  std::ranges::sort(bounds, {},
                    [](Part part) { return std::pair(part.index, part.kind); });
  for (const auto [kind, j] : bounds) {
    const Variable& variable = model_.variables[j];
    const bool is_upper = kind == Part::kUpper;
    conflict.variable_bounds.push_back(
        {VariableName(model_, j), is_upper,
         is_upper ? variable.upper : variable.lower});
  }
  return conflict;
}

}  // namespace pareto
