#include "pareto/io/formats/lp_rows.h"

#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

using Extent = LpExpressionParser::Extent;
using Implication = ConstructBuilder::Implication;

// The lexer cannot know "<-" for an arrow, since "x <-1" has none.
bool AtArrow(const LpLexer& lexer) {
  return lexer.At(TokenKind::kArrow) || (lexer.At(TokenKind::kAtMost) &&
                                         absl::StartsWith(lexer.ahead(), "<-"));
}

}  // namespace

absl::Status LpRowReader::Read(absl::string_view label,
                               absl::string_view start) {
  start_ = start;
  Constraint row{.name = static_cast<std::string>(label)};
  PARETO_RETURN_IF_ERROR(ReadBody(!label.empty(), row));
  if (AtArrow(lexer_)) return ReadIndicator(std::move(row));
  PARETO_RETURN_IF_ERROR(CheckEnd());
  return builder_.AddConstraint(std::move(row), start_);
}

absl::Status LpRowReader::CheckEnd() const {
  if (lexer_.token().starts_line || lexer_.AtLabel()) return absl::OkStatus();
  return parser_.Unexpected("the row to end after one number");
}

absl::Status LpRowReader::ReadBody(bool has_label, Constraint& row) {
  Expression body;
  const bool is_empty = has_label && lexer_.token().IsRelation();
  if (!is_empty) {
    PARETO_ASSIGN_OR_RETURN(body, parser_.Parse(Extent::kAnyLines));
  }
  if (body.constant != 0 && lexer_.names() == LpNames::kWords) {
    source_.Warn(start_,
                 "a number on the left side was read as a constant, although "
                 "Gurobi would take it for a name");
  }
  PARETO_ASSIGN_OR_RETURN(const TokenKind relation,
                          parser_.ParseRelation("+, -, <=, >= or ="));
  if (body.has_variables || is_empty) {
    PARETO_RETURN_IF_ERROR(ReadRightSide(relation, row));
  } else {
    // As in "2 <= x + y <= 5". Without a label, the next line is a new row.
    SetBound(row, Reversed(relation), body.constant);
    PARETO_ASSIGN_OR_RETURN(body, ReadMiddle(has_label, row));
    if (lexer_.token().IsRelation()) {
      PARETO_RETURN_IF_ERROR(parser_.ParseRangeEnd(relation));
      PARETO_RETURN_IF_ERROR(ReadRightSide(relation, row));
    }
  }
  PARETO_RETURN_IF_ERROR(source_.CheckBounds(row.lower, row.upper, start_));
  row.terms = std::move(body.terms);
  return source_.MoveConstant(body.constant, row, start_);
}

// Reads what follows a first side that has no variables.
absl::StatusOr<Expression> LpRowReader::ReadMiddle(bool has_label,
                                                   const Constraint& row) {
  LpLexer next = lexer_;
  if (next.At(TokenKind::kSign)) next.Advance();
  if (next.At(TokenKind::kNumber)) next.Advance();
  const bool may_span_lines = has_label && !next.token().starts_line;
  PARETO_ASSIGN_OR_RETURN(Expression middle,
                          parser_.Parse(may_span_lines ? Extent::kUntilNextItem
                                                       : Extent::kOneLine));
  if (std::isfinite(middle.constant)) return middle;
  // An empty row without a limit, as in "0 >= -inf".
  if (std::isinf(middle.constant > 0 ? row.upper : row.lower)) {
    return Expression();
  }
  return source_.Error(start_, "no value can meet this infinite bound");
}

absl::Status LpRowReader::ReadRightSide(TokenKind relation, Constraint& row) {
  const auto at_variable = [this] {
    return lexer_.At(TokenKind::kName) && !lexer_.token().starts_line &&
           !IsInfinityWord(Here()) && !lexer_.AtLabel();
  };
  if (!at_variable()) {
    PARETO_ASSIGN_OR_RETURN(const double side, parser_.ParseBound());
    SetBound(row, relation, side);
  }
  if (!at_variable()) return absl::OkStatus();
  return source_.Error(Here(), "the right side must be one number; move ",
                       Quote(Here()), " to the left if it is a variable");
}

absl::Status LpRowReader::ReadIndicator(Constraint condition) {
  if (condition.terms.size() != 1 || condition.terms[0].coefficient != 1 ||
      condition.lower != condition.upper ||
      (condition.lower != 0 && condition.lower != 1)) {
    return source_.Error(start_, "an indicator starts with a binary variable ",
                         "and \"= 0\" or \"= 1\"");
  }
  const absl::string_view arrow =
      lexer_.At(TokenKind::kArrow) ? Here() : lexer_.ahead().substr(0, 2);
  lexer_.Skip(arrow);
  Indicator indicator = {.variable = condition.terms[0].variable,
                         .value = condition.lower == 1,
                         .constraint = {.name = std::move(condition.name)}};
  PARETO_RETURN_IF_ERROR(ReadBody(/*has_label=*/true, indicator.constraint));
  PARETO_RETURN_IF_ERROR(CheckEnd());
  const Implication implication = arrow == "->"   ? Implication::kForward
                                  : arrow == "<-" ? Implication::kBackward
                                                  : Implication::kBoth;
  return constructs_.AddIndicator(std::move(indicator), implication, start_);
}

}  // namespace pareto::io
