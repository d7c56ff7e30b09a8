#include "pareto/io/formats/math_opt_format_reader.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "pareto/io/formats/json_node.h"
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

class MathOptFormatReader {
 public:
  MathOptFormatReader(Source& source, const ReadOptions& options)
      : source_(source), builder_(source, options) {}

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
    PARETO_ASSIGN_OR_RETURN(std::vector<Output> outputs,
                            ReadFunction(constraint["function"]));
    const Node set = constraint["set"];
    const absl::string_view name = constraint["name"].Text().value_or("");
    for (int k = 0; k < outputs.size(); ++k) {
      PARETO_ASSIGN_OR_RETURN(const Interval interval,
                              ReadSet(set, k, outputs.size()));
      if (absl::Status status =
              source_.CheckBounds(interval.lower, interval.upper, {});
          !status.ok()) {
        return set.Error("is empty: ", status.message());
      }
      if (outputs[k].is_variable) {
        Restrict(outputs[k].terms[0].variable, interval);
        continue;
      }
      if (interval.is_integer) return set.Error("needs a single variable");
      Constraint row = {std::string(outputs.size() == 1 ? name : ""),
                        std::move(outputs[k].terms), interval.lower,
                        interval.upper};
      PARETO_RETURN_IF_ERROR(
          source_.MoveConstant(outputs[k].constant, row, {}));
      PARETO_RETURN_IF_ERROR(builder_.AddConstraint(std::move(row), {}));
    }
    return absl::OkStatus();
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
  TermCollector collector_;
};

}  // namespace

absl::StatusOr<Model> ReadMathOptFormat(Source& source,
                                        const ReadOptions& options) {
  PARETO_ASSIGN_OR_RETURN(const Json root,
                          ParseJson(source, options.max_nesting));
  return MathOptFormatReader(source, options).Read(Node(root));
}

}  // namespace pareto::io
