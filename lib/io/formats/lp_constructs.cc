#include "pareto/io/formats/lp_constructs.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// Moves past "S1 ::" or "S2 ::" if that comes next.
std::optional<int> TakeSetType(LpLexer& lexer) {
  const std::optional<int> type = SetType(lexer.token().text);
  if (!type) return std::nullopt;
  LpLexer next = lexer;
  for (int colons = 0; colons < 2; ++colons) {
    next.Advance();
    if (!next.At(TokenKind::kColon)) return std::nullopt;
  }
  lexer = next;
  lexer.Advance();
  return type;
}

// Whether "(" and a number come next, rather than a name such as "(a,b)".
bool AtBreakpoint(LpLexer lexer) {
  if (!absl::StartsWith(lexer.ahead(), "(")) return false;
  const absl::string_view inside =
      absl::StripLeadingAsciiWhitespace(lexer.ahead().substr(1));
  return !lexer.AtLabel() && !inside.empty() &&
         (IsDigit(inside[0]) || absl::StrContains("+-.", inside[0]));
}

}  // namespace

bool AtLpSet(LpLexer lexer) {
  return TakeSetType(lexer) || (lexer.TakeLabel() && TakeSetType(lexer));
}

// A list without spaces is one token, which is scanned again for each item.
absl::Status LpConstructReader::CheckWordSize() const {
  constexpr size_t kMaxListBytes = 4096;
  if (Here().size() <= kMaxListBytes) return absl::OkStatus();
  return source_.Error(Here(),
                       "a list this long needs spaces between its items");
}

// Names may hold commas and parentheses, so the tokens do not show these marks.
bool LpConstructReader::Take(char mark) {
  if (Here().empty() || Here()[0] != mark) return false;
  lexer_.Skip(Here().substr(0, 1));
  return true;
}

absl::Status LpConstructReader::Expect(char mark) {
  if (Take(mark)) return absl::OkStatus();
  return parser_.Unexpected(Quote(std::string(1, mark)));
}

// Takes a word if it is a variable, and else up to its list's next mark.
absl::string_view LpConstructReader::TakeItem() {
  const absl::string_view ahead = lexer_.ahead();
  size_t size = Here().size();
  if (builder_.FindVariable(Here()) == kNotFound) {
    int depth = 0;
    for (size = 0; size < ahead.size(); ++size) {
      const char c = ahead[size];
      if (absl::ascii_isspace(c) || (depth == 0 && (c == ',' || c == ')'))) {
        break;
      }
      if (c == '(' || c == '[') ++depth;
      if (c == ')' || c == ']') --depth;
    }
  }
  const absl::string_view item = ahead.substr(0, size);
  lexer_.Skip(item);
  return item;
}

absl::StatusOr<double> LpConstructReader::ReadNumber() {
  const double sign = parser_.ParseSigns();
  const absl::string_view ahead = lexer_.ahead();
  const absl::string_view word =
      ahead.substr(0, ahead.find_first_of(" \t\r\n\\(,)"));
  if (word.empty()) return parser_.Unexpected("a number");
  lexer_.Skip(word);
  PARETO_ASSIGN_OR_RETURN(const double value, source_.Coefficient(word));
  return value == 0 ? 0 : sign * value;
}

absl::Status LpConstructReader::ReadSet(LpExpressionParser::Extent extent) {
  const absl::string_view start = Here();
  SpecialOrderedSet set;
  std::optional<int> type = TakeSetType(lexer_);
  if (!type) {
    set.name = static_cast<std::string>(lexer_.TakeLabel().value_or(""));
    type = TakeSetType(lexer_);
  }
  if (!type) return parser_.Unexpected(R"("S1 ::" or "S2 ::")");
  set.type = *type;
  while (!lexer_.At(TokenKind::kEndOfText) && !parser_.SectionAhead() &&
         !AtLpSet(lexer_) &&
         !(extent == LpExpressionParser::Extent::kOneLine &&
           lexer_.token().starts_line)) {
    PARETO_ASSIGN_OR_RETURN(const int index, parser_.ParseVariable());
    PARETO_RETURN_IF_ERROR(Expect(':'));
    const double sign = parser_.ParseSigns();
    PARETO_ASSIGN_OR_RETURN(const double weight, source_.Coefficient(Here()));
    lexer_.Advance();
    set.members.push_back({index, sign * weight});
  }
  return constructs_.AddSet(std::move(set), start);
}

absl::StatusOr<FunctionConstraint> LpConstructReader::ReadNameAndResult() {
  FunctionConstraint function = {
      .name = static_cast<std::string>(lexer_.TakeLabel().value_or(""))};
  PARETO_ASSIGN_OR_RETURN(function.result, parser_.ParseVariable());
  PARETO_RETURN_IF_ERROR(Expect('='));
  return function;
}

absl::Status LpConstructReader::ReadOperands(FunctionConstraint& function) {
  PARETO_RETURN_IF_ERROR(Expect('('));
  if (builder_.FindVariable(Here()) == kNotFound && Take(')'))
    return absl::OkStatus();
  do {
    PARETO_RETURN_IF_ERROR(CheckWordSize());
    const absl::string_view item = TakeItem();
    if (item.empty()) return parser_.Unexpected("a variable");
    if (builder_.FindVariable(item) == kNotFound && !IsInfinityWord(item) &&
        IsPlainLpName(item)) {
      source_.Warn(item, kUnusedVariableWarning);
      PARETO_RETURN_IF_ERROR(builder_.AddVariable(item).status());
    }
    PARETO_RETURN_IF_ERROR(constructs_.AddOperand(item, function));
  } while (Take(','));
  return Expect(')');
}

absl::StatusOr<std::vector<Breakpoint>> LpConstructReader::ReadBreakpoints() {
  std::vector<Breakpoint> points;
  while (AtBreakpoint(lexer_)) {
    PARETO_RETURN_IF_ERROR(CheckWordSize());
    Breakpoint& point = points.emplace_back();
    PARETO_RETURN_IF_ERROR(Expect('('));
    PARETO_ASSIGN_OR_RETURN(point.x, ReadNumber());
    PARETO_RETURN_IF_ERROR(Expect(','));
    PARETO_ASSIGN_OR_RETURN(point.y, ReadNumber());
    PARETO_RETURN_IF_ERROR(Expect(')'));
  }
  return points;
}

absl::Status LpConstructReader::ReadGeneralConstraint() {
  const absl::string_view start = Here();
  PARETO_ASSIGN_OR_RETURN(FunctionConstraint function, ReadNameAndResult());
  if (!lexer_.At(TokenKind::kName)) return parser_.Unexpected("a function");
  const absl::string_view word = Here().substr(0, Here().find('('));
  PARETO_ASSIGN_OR_RETURN(function.function, ParseFunction(word, source_));
  lexer_.Skip(word);
  PARETO_RETURN_IF_ERROR(ReadOperands(function));
  if (function.function == Function::kPiecewiseLinear) {
    PARETO_RETURN_IF_ERROR(Expect(':'));
    PARETO_ASSIGN_OR_RETURN(function.breakpoints, ReadBreakpoints());
  }
  return constructs_.AddFunction(std::move(function), start);
}

absl::Status LpConstructReader::ReadPiecewiseObjective() {
  const absl::string_view start = Here();
  PiecewiseTerm term;
  PARETO_ASSIGN_OR_RETURN(term.variable, parser_.ParseVariable());
  PARETO_RETURN_IF_ERROR(Expect(':'));
  PARETO_ASSIGN_OR_RETURN(term.breakpoints, ReadBreakpoints());
  return constructs_.AddPiecewiseObjective(std::move(term), start);
}

absl::Status LpConstructReader::ReadPiecewiseConstraint() {
  const absl::string_view start = Here();
  PARETO_ASSIGN_OR_RETURN(FunctionConstraint function, ReadNameAndResult());
  function.function = Function::kPiecewiseLinear;
  PARETO_ASSIGN_OR_RETURN(const int operand, parser_.ParseVariable());
  function.operands = {operand};
  PARETO_ASSIGN_OR_RETURN(const double slope_before, ReadNumber());
  PARETO_ASSIGN_OR_RETURN(function.breakpoints, ReadBreakpoints());
  PARETO_ASSIGN_OR_RETURN(const double slope_after, ReadNumber());
  PARETO_RETURN_IF_ERROR(AddOuterPieces(slope_before, slope_after,
                                        function.breakpoints, source_, start));
  return constructs_.AddFunction(std::move(function), start);
}

}  // namespace pareto::io
