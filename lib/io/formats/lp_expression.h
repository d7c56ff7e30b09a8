// Linear expressions as the LP format writes them, such as "3 x - y + 2".

#ifndef PARETO_IO_FORMATS_LP_EXPRESSION_H_
#define PARETO_IO_FORMATS_LP_EXPRESSION_H_

#include <optional>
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

  // The section that starts here, unless the word is used as a name.
  std::optional<LpKeyword> SectionAhead() const;

  // The error for a token that is not what the grammar `expected`.
  absl::Status Unexpected(absl::string_view expected) const;

 private:
  double ParseSigns();
  bool AtInfinity() const;
  bool AtVariableOfTerm(Extent extent) const;
  absl::Status ParseTerm(Extent extent);
  absl::Status CheckNewName(absl::string_view name);

  Source& source_;
  LpLexer& lexer_;
  ModelBuilder& builder_;
  TermCollector terms_;
  std::vector<double> constants_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_EXPRESSION_H_
