#include "pareto/io/formats/lp_writer.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/io/construct_builder.h"
#include "pareto/io/formats/lp_lexer.h"
#include "pareto/io/formats/write_plan.h"
#include "pareto/io/text/source.h"
#include "pareto/io/text/text.h"

namespace pareto::io {
namespace {

constexpr int kLineWidth = 80;

// Gurobi, CPLEX and HiGHS all take such a name for what it is.
bool IsLpName(absl::string_view name) {
  // CPLEX takes "e" and "e1" for parts of numbers.
  const bool is_exponent = absl::ascii_tolower(name[0]) == 'e' &&
                           (name.size() == 1 || IsDigit(name[1]));
  return IsPlainLpName(name) &&
         name.find_first_of("+-*/^<>=:|[]\\") == name.npos && !is_exponent &&
         !LpLexer(name).Keyword() && !IsInfinityWord(name) &&
         !absl::EqualsIgnoreCase(name, "nan") &&
         !absl::EqualsIgnoreCase(name, "free") &&
         !absl::StartsWith(name, "__pwl(") && name.back() != ',' &&
         name.back() != ';';
}

// Programs disagree on how to write a range, but all read two rows. Gurobi
// takes a bare number in an objective for a name.
constexpr FormatRules kLpRules = {
    .allows_name = IsLpName,
    .allows_range = [](double, double) { return false; },
    .needs_constant_variable = true};

bool IsBinary(const Variable& variable) {
  return variable.is_integer && variable.lower == 0 && variable.upper == 1;
}

class LpWriter {
 public:
  explicit LpWriter(const Model& model) : plan_(PlanWriting(model, kLpRules)) {}

  WrittenModel Write() {
    WriteObjectives();
    StartLine("Subject To");
    for (const WritePlan::Row& row : plan_.rows) WriteRow(row);
    for (const Variable& variable : plan_.variables) WriteBounds(variable);
    for (const bool binary : {false, true}) {
      for (const Variable& variable : plan_.variables) {
        if (!variable.is_integer || IsBinary(variable) != binary) continue;
        // One a line, since two names side by side could spell a keyword.
        WriteItem(binary ? "Binary" : "General", variable.name);
      }
    }
    for (int j = 0; j < plan_.variables.size(); ++j) {
      if (plan_.is_semicontinuous[j]) WriteItem("Semi-continuous", NameOf(j));
    }
    for (const SpecialOrderedSet& set : plan_.sets) WriteSet(set);
    for (const FunctionConstraint& function : plan_.functions)
      WriteFunction(function);
    StartLine("End\n");
    return {std::move(text_), std::move(plan_.warnings)};
  }

 private:
  const std::string& NameOf(int variable) const {
    return plan_.variables[variable].name;
  }

  void StartLine(absl::string_view start) {
    if (!text_.empty()) text_ += '\n';
    line_start_ = text_.size();
    absl::StrAppend(&text_, start);
  }

  void WriteItem(absl::string_view section, absl::string_view item) {
    if (std::exchange(section_, section) != section) StartLine(section);
    StartLine(absl::StrCat(" ", item));
  }

  void WritePiece(absl::string_view piece) {
    const size_t width = text_.size() - line_start_;
    if (width > 2 && width + piece.size() >= kLineWidth) StartLine("  ");
    absl::StrAppend(&text_, " ", piece);
  }

  void WriteTerms(const std::vector<Term>& terms) {
    for (const Term& term : terms) {
      const double size = std::abs(term.coefficient);
      const char* plus = &term == terms.data() ? "" : "+ ";
      WritePiece(absl::StrCat(term.coefficient < 0 ? "- " : plus,
                              size == 1 ? "" : FormatNumber(size) + " ",
                              NameOf(term.variable)));
    }
    if (terms.empty() && !plan_.variables.empty()) WriteTerms({{0, 0}});
  }

  // A variable's first mention gives it its place in the model.
  std::vector<Term> WithAllVariables(const std::vector<Term>& terms) const {
    std::vector<Term> all(plan_.variables.size());
    for (int j = 0; j < all.size(); ++j) all[j].variable = j;
    for (const Term& term : terms) all[term.variable] = term;
    return all;
  }

  void WriteObjectives() {
    const bool is_multi = plan_.objectives.size() > 1 ||
                          plan_.has_preferences || plan_.variables.empty();
    StartLine(plan_.sense == Sense::kMinimize ? "Minimize" : "Maximize");
    if (is_multi) WritePiece("multi-objectives");
    for (const WritePlan::Goal& goal : plan_.objectives) {
      const Objective& objective = *goal.objective;
      StartLine(absl::StrCat(" ", goal.name, ":"));
      if (is_multi) {
        absl::StrAppend(&text_, " Priority=", objective.priority,
                        " Weight=", FormatNumber(goal.weight),
                        " AbsTol=", FormatNumber(objective.absolute_tolerance),
                        " RelTol=", FormatNumber(objective.relative_tolerance));
        StartLine(" ");
      }
      WriteTerms(&goal == plan_.objectives.data() ? WithAllVariables(goal.terms)
                                                  : goal.terms);
    }
  }

  void WriteRow(const WritePlan::Row& row) {
    StartLine(absl::StrCat(" ", row.name, ":"));
    if (row.indicator != nullptr) {
      WritePiece(absl::StrCat(NameOf(row.indicator->variable),
                              row.indicator->value ? " = 1 ->" : " = 0 ->"));
    }
    WriteTerms(*row.terms);
    if (row.lower == row.upper) {
      WritePiece("= " + FormatNumber(row.lower));
    } else if (std::isinf(row.upper)) {
      WritePiece(">= " + FormatNumber(row.lower));
    } else {
      WritePiece("<= " + FormatNumber(row.upper));
    }
  }

  void WriteSet(const SpecialOrderedSet& set) {
    WriteItem("SOS", absl::StrCat(set.name, ": S", set.type, " ::"));
    for (const auto& [variable, weight] : set.members) {
      WritePiece(absl::StrCat(NameOf(variable), ":", FormatNumber(weight)));
    }
  }

  void WriteFunction(const FunctionConstraint& function) {
    WriteItem("General Constraints",
              absl::StrCat(function.name, ": ", NameOf(function.result), " = ",
                           FunctionWord(function.function), " ("));
    const char* mark = "";
    for (const int operand : function.operands) {
      WritePiece(std::exchange(mark, ", ") + NameOf(operand));
    }
    if (function.constant) WritePiece(mark + FormatNumber(*function.constant));
    WritePiece(function.breakpoints.empty() ? ")" : ") :");
    for (const auto& [x, y] : function.breakpoints) {
      WritePiece(
          absl::StrCat("(", FormatNumber(x), ", ", FormatNumber(y), ")"));
    }
  }

  void WriteBounds(const Variable& variable) {
    const auto& [name, lower, upper, is_integer] = variable;
    if (IsBinary(variable) || (lower == 0 && std::isinf(upper))) return;
    if (lower == upper) {
      WriteItem("Bounds", absl::StrCat(name, " = ", FormatNumber(lower)));
    } else if (std::isinf(upper)) {
      WriteItem("Bounds", std::isinf(lower)
                              ? name + " free"
                              : name + " >= " + FormatNumber(lower));
    } else {
      WriteItem("Bounds",
                absl::StrCat(std::isinf(lower) ? "-inf" : FormatNumber(lower),
                             " <= ", name, " <= ", FormatNumber(upper)));
    }
  }

  WritePlan plan_;
  std::string text_;
  size_t line_start_ = 0;
  absl::string_view section_;
};

}  // namespace

WrittenModel WriteLp(const Model& model) { return LpWriter(model).Write(); }

}  // namespace pareto::io
