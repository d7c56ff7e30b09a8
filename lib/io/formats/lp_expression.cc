#include "pareto/io/formats/lp_expression.h"

#include <cmath>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// Gurobi's "__pwl(x)" in an objective marks the place of x's function, which
// comes in a section of its own.
constexpr absl::string_view kPiecewiseMark = "__pwl(";

// As in x/2 or x², which the format takes for names.
bool LooksLikeArithmetic(absl::string_view name) {
  const size_t slash = name.rfind('/');
  return (slash < name.size() - 1 && IsDigit(name[slash + 1])) ||
         absl::StrContains(name, "\u00F7") || absl::EndsWith(name, "\u00B2") ||
         absl::EndsWith(name, "\u00B3");
}

}  // namespace

absl::StatusOr<Expression> LpExpressionParser::Parse(Extent extent) {
  const absl::string_view start = lexer_.token().text;
  constants_.clear();
  do {
    PARETO_RETURN_IF_ERROR(ParseTerm(extent));
  } while (lexer_.At(TokenKind::kSign) &&
           !(extent == Extent::kOneLine && lexer_.token().starts_line));

  Expression expression;
  expression.has_variables = !terms_.empty();
  PARETO_ASSIGN_OR_RETURN(expression.terms, terms_.Take(source_, start));
  if (constants_.empty()) return expression;
  if (constants_.size() == 1 && !expression.has_variables) {
    expression.constant = constants_[0];
    return expression;
  }
  Rational sum;
  for (const double constant : constants_) {
    if (std::isinf(constant)) {
      return source_.Error(start, "a constant in a sum must be below 1e20");
    }
    sum += DecimalValue(constant);
  }
  PARETO_ASSIGN_OR_RETURN(expression.constant, source_.Round(sum, start));
  return expression;
}

absl::Status LpExpressionParser::ParseTerm(Extent extent) {
  double coefficient = ParseSigns();
  const absl::string_view start = lexer_.token().text;
  if (absl::StartsWith(start, kPiecewiseMark) && start.back() == ')') {
    return ParsePiecewiseMark();
  }
  if ((lexer_.At(TokenKind::kNumber) || AtInfinity()) && !AtNumberAsName()) {
    lexer_.Advance();
    if (lexer_.At(TokenKind::kName) &&
        lexer_.token().text.data() == start.data() + start.size()) {
      split_words_.after_number = true;
      split_words_.before_underscore |= lexer_.token().text[0] == '_';
    }
    if (lexer_.At(TokenKind::kTimes)) {
      lexer_.Advance();
    } else if (!AtVariableOfTerm(extent)) {
      PARETO_ASSIGN_OR_RETURN(const double value, source_.Bound(start));
      constants_.push_back(value == 0 ? 0 : coefficient * value);
      return absl::OkStatus();
    }
    PARETO_ASSIGN_OR_RETURN(const double value, source_.Coefficient(start));
    coefficient *= value;
  }
  PARETO_ASSIGN_OR_RETURN(const int variable, ParseVariable());
  terms_.Add(variable, coefficient);
  return builder_.CountNonzero(start);
}

absl::Status LpExpressionParser::ParsePiecewiseMark() {
  absl::string_view name = lexer_.token().text.substr(kPiecewiseMark.size());
  name.remove_suffix(1);
  if (name.empty()) return Unexpected("a variable");
  lexer_.Advance();
  int variable = builder_.FindVariable(name);
  if (variable == kNotFound) {
    PARETO_ASSIGN_OR_RETURN(variable, builder_.AddVariable(name));
  }
  terms_.Add(variable, 0);
  piecewise_marks_.emplace_back(variable, name);
  return builder_.CountNonzero(name);
}

// Gurobi keeps a coefficient on the line of its variable.
bool LpExpressionParser::AtNumberAsName() const {
  if (lexer_.names() != LpNames::kWordsAndNumbers) return false;
  LpLexer next = lexer_;
  next.Advance();
  return next.token().starts_line ||
         !(next.At(TokenKind::kName) || next.At(TokenKind::kNumber));
}

double LpExpressionParser::ParseSigns() {
  double sign = 1;
  for (; lexer_.At(TokenKind::kSign); lexer_.Advance()) {
    if (lexer_.token().text[0] == '-') sign = -sign;
  }
  return sign;
}

bool LpExpressionParser::AtInfinity() const {
  return IsInfinityWord(lexer_.token().text) &&
         builder_.FindVariable(lexer_.token().text) == kNotFound;
}

bool LpExpressionParser::AtVariableOfTerm(Extent extent) const {
  if (lexer_.names() == LpNames::kWordsAndNumbers) return true;
  if (!lexer_.At(TokenKind::kName)) return false;
  if (extent == Extent::kAnyLines || !lexer_.token().starts_line) return true;
  return extent == Extent::kUntilNextItem && !lexer_.AtLabel() &&
         !SectionAhead();
}

bool LpExpressionParser::AtBound() const {
  if (lexer_.names() == LpNames::kWordsAndNumbers &&
      !lexer_.At(TokenKind::kSign)) {
    // Gurobi puts a number first only in "1 <= x <= 2".
    LpLexer next = lexer_;
    for (int skipped = 0; skipped < 3; ++skipped) next.Advance();
    return next.token().IsRelation();
  }
  return lexer_.At(TokenKind::kSign) || lexer_.At(TokenKind::kNumber) ||
         AtInfinity();
}

absl::StatusOr<double> LpExpressionParser::ParseBound() {
  const double sign = ParseSigns();
  const absl::string_view word = lexer_.token().text;
  if (!lexer_.At(TokenKind::kNumber) && !IsInfinityWord(word)) {
    return Unexpected("a number");
  }
  lexer_.Advance();
  PARETO_ASSIGN_OR_RETURN(const double value, source_.Bound(word));
  return value == 0 ? 0 : sign * value;
}

absl::StatusOr<TokenKind> LpExpressionParser::ParseRelation(
    absl::string_view expected) {
  const Token token = lexer_.token();
  if (!token.IsRelation()) return Unexpected(expected);
  lexer_.Advance();
  return token.kind;
}

absl::Status LpExpressionParser::ParseRangeEnd(TokenKind first_relation) {
  if (!lexer_.At(first_relation) || first_relation == TokenKind::kEqual) {
    return source_.Error(lexer_.token().text,
                         "a range needs <= twice or >= twice");
  }
  lexer_.Advance();
  return absl::OkStatus();
}

absl::StatusOr<int> LpExpressionParser::ParseVariable() {
  if (!lexer_.At(TokenKind::kName) &&
      !(lexer_.At(TokenKind::kNumber) &&
        lexer_.names() == LpNames::kWordsAndNumbers)) {
    return Unexpected("a variable");
  }
  const absl::string_view name = lexer_.token().text;
  const absl::string_view rest = lexer_.rest();
  split_words_.at_hyphen |= rest.size() > 1 && rest[0] == '-' &&
                            rest[1] != '>' && !absl::ascii_isspace(rest[1]);
  builder_.AnticipateVariables(rest);
  const int variable = builder_.FindVariable(name);
  if (variable != kNotFound) {
    lexer_.Advance();
    return variable;
  }
  PARETO_RETURN_IF_ERROR(CheckNewName(name));
  lexer_.Advance();
  return builder_.AddVariable(name);
}

absl::StatusOr<int> LpExpressionParser::ParseDeclaredVariable() {
  const absl::string_view name = lexer_.token().text;
  const int known = builder_.model().variables.size();
  PARETO_ASSIGN_OR_RETURN(const int index, ParseVariable());
  if (index == known) source_.Warn(name, kUnusedVariableWarning);
  return index;
}

absl::Status LpExpressionParser::CheckPiecewiseMarks() const {
  absl::flat_hash_set<int> defined;
  for (const PiecewiseTerm& term :
       builder_.model().constructs.piecewise_terms) {
    defined.insert(term.variable);
  }
  for (const auto& [variable, at] : piecewise_marks_) {
    if (defined.contains(variable)) continue;
    return source_.Error(at, "\"PWLObj\" has no function of ", Quote(at));
  }
  return absl::OkStatus();
}

absl::Status LpExpressionParser::CheckNewName(absl::string_view name) {
  if ((name.back() == ',' || name.back() == ';') &&
      !lexer_.splits_at_spaces()) {
    return source_.Error(name, "the LP format has no ",
                         Quote(name.substr(name.size() - 1)), " after a name");
  }
  if (absl::EqualsIgnoreCase(name, "nan")) {
    return source_.Error(name, Quote(name), " is neither a number nor a name");
  }
  if (lexer_.token().starts_line && SectionAhead()) {
    LpLexer next = lexer_;
    next.Advance();
    // Otherwise a row that lacks its last term would swallow the keyword.
    if (next.At(TokenKind::kEndOfText)) return Unexpected("a variable");
  }
  // In Shift JIS, GBK and Big5, a character can end in the byte of a backslash.
  if (!absl::ascii_isascii(name.back()) &&
      absl::StartsWith(lexer_.rest(), "\\")) {
    return source_.Error(name,
                         "a backslash may be part of this name; save the file "
                         "as UTF-8, and put a space before a comment");
  }
  if (LooksLikeArithmetic(name)) {
    source_.Warn(name, "a word that looks like arithmetic was read as a name");
  }
  return absl::OkStatus();
}

std::optional<LpKeyword> LpExpressionParser::SectionAhead() const {
  if (!lexer_.token().starts_line) return std::nullopt;
  const std::optional<LpKeyword> keyword = lexer_.Keyword();
  if (!keyword || keyword->text.size() > lexer_.token().text.size()) {
    return keyword;
  }
  LpLexer next = lexer_;
  next.Advance();
  if (next.token().starts_line) return keyword;
  const bool is_name = next.At(TokenKind::kColon) ||
                       next.At(TokenKind::kSign) || next.token().IsRelation() ||
                       next.Phrase("free");
  return is_name ? std::nullopt : keyword;
}

absl::Status LpExpressionParser::Unexpected(absl::string_view expected) const {
  const Token& token = lexer_.token();
  if (token.kind == TokenKind::kEndOfText) {
    const absl::string_view text = source_.text();
    return source_.Error(text.substr(text.find_last_not_of(" \t\r\n") + 1),
                         "the text ends, as if cut off, where ", expected,
                         " should follow");
  }
  if (token.text == "[" || token.text == "^" || token.text == "*") {
    return source_.Error(token.text, "found ", Quote(token.text),
                         ", but quadratic terms are not supported");
  }

  return source_.Error(token.text, "expected ", expected, " but found ",
                       Quote(token.text));
}

}  // namespace pareto::io
