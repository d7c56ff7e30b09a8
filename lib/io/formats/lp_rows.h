// The rows of an LP file, indicator constraints included.

#ifndef PARETO_IO_FORMATS_LP_ROWS_H_
#define PARETO_IO_FORMATS_LP_ROWS_H_

#include "absl/status/statusor.h"
#include "pareto/io/construct_builder.h"
#include "pareto/io/formats/lp_expression.h"

namespace pareto::io {

inline TokenKind Reversed(TokenKind relation) {
  if (relation == TokenKind::kEqual) return relation;
  return relation == TokenKind::kAtMost ? TokenKind::kAtLeast
                                        : TokenKind::kAtMost;
}

// Imposes "`bounded` `relation` `value`" on a variable or a constraint.
template <typename Bounded>
void SetBound(Bounded& bounded, TokenKind relation, double value) {
  if (relation != TokenKind::kAtMost) bounded.lower = value;
  if (relation != TokenKind::kAtLeast) bounded.upper = value;
}

// What the readers of a file's items work with.
class LpItemReader {
 public:
  LpItemReader(Source& source, LpLexer& lexer, LpExpressionParser& parser,
               ModelBuilder& builder, ConstructBuilder& constructs)
      : source_(source),
        lexer_(lexer),
        parser_(parser),
        builder_(builder),
        constructs_(constructs) {}

 protected:
  absl::string_view Here() const { return lexer_.token().text; }

  Source& source_;
  LpLexer& lexer_;
  LpExpressionParser& parser_;
  ModelBuilder& builder_;
  ConstructBuilder& constructs_;
};

class LpRowReader : LpItemReader {
 public:
  using LpItemReader::LpItemReader;

  // Reads what follows the label, which may be empty. The row began at `start`.
  absl::Status Read(absl::string_view label, absl::string_view start);

 private:
  absl::Status ReadBody(bool has_label, Constraint& row);
  absl::StatusOr<Expression> ReadMiddle(bool has_label, const Constraint& row);
  absl::Status ReadRightSide(TokenKind relation, Constraint& row);
  absl::Status ReadIndicator(Constraint condition);
  absl::Status CheckEnd() const;

  absl::string_view start_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_ROWS_H_
