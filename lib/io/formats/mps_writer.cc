#include "pareto/io/formats/mps_writer.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "pareto/io/construct_builder.h"
#include "pareto/io/formats/write_plan.h"
#include "pareto/io/text/text.h"
#include "pareto/model/rational.h"

namespace pareto::io {
namespace {

bool IsMpsName(absl::string_view name) {
  return name[0] != '*' && name[0] != '$' &&
         !absl::EqualsIgnoreCase(name, "'MARKER'");
}

Rational Width(double lower, double upper) {
  return DecimalValue(upper) - DecimalValue(lower);
}

// A range is written as its width, so that must be a double's decimal too.
bool HasExactWidth(double lower, double upper) {
  const Rational width = Width(lower, upper);
  const double rounded = NearestDouble(width);
  return rounded < kHugeValue && DecimalValue(rounded) == width;
}

// In the lines of sets and functions, nothing else tells a number from a name.
bool IsMpsNameAndNoNumber(absl::string_view name) {
  double value = 0;
  return IsMpsName(name) && !absl::SimpleAtod(name, &value);
}

FormatRules MpsRules(const Constructs& constructs) {
  const bool has_lists =
      !constructs.sets.empty() || !constructs.functions.empty();
  return {has_lists ? IsMpsNameAndNoNumber : IsMpsName, HasExactWidth};
}

// A free row is a G row without a limit: as an N row it would be an objective.
const char* RowType(const WritePlan::Row& row) {
  if (row.lower == row.upper) return "E";
  return std::isinf(row.lower) && std::isfinite(row.upper) ? "L" : "G";
}

class MpsWriter {
 public:
  MpsWriter(const Model& model, FileFormat format)
      : plan_(PlanWriting(model, MpsRules(model.constructs))),
        marks_objectives_(
            plan_.has_preferences ||
            (format == FileFormat::kMps && plan_.objectives.size() > 1)) {
    const bool is_plain =
        IsPlainWord(absl::StrReplaceAll(model.name, {{" ", "_"}}));
    text_ = absl::StrCat("NAME          ",
                         is_plain && !model.name.empty() ? model.name : "model",
                         "\n");
  }

  WrittenModel Write() {
    if (plan_.sense == Sense::kMaximize) text_ += "OBJSENSE\n    MAX\n";
    WriteRows();
    WriteColumns();
    WriteSides();
    for (int j = 0; j < plan_.variables.size(); ++j)
      WriteBounds(plan_.variables[j], plan_.is_semicontinuous[j]);
    for (const SpecialOrderedSet& set : plan_.sets) WriteSet(set);
    for (const WritePlan::Row& row : plan_.rows) {
      if (row.indicator == nullptr) continue;
      Enter("INDICATORS");
      WriteLine("IF", row.name, NameOf(row.indicator->variable),
                row.indicator->value ? "1" : "0");
    }
    for (const FunctionConstraint& function : plan_.functions)
      WriteFunction(function);
    text_ += "ENDATA\n";
    if (has_semiinteger_) {
      plan_.warnings.emplace_back(
          "semi-integer variables were written as Gurobi and CPLEX do it, "
          "which HiGHS takes for semi-continuous ones; it reads them right in "
          "LP");
    }
    return {std::move(text_), std::move(plan_.warnings)};
  }

 private:
  const std::string& NameOf(int variable) const {
    return plan_.variables[variable].name;
  }

  void Enter(absl::string_view section) {
    if (std::exchange(section_, section) != section) {
      absl::StrAppend(&text_, section, "\n");
    }
  }

  // Short fields land in the columns of fixed MPS.
  void WriteLine(absl::string_view type, absl::string_view first,
                 absl::string_view second = "", absl::string_view value = "") {
    absl::StrAppendFormat(&text_, " %-2s %-8s  %-8s  %s", type, first, second,
                          value);
    absl::StripTrailingAsciiWhitespace(&text_);
    text_ += '\n';
  }

  void WriteRows() {
    Enter("ROWS");
    for (const WritePlan::Goal& goal : plan_.objectives) {
      const Objective* const objective = goal.objective;
      const std::string marks =
          absl::StrCat(objective->priority, " ", FormatNumber(goal.weight), " ",
                       FormatNumber(objective->absolute_tolerance), " ",
                       FormatNumber(objective->relative_tolerance));
      WriteLine("N", goal.name, marks_objectives_ ? marks : "");
    }
    for (const WritePlan::Row& row : plan_.rows) {
      WriteLine(RowType(row), row.name);
    }
  }

  void WriteColumns() {
    std::vector<std::vector<std::pair<const std::string*, double>>> columns(
        plan_.variables.size());
    const auto add = [&](const std::string& row,
                         const std::vector<Term>& terms) {
      for (const Term& term : terms) {
        columns[term.variable].emplace_back(&row, term.coefficient);
      }
    };
    for (const WritePlan::Goal& goal : plan_.objectives) {
      add(goal.name, goal.terms);
    }
    for (const WritePlan::Row& row : plan_.rows) add(row.name, *row.terms);

    Enter("COLUMNS");
    for (int j = 0; j < columns.size(); ++j) {
      MarkIntegers(plan_.variables[j].is_integer);
      // A column exists only through its entries.
      if (columns[j].empty()) add(plan_.objectives[0].name, {{j, 0}});
      for (const auto& [row, value] : columns[j]) {
        WriteLine("", plan_.variables[j].name, *row, FormatNumber(value));
      }
    }
    MarkIntegers(false);
  }

  void MarkIntegers(bool are_integers) {
    if (std::exchange(in_integers_, are_integers) == are_integers) return;
    absl::StrAppend(&text_, "    MARKER    'MARKER'                 ",
                    are_integers ? "'INTORG'\n" : "'INTEND'\n");
  }

  void WriteSides() {
    Enter("RHS");
    for (const WritePlan::Goal& goal : plan_.objectives) {
      if (goal.constant == 0) continue;
      WriteLine("", "RHS", goal.name, FormatNumber(-goal.constant));
    }
    for (const WritePlan::Row& row : plan_.rows) {
      const double side = *RowType(row) == 'L' ? row.upper : row.lower;
      if (side != 0) WriteLine("", "RHS", row.name, FormatNumber(side));
    }
    for (const WritePlan::Row& row : plan_.rows) {
      if (*RowType(row) != 'G' || std::isinf(row.upper)) continue;
      Enter("RANGES");
      WriteLine("", "RANGE", row.name,
                FormatNumber(NearestDouble(Width(row.lower, row.upper))));
    }
  }

  // Gives both bounds or neither, since programs differ in their defaults.
  void WriteBounds(const Variable& variable, bool is_semicontinuous) {
    const auto& [name, lower, upper, is_integer] = variable;
    if (lower == 0 && std::isinf(upper) && !is_integer && !is_semicontinuous)
      return;
    Enter("BOUNDS");
    if (is_semicontinuous) {
      has_semiinteger_ |= is_integer;
      WriteBound(name, lower, "LO", "MI");
      WriteLine("SC", "BOUND", name, FormatNumber(upper));
    } else if (lower == upper) {
      WriteLine("FX", "BOUND", name, FormatNumber(lower));
    } else if (std::isinf(lower) && std::isinf(upper)) {
      WriteLine("FR", "BOUND", name);
    } else {
      WriteBound(name, lower, "LO", "MI");
      WriteBound(name, upper, "UP", "PL");
    }
  }

  void WriteBound(absl::string_view name, double value, const char* finite_type,
                  const char* infinite_type) {
    if (std::isinf(value)) {
      WriteLine(infinite_type, "BOUND", name);
    } else {
      WriteLine(finite_type, "BOUND", name, FormatNumber(value));
    }
  }

  void WriteSet(const SpecialOrderedSet& set) {
    Enter("SOS");
    WriteLine(absl::StrCat("S", set.type), set.name);
    for (const auto& [variable, weight] : set.members) {
      WriteLine("", NameOf(variable), FormatNumber(weight));
    }
  }

  void WriteFunction(const FunctionConstraint& function) {
    Enter("GENCONS");
    WriteLine(FunctionWord(function.function), function.name);
    if (function.function == Function::kPiecewiseLinear) {
      WriteLine("", NameOf(function.operands[0]), NameOf(function.result));
      for (const auto& [x, y] : function.breakpoints)
        WriteLine("", FormatNumber(x), FormatNumber(y));
      return;
    }
    WriteLine("", NameOf(function.result));
    for (const int operand : function.operands) WriteLine("", NameOf(operand));
    if (function.constant) WriteLine("", FormatNumber(*function.constant));
  }

  WritePlan plan_;
  const bool marks_objectives_;
  std::string text_;
  absl::string_view section_;
  bool in_integers_ = false;
  bool has_semiinteger_ = false;
};

}  // namespace

WrittenModel WriteMps(const Model& model, FileFormat format) {
  return MpsWriter(model, format).Write();
}

}  // namespace pareto::io
