// Linear expressions as the LP format writes them, such as "3 x - y + 2".

#ifndef PARETO_IO_FORMATS_LP_EXPRESSION_H_
#define PARETO_IO_FORMATS_LP_EXPRESSION_H_

#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/io/formats/lp_lexer.h"
#include "pareto/io/model_builder.h"
#include "pareto/io/text/source.h"

namespace pareto::io {

struct Expression {
  std::vector<Term> terms;
  double constant = 0;         // Infinite only if it is the whole expression.
  bool has_variables = false;  // Even if all their coefficients are 0.
};

// Where words were split that Gurobi would take for names.
struct SplitWords {
  bool at_hyphen = false;          // As in "gas-new".
  bool after_number = false;       // As in "2x".
  bool before_underscore = false;  // As in "2_a".
};

inline constexpr char kNegativeUpperBoundWarning[] =
    "a negative upper bound leaves the lower bound at 0, so the model is "
    "infeasible";
inline constexpr char kUnusedVariableWarning[] =
    "a variable is in no objective or row; is it misspelt?";

// The part of the LP grammar below whole rows and sections.
class LpExpressionParser {
 public:
  enum class Extent {
    kAnyLines,       // Something other than a name must follow.
    kUntilNextItem,  // A label or a section may follow.
    kOneLine,
  };

  LpExpressionParser(Source& source, LpLexer& lexer, ModelBuilder& builder)
      : source_(source), lexer_(lexer), builder_(builder) {}

  // Reads one term or more. Unknown names become new variables.
  absl::StatusOr<Expression> Parse(Extent extent);

  // Reads a signed number, which may be infinite.
  absl::StatusOr<double> ParseBound();
  bool AtBound() const;

  // Reads a name, and adds the variable if it is new.
  absl::StatusOr<int> ParseVariable();

  // The same outside the objectives and rows, where a new one gets a warning.
  absl::StatusOr<int> ParseDeclaredVariable();

  // Reads any number of signs, and returns 1 or -1.
  double ParseSigns();

  absl::StatusOr<TokenKind> ParseRelation(absl::string_view expected);

  // Reads the second relation of "1 <= x <= 2".
  absl::Status ParseRangeEnd(TokenKind first_relation);

  // Refuses a "__pwl(x)" whose function the model lacks.
  absl::Status CheckPiecewiseMarks() const;

  const SplitWords& split_words() const { return split_words_; }

  // The section that starts here, unless the word is used as a name.
  std::optional<LpKeyword> SectionAhead() const;

  // The error for a token that is not what the grammar `expected`.
  absl::Status Unexpected(absl::string_view expected) const;

 private:
  bool AtNumberAsName() const;
  absl::Status ParsePiecewiseMark();

  bool AtInfinity() const;
  bool AtVariableOfTerm(Extent extent) const;
  absl::Status ParseTerm(Extent extent);
  absl::Status CheckNewName(absl::string_view name);

  Source& source_;
  LpLexer& lexer_;
  ModelBuilder& builder_;
  TermCollector terms_;
  std::vector<double> constants_;
  SplitWords split_words_;
  std::vector<std::pair<int, absl::string_view>> piecewise_marks_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_EXPRESSION_H_
