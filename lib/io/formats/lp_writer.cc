#include "pareto/io/formats/lp_writer.h"

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/io/formats/lp_lexer.h"
#include "pareto/io/formats/write_plan.h"
#include "pareto/io/text/source.h"

namespace pareto::io {
namespace {

constexpr int kLineWidth = 80;

bool IsLpName(absl::string_view name) {
  const LpLexer lexer(name);
  return lexer.At(TokenKind::kName) && lexer.token().text == name &&
         !lexer.Keyword() && !IsInfinityWord(name) &&
         !absl::EqualsIgnoreCase(name, "nan") &&
         !absl::EqualsIgnoreCase(name, "free") && name.back() != ',' &&
         name.back() != ';';
}

// Programs disagree on how to write a range, but all read two rows.
constexpr FormatRules kLpRules = {IsLpName,
                                  [](double, double) { return false; }};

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
    StartLine("End\n");
    return {std::move(text_), std::move(plan_.warnings)};
  }

 private:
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
                              plan_.variables[term.variable].name));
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
      WriteTerms(&goal == plan_.objectives.data()
                     ? WithAllVariables(objective.terms)
                     : objective.terms);
      if (objective.constant != 0) {
        WritePiece(absl::StrCat(objective.constant < 0 ? "- " : "+ ",
                                FormatNumber(std::abs(objective.constant))));
      }
    }
  }

  void WriteRow(const WritePlan::Row& row) {
    StartLine(absl::StrCat(" ", row.name, ":"));
    WriteTerms(*row.terms);
    if (row.lower == row.upper) {
      WritePiece("= " + FormatNumber(row.lower));
    } else if (std::isinf(row.upper)) {
      WritePiece(">= " + FormatNumber(row.lower));
    } else {
      WritePiece("<= " + FormatNumber(row.upper));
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
