#include "pareto/io/formats/math_opt_format_reader.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "pareto/io/construct_builder.h"
#include "pareto/io/formats/json_node.h"
#include "pareto/io/formats/math_opt_format_graph.h"
#include "pareto/io/model_builder.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// One component of a function.
struct Output {
  std::vector<Term> terms;
  double constant = 0;
  bool is_variable = false;  // Written as such, so a set on it is a bound.
};

struct Interval {
  double lower = -kInfinity;
  double upper = kInfinity;
  bool is_integer = false;
};

absl::StatusOr<Interval> ReadBox(const Node& set, int index, int outputs) {
  Interval box;
  for (const auto& [key, side] :
       {std::pair("lower", &box.lower), std::pair("upper", &box.upper)}) {
    const Node sides = set[key];
    if (sides.Size().value_or(-1) != outputs) {
      return sides.Expected("an array as long as the function");
    }
    PARETO_ASSIGN_OR_RETURN(*side, sides.Item(index).Bound());
  }
  return box;
}

// What `set` asks of the output with that `index`.
absl::StatusOr<Interval> ReadSet(const Node& set, int index, int outputs) {
  PARETO_ASSIGN_OR_RETURN(const absl::string_view type, set["type"].Text());
  if (type == "Reals") return Interval();
  if (type == "Nonnegatives") return Interval{.lower = 0};
  if (type == "Nonpositives") return Interval{.upper = 0};
  if (type == "Zeros") return Interval{0, 0};
  if (type == "HyperRectangle") return ReadBox(set, index, outputs);
  Interval interval;
  if (type == "Integer") {
    interval.is_integer = true;
  } else if (type == "ZeroOne") {
    interval = {0, 1, true};
  } else if (type == "EqualTo" || type == "Parameter") {
    PARETO_ASSIGN_OR_RETURN(interval.lower, set["value"].Bound());
    interval.upper = interval.lower;
  } else if (type != "GreaterThan" && type != "LessThan" &&
             type != "Interval") {
    return set["type"].Error("is ", Quote(type), ", which is not supported");
  }
  if (type == "GreaterThan" || type == "Interval") {
    PARETO_ASSIGN_OR_RETURN(interval.lower, set["lower"].Bound());
  }
  if (type == "LessThan" || type == "Interval") {
    PARETO_ASSIGN_OR_RETURN(interval.upper, set["upper"].Bound());
  }
  if (outputs != 1) return set.Error("is scalar, but the function is a vector");
  return interval;
}

bool IsOneVariable(const Output& output) {
  return output.terms.size() == 1 && output.terms[0].coefficient == 1 &&
         output.constant == 0;
}

class MathOptFormatReader {
 public:
  MathOptFormatReader(Source& source, const ReadOptions& options)
      : source_(source),
        builder_(source, options),
        constructs_(source, builder_) {}

  absl::StatusOr<Model> Read(const Node& root) {
    const Node version = root["version"];
    const double major = version["major"].Bound().value_or(-1);
    if (major != 0 && major != 1) {
      return version["major"].Expected("0 or 1 in a MathOptFormat file");
    }
    builder_.model().name =
        static_cast<std::string>(root["name"].Text().value_or(""));
    PARETO_RETURN_IF_ERROR(ReadVariables(root["variables"]));
    PARETO_RETURN_IF_ERROR(ReadObjectives(root["objective"]));
    const Node constraints = root["constraints"];
    PARETO_ASSIGN_OR_RETURN(const int count, constraints.Size());
    for (int i = 0; i < count; ++i) {
      PARETO_RETURN_IF_ERROR(ReadConstraint(constraints.Item(i)));
    }
    ResolveSemicontinuous();
    PARETO_RETURN_IF_ERROR(constructs_.Finish());
    return std::move(builder_.model());
  }

 private:
  absl::Status ReadVariables(const Node& variables) {
    PARETO_ASSIGN_OR_RETURN(const int count, variables.Size());
    for (int j = 0; j < count; ++j) {
      const Node variable = variables.Item(j);
      PARETO_ASSIGN_OR_RETURN(const absl::string_view name,
                              variable["name"].Text());
      if (name.empty() || builder_.FindVariable(name) != kNotFound) {
        return variable["name"].Error("is ", Quote(name),
                                      "; it must be unique and not empty");
      }
      PARETO_RETURN_IF_ERROR(builder_.AddVariable(name).status());
      builder_.model().variables[j].lower = -kInfinity;
    }
    return absl::OkStatus();
  }

  absl::Status ReadObjectives(const Node& objective) {
    PARETO_ASSIGN_OR_RETURN(const absl::string_view sense,
                            objective["sense"].Text());
    if (sense == "feasibility") return builder_.AddObjective({}, {});
    if (sense != "min" && sense != "max") {
      return objective["sense"].Expected(R"("min", "max" or "feasibility")");
    }
    PARETO_ASSIGN_OR_RETURN(std::vector<Output> outputs,
                            ReadFunction(objective["function"]));
    if (outputs.empty()) return objective["function"].Error("has no outputs");
    for (Output& output : outputs) {
      PARETO_RETURN_IF_ERROR(builder_.AddObjective(
          {.sense = sense == "min" ? Sense::kMinimize : Sense::kMaximize,
           .terms = std::move(output.terms),
           .constant = output.constant},
          {}));
    }
    return absl::OkStatus();
  }

  absl::Status ReadConstraint(const Node& constraint) {
    const Node function = constraint["function"];
    const Node set = constraint["set"];
    const std::string name(constraint["name"].Text().value_or(""));
    if (function["type"].Text().value_or("") == "ScalarNonlinearFunction") {
      return ReadFunctionConstraint(name, function, set);
    }
    PARETO_ASSIGN_OR_RETURN(std::vector<Output> outputs,
                            ReadFunction(function));
    const absl::string_view type = set["type"].Text().value_or("");
    if (type == "Indicator") return ReadIndicator(name, outputs, set);
    if (type == "SOS1" || type == "SOS2") {
      return ReadOrderedSet({name, type == "SOS1" ? 1 : 2}, outputs, set);
    }
    if (type == "Semicontinuous" || type == "Semiinteger") {
      return ReadSemicontinuous(type == "Semiinteger", outputs, set);
    }
    for (int k = 0; k < outputs.size(); ++k) {
      PARETO_ASSIGN_OR_RETURN(const Interval interval,
                              ReadSet(set, k, outputs.size()));
      PARETO_RETURN_IF_ERROR(CheckInterval(interval, set));
      if (outputs[k].is_variable) {
        Restrict(outputs[k].terms[0].variable, interval);
        continue;
      }
      PARETO_ASSIGN_OR_RETURN(
          Constraint row,
          MakeRow(outputs.size() == 1 ? name : "", outputs[k], interval, set));
      PARETO_RETURN_IF_ERROR(builder_.AddConstraint(std::move(row), {}));
    }
    return absl::OkStatus();
  }

  absl::Status CheckInterval(const Interval& interval, const Node& set) const {
    const absl::Status status =
        source_.CheckBounds(interval.lower, interval.upper, {});
    return status.ok() ? status : set.Error("is empty: ", status.message());
  }

  absl::StatusOr<Constraint> MakeRow(const std::string& name, Output& output,
                                     const Interval& interval,
                                     const Node& set) {
    if (interval.is_integer) return set.Error("needs a single variable");
    Constraint row = {name, std::move(output.terms), interval.lower,
                      interval.upper};
    PARETO_RETURN_IF_ERROR(source_.MoveConstant(output.constant, row, {}));
    return row;
  }

  // A construct's error has no line here, so it gets the field instead.
  static absl::Status At(const Node& node, const absl::Status& status) {
    return absl::IsInvalidArgument(status)
               ? node.Error("is malformed: ", status.message())
               : status;
  }

  absl::Status ReadIndicator(const std::string& name,
                             std::vector<Output>& outputs, const Node& set) {
    if (outputs.size() != 2 || !IsOneVariable(outputs[0])) {
      return set.Error("needs a variable and one further output");
    }
    const absl::string_view value = set["activate_on"].Text().value_or("");
    if (value != "one" && value != "zero")
      return set["activate_on"].Expected(R"("one" or "zero")");
    const Node inner = set["set"];
    PARETO_ASSIGN_OR_RETURN(const Interval interval, ReadSet(inner, 0, 1));
    PARETO_RETURN_IF_ERROR(CheckInterval(interval, inner));
    PARETO_ASSIGN_OR_RETURN(Constraint row,
                            MakeRow(name, outputs[1], interval, inner));
    return constructs_.AddIndicator(
        {outputs[0].terms[0].variable, value == "one", std::move(row)},
        ConstructBuilder::Implication::kForward, {});
  }

  absl::Status ReadOrderedSet(SpecialOrderedSet ordered,
                              const std::vector<Output>& outputs,
                              const Node& set) {
    const Node weights = set["weights"];
    if (weights.Size().value_or(-1) != outputs.size()) {
      return weights.Expected("an array as long as the function");
    }
    for (int k = 0; k < outputs.size(); ++k) {
      if (!IsOneVariable(outputs[k]))
        return set.Error("needs single variables");
      PARETO_ASSIGN_OR_RETURN(const double weight,
                              weights.Item(k).Coefficient());
      ordered.members.push_back({outputs[k].terms[0].variable, weight});
    }
    return At(set, constructs_.AddSet(std::move(ordered), {}));
  }

  absl::Status ReadSemicontinuous(bool is_integer,
                                  const std::vector<Output>& outputs,
                                  const Node& set) {
    if (outputs.size() != 1 || !IsOneVariable(outputs[0])) {
      return set.Error("needs a single variable");
    }
    Interval interval = {.is_integer = is_integer};
    PARETO_ASSIGN_OR_RETURN(interval.lower, set["lower"].Bound());
    PARETO_ASSIGN_OR_RETURN(interval.upper, set["upper"].Bound());
    semicontinuous_.emplace(outputs[0].terms[0].variable, interval);
    return CheckInterval(interval, set);
  }

  // The variable's other bounds hold for 0 as well, and may rule it out.
  void ResolveSemicontinuous() {
    for (const auto& [index, interval] : semicontinuous_) {
      const Variable& variable = builder_.model().variables[index];
      if (variable.lower <= 0 && variable.upper >= 0)
        constructs_.AddSemicontinuous(index);
    }
    for (const auto& [index, interval] : semicontinuous_)
      Restrict(index, interval);
  }

  // JuMP writes "y == max(a, b)" as "(y - max(a, b)) - 0" in EqualTo(0).
  absl::Status ReadFunctionConstraint(const std::string& name,
                                      const Node& function, const Node& set) {
    absl::Status refusal = function["type"].Error(
        "is \"ScalarNonlinearFunction\", which is supported only for an "
        "equation "
        "of a variable and the min, max or abs of variables");
    const absl::StatusOr<Interval> interval = ReadSet(set, 0, 1);
    if (!interval.ok() || interval->lower != 0 || interval->upper != 0)
      return refusal;
    const ExpressionGraph graph(function.json());
    std::vector<const Json*> sides = graph.Arguments(graph.Root(), "-");
    if (sides.size() == 2 && ExpressionGraph::NumberOf(sides[1]) == 0) {
      sides = graph.Arguments(sides[0], "-");
    }
    if (sides.size() != 2) return refusal;
    if (FindVariable(sides[0]) == kNotFound) std::swap(sides[0], sides[1]);
    FunctionConstraint result = {.name = name,
                                 .result = FindVariable(sides[0])};
    for (const auto& [word, kind] :
         {std::pair("min", Function::kMin), std::pair("max", Function::kMax),
          std::pair("abs", Function::kAbs)}) {
      for (const Json* operand : graph.Arguments(sides[1], word)) {
        result.function = kind;
        const std::optional<double> number = ExpressionGraph::NumberOf(operand);
        if (number && kind != Function::kAbs && !result.constant) {
          result.constant = number;
        } else {
          result.operands.push_back(FindVariable(operand));
        }
      }
    }
    if (result.result == kNotFound || result.operands.empty() ||
        std::ranges::count(result.operands, kNotFound) > 0)
      return refusal;
    return At(function, constructs_.AddFunction(std::move(result), {}));
  }

  int FindVariable(const Json* leaf) const {
    return builder_.FindVariable(ExpressionGraph::NameOf(leaf));
  }

  void Restrict(int index, const Interval& interval) {
    Variable& variable = builder_.model().variables[index];
    variable.lower = std::max(variable.lower, interval.lower);
    variable.upper = std::min(variable.upper, interval.upper);
    variable.is_integer |= interval.is_integer;
  }

  absl::StatusOr<std::vector<Output>> ReadFunction(const Node& function) {
    PARETO_ASSIGN_OR_RETURN(const absl::string_view type,
                            function["type"].Text());
    if (type == "ScalarAffineFunction" || type == "VectorAffineFunction") {
      return ReadAffine(function, type == "VectorAffineFunction");
    }
    std::vector<Output> outputs;
    const auto add_variable = [&](const Node& name) -> absl::Status {
      PARETO_ASSIGN_OR_RETURN(const int variable, FindVariable(name));
      outputs.push_back({.terms = {{variable, 1}}, .is_variable = true});
      return absl::OkStatus();
    };
    if (type == "Variable" || type == "SingleVariable") {
      PARETO_RETURN_IF_ERROR(
          add_variable(function[type == "Variable" ? "name" : "variable"]));
    } else if (type == "VectorOfVariables") {
      const Node names = function["variables"];
      PARETO_ASSIGN_OR_RETURN(const int count, names.Size());
      for (int k = 0; k < count; ++k) {
        PARETO_RETURN_IF_ERROR(add_variable(names.Item(k)));
      }
    } else {
      return function["type"].Error(
          "is ", Quote(type),
          ", which is not one of the linear function types");
    }
    return outputs;
  }

  absl::StatusOr<std::vector<Output>> ReadAffine(const Node& function,
                                                 bool is_vector) {
    const Node constants = function[is_vector ? "constants" : "constant"];
    PARETO_ASSIGN_OR_RETURN(const int size, is_vector ? constants.Size() : 1);
    std::vector<Output> outputs(size);
    const Node terms = function["terms"];
    PARETO_ASSIGN_OR_RETURN(const int count, terms.Size());
    for (int t = 0; t < count; ++t) {
      PARETO_RETURN_IF_ERROR(is_vector ? ReadVectorTerm(terms.Item(t), outputs)
                                       : ReadTerm(terms.Item(t), outputs[0]));
    }
    for (int k = 0; k < size; ++k) {
      Output& output = outputs[k];
      PARETO_ASSIGN_OR_RETURN(
          output.constant,
          (is_vector ? constants.Item(k) : constants).Coefficient());
      for (const Term& term : output.terms) {
        collector_.Add(term.variable, term.coefficient);
      }
      PARETO_ASSIGN_OR_RETURN(output.terms, collector_.Take(source_, {}));
    }
    return outputs;
  }

  absl::Status ReadVectorTerm(const Node& term, std::vector<Output>& outputs) {
    const double index = term["output_index"].Bound().value_or(0);
    if (index < 1 || index > outputs.size() || index != std::trunc(index)) {
      return term["output_index"].Expected(
          absl::StrCat("a whole number from 1 to ", outputs.size()));
    }
    return ReadTerm(term["scalar_term"], outputs[static_cast<int>(index) - 1]);
  }

  absl::Status ReadTerm(const Node& term, Output& output) {
    PARETO_ASSIGN_OR_RETURN(const int variable, FindVariable(term["variable"]));
    PARETO_ASSIGN_OR_RETURN(const double coefficient,
                            term["coefficient"].Coefficient());
    output.terms.push_back({variable, coefficient});
    return builder_.CountNonzero({});
  }

  absl::StatusOr<int> FindVariable(const Node& node) const {
    PARETO_ASSIGN_OR_RETURN(const absl::string_view name, node.Text());
    const int index = builder_.FindVariable(name);
    if (index != kNotFound) return index;
    return node.Error("is ", Quote(name), ", which is not among the variables");
  }

  Source& source_;
  ModelBuilder builder_;
  ConstructBuilder constructs_;
  TermCollector collector_;
  std::multimap<int, Interval> semicontinuous_;  // By variable.
};

}  // namespace

absl::StatusOr<Model> ReadMathOptFormat(Source& source,
                                        const ReadOptions& options) {
  PARETO_ASSIGN_OR_RETURN(const Json root,
                          ParseJson(source, options.max_nesting));
  return MathOptFormatReader(source, options).Read(Node(root));
}

}  // namespace pareto::io
