#include "pareto/model/constructs.h"

#include "absl/strings/str_cat.h"

namespace pareto {
namespace {

std::string Describe(absl::string_view kind, const std::string& name,
                     int index) {
  return absl::StrCat(kind, " ", name.empty() ? absl::StrCat(index + 1) : name);
}

const char* KindOf(Function function) {
  switch (function) {
    case Function::kMin:
      return "MIN constraint";
    case Function::kMax:
      return "MAX constraint";
    case Function::kAbs:
      return "ABS constraint";
    case Function::kAnd:
      return "AND constraint";
    case Function::kOr:
      return "OR constraint";
    case Function::kPiecewiseLinear:
      break;
  }
  return "piecewise-linear constraint";
}

}  // namespace

bool IsBinary(const Variable& variable) {
  return variable.is_integer && variable.lower > -1 && variable.upper < 2;
}

std::string DescribeSemicontinuous(const Model& model, int index) {
  const int j = model.constructs.semicontinuous[index];
  return absl::StrCat(
      model.variables[j].is_integer ? "semi-integer" : "semi-continuous",
      " variable ", VariableName(model, j));
}

std::string DescribeIndicator(const Model& model, int index) {
  return Describe("indicator",
                  model.constructs.indicators[index].constraint.name, index);
}

std::string DescribeSet(const Model& model, int index) {
  const SpecialOrderedSet& set = model.constructs.sets[index];
  return Describe(set.type == 1 ? "SOS1 set" : "SOS2 set", set.name, index);
}

std::string DescribeFunction(const Model& model, int index) {
  const FunctionConstraint& function = model.constructs.functions[index];
  return Describe(KindOf(function.function), function.name, index);
}

std::string DescribePiecewiseTerm(const Model& model, int index) {
  const PiecewiseTerm& term = model.constructs.piecewise_terms[index];
  return absl::StrCat("the piecewise-linear term of ",
                      VariableName(model, term.variable), " in objective ",
                      ObjectiveName(model, term.objective));
}

}  // namespace pareto
