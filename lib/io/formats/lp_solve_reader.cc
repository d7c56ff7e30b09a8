#include "pareto/io/formats/lp_solve_reader.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/construct_builder.h"
#include "pareto/io/formats/lp_rows.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

constexpr absl::string_view kDeclarations[] = {
    "int", "bin", "binary", "free", "sec", "sin", "sos", "sos1", "sos2"};

// What stands between two relations.
struct Side {
  std::vector<Term> terms;  // A variable may come up again.
  double constant = 0;
};

struct StatedBounds {
  absl::string_view lower_at;  // Empty if none was stated.
  absl::string_view upper_at;
};

class LpSolveReader {
 public:
  LpSolveReader(Source& source, const ReadOptions& options)
      : source_(source),
        lexer_(source.text(), LpNames::kLpSolve),
        builder_(source, options),
        parser_(source, lexer_, builder_),
        constructs_(source, builder_),
        model_(builder_.model()),
        is_sense_chosen_(!options.objectives.empty() &&
                         options.objectives[0].sense) {}

  absl::StatusOr<Model> Read() {
    PARETO_RETURN_IF_ERROR(ReadObjective());
    while (!lexer_.At(TokenKind::kEndOfText)) {
      start_ = Here();
      PARETO_RETURN_IF_ERROR(ReadStatement());
      PARETO_RETURN_IF_ERROR(EndStatement());
    }
    for (int j = 0; j < stated_.size(); ++j) {
      if (model_.variables[j].upper < 0 && stated_[j].lower_at.empty()) {
        source_.Warn(stated_[j].upper_at, kNegativeUpperBoundWarning);
      }
    }
    PARETO_RETURN_IF_ERROR(constructs_.Finish());
    return std::move(model_);
  }

 private:
  absl::string_view Here() const { return lexer_.token().text; }

  bool Take(absl::string_view mark) {
    if (Here() != mark) return false;
    lexer_.Advance();
    return true;
  }

  absl::Status EndStatement() {
    return Take(";") ? absl::OkStatus() : parser_.Unexpected("\";\"");
  }

  absl::Status ReadObjective() {
    start_ = Here();
    Objective objective = {.sense = Sense::kMaximize};
    const std::optional<LpKeyword> keyword = lexer_.Keyword();
    const bool has_label = lexer_.TakeLabel().has_value();
    if (has_label && (!keyword || !keyword->IsSense())) {
      return source_.Error(start_, "lp_solve's format starts with \"min:\" or ",
                           "\"max:\" and the objective");
    }
    if (has_label && keyword->section == LpSection::kMinimize) {
      objective.sense = Sense::kMinimize;
    }
    if (Here() != ";") {
      PARETO_ASSIGN_OR_RETURN(const Side side, ReadSide());
      if (std::isinf(side.constant)) {
        return source_.Error(start_, "an objective must be below 1e20");
      }
      objective.constant = side.constant;
      PARETO_ASSIGN_OR_RETURN(objective.terms, Difference(side, {}));
    }
    if (!has_label && !objective.terms.empty() && !is_sense_chosen_) {
      source_.Warn(start_,
                   "without \"min:\" or \"max:\" the objective is maximised, "
                   "as in lp_solve 5.5.2.5; --objective=z1:min changes that");
    }
    PARETO_RETURN_IF_ERROR(EndStatement());
    return builder_.AddObjective(std::move(objective), start_);
  }

  bool AtTerm() const {
    return lexer_.At(TokenKind::kSign) || lexer_.At(TokenKind::kNumber) ||
           lexer_.At(TokenKind::kName);
  }

  absl::StatusOr<Side> ReadSide() {
    Side side;
    PARETO_RETURN_IF_ERROR(ReadTerm(side));
    while (AtTerm() && !lexer_.AtLabel()) {
      if (!lexer_.At(TokenKind::kSign)) {
        source_.Warn(Here(), "as in lp_solve, a term without a sign was added");
      }
      PARETO_RETURN_IF_ERROR(ReadTerm(side));
    }
    return side;
  }

  absl::Status ReadTerm(Side& side) {
    double coefficient = parser_.ParseSigns();
    const absl::string_view word = Here();
    if (lexer_.At(TokenKind::kNumber) || IsInfinityWord(word)) {
      lexer_.Advance();
      if (!Take("*") && !lexer_.At(TokenKind::kName)) {
        PARETO_ASSIGN_OR_RETURN(const double value, source_.Bound(word));
        return AddConstant(value == 0 ? 0 : coefficient * value, side);
      }
      PARETO_ASSIGN_OR_RETURN(const double value, source_.Coefficient(word));
      coefficient *= value;
    }
    if (absl::StrContains(Here(), '^')) {
      source_.Warn(Here(),
                   "as in lp_solve, a word with \"^\" was read as a name");
    }
    PARETO_ASSIGN_OR_RETURN(const int index, parser_.ParseVariable());
    side.terms.push_back({index, coefficient});
    return builder_.CountNonzero(word);
  }

  absl::Status AddConstant(double value, Side& side) {
    if (side.constant == 0) {
      side.constant = value;
    } else if (std::isinf(value)) {
      return source_.Error(start_, "a constant in a sum must be below 1e20");
    } else {
      PARETO_ASSIGN_OR_RETURN(side.constant,
                              source_.Add(side.constant, value, start_));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::vector<Term>> Difference(const Side& left,
                                               const Side& right) {
    for (const auto& [j, value] : left.terms) collector_.Add(j, value);
    for (const auto& [j, value] : right.terms) collector_.Add(j, -value);
    return collector_.Take(source_, start_);
  }

  absl::Status ReadStatement() {
    LpLexer next = lexer_;
    next.Advance();
    if (lexer_.At(TokenKind::kName) && next.At(TokenKind::kName)) {
      const std::string word = absl::AsciiStrToLower(Here());
      if (std::ranges::count(kDeclarations, word) > 0) {
        declaration_ = word;
        lexer_.Advance();
        start_ = Here();
        if (!absl::StartsWith(word, "sos")) return ReadDeclaredVariables();
      }
    }
    return absl::StartsWith(declaration_, "sos") ? ReadSet() : ReadConstraint();
  }

  absl::Status ReadConstraint() {
    const absl::string_view label = lexer_.TakeLabel().value_or("");
    if (!label.empty() && lexer_.token().IsRelation()) return ReadRange(label);
    Constraint row = {.name = static_cast<std::string>(label)};
    PARETO_ASSIGN_OR_RETURN(Side body, ReadSide());
    PARETO_ASSIGN_OR_RETURN(TokenKind relation,
                            parser_.ParseRelation("<=, >= or ="));
    PARETO_ASSIGN_OR_RETURN(Side other, ReadSide());
    const bool is_range = lexer_.token().IsRelation();
    if (is_range) {
      PARETO_RETURN_IF_ERROR(parser_.ParseRangeEnd(relation));
      PARETO_ASSIGN_OR_RETURN(const Side last, ReadSide());
      if (!body.terms.empty() || !last.terms.empty()) {
        return source_.Error(start_, "a range has variables only in its ",
                             "middle; is a \";\" missing?");
      }
      SetBound(row, relation, last.constant);
    }
    if (is_range || (body.terms.empty() && !std::isinf(other.constant))) {
      std::swap(body, other);
      relation = Reversed(relation);
    }
    if (std::isinf(body.constant)) {
      return source_.Error(start_, "a constant in a sum must be below 1e20");
    }
    SetBound(row, relation, other.constant);
    PARETO_RETURN_IF_ERROR(source_.CheckBounds(row.lower, row.upper, start_));
    PARETO_RETURN_IF_ERROR(source_.MoveConstant(body.constant, row, start_));
    PARETO_ASSIGN_OR_RETURN(row.terms, Difference(body, other));
    if (label.empty() && row.terms.size() == 1 &&
        body.terms.size() + other.terms.size() == 1) {
      return SetBounds(row, is_range ? TokenKind::kEqual : relation);
    }
    if (!label.empty()) rows_[label] = model_.constraints.size();
    return builder_.AddConstraint(std::move(row), start_);
  }

  // As in "cap: <= 6", which gives an earlier row its other side.
  absl::Status ReadRange(absl::string_view label) {
    const auto known = rows_.find(label);
    if (known == rows_.end()) {
      return source_.Error(label, "no row before this is called ",
                           Quote(label));
    }
    Constraint& row = model_.constraints[known->second];
    const TokenKind relation = lexer_.token().kind;
    lexer_.Advance();
    if (relation == TokenKind::kEqual ||
        !std::isinf(relation == TokenKind::kAtMost ? row.upper : row.lower)) {
      return source_.Error(label, "the row has this side already");
    }
    PARETO_ASSIGN_OR_RETURN(const double value, parser_.ParseBound());
    SetBound(row, relation, value);
    return source_.CheckBounds(row.lower, row.upper, label);
  }

  absl::StatusOr<double> Quotient(double side, double coefficient) {
    if (std::isinf(side) || coefficient == 1) return side / coefficient;
    return source_.Round(DecimalValue(side) / DecimalValue(coefficient),
                         start_);
  }

  // A row without a name on one variable is a bound. It replaces the default,
  // and of two stated bounds the tighter holds. `sides` is kEqual for both.
  absl::Status SetBounds(const Constraint& row, TokenKind sides) {
    const auto [index, coefficient] = row.terms[0];
    PARETO_ASSIGN_OR_RETURN(double lower, Quotient(row.lower, coefficient));
    PARETO_ASSIGN_OR_RETURN(double upper, Quotient(row.upper, coefficient));
    if (coefficient < 0) {
      std::swap(lower, upper);
      sides = Reversed(sides);
    }
    stated_.resize(model_.variables.size());
    Variable& variable = model_.variables[index];
    if (sides != TokenKind::kAtMost) {
      const bool is_first =
          std::exchange(stated_[index].lower_at, start_).empty();
      variable.lower = is_first ? lower : std::max(variable.lower, lower);
    }
    if (sides != TokenKind::kAtLeast) {
      stated_[index].upper_at = start_;
      variable.upper = std::min(variable.upper, upper);
    }
    return absl::OkStatus();
  }

  absl::Status ReadDeclaredVariables() {
    do {
      const absl::string_view name = Here();
      PARETO_ASSIGN_OR_RETURN(const int index, parser_.ParseDeclaredVariable());
      Variable& variable = model_.variables[index];
      const bool is_free = declaration_ == "free";
      const bool is_binary = absl::StartsWith(declaration_, "bin");
      variable.is_integer |= !is_free && declaration_ != "sec";
      if (declaration_[0] == 's') constructs_.AddSemicontinuous(index);
      if (!is_free && !is_binary) continue;
      stated_.resize(model_.variables.size());
      const StatedBounds before = std::exchange(stated_[index], {name, name});
      if (!before.lower_at.empty() || !before.upper_at.empty()) {
        source_.Warn(name,
                     "as in lp_solve, this replaces the variable's bounds");
      }
      variable.lower = is_free ? -kInfinity : 0;
      variable.upper = is_free ? kInfinity : 1;
    } while (Take(",") || lexer_.At(TokenKind::kName));
    return absl::OkStatus();
  }

  // "name: x:5, y:9", and under "sos" then "<= type" or "<= type:priority".
  absl::Status ReadSet() {
    SpecialOrderedSet set = {.type = declaration_ == "sos2" ? 2 : 1};
    LpLexer next = lexer_;
    if (const auto label = next.TakeLabel();
        label && next.At(TokenKind::kName)) {
      set.name = static_cast<std::string>(*label);
      lexer_ = next;
    }
    do {
      PARETO_ASSIGN_OR_RETURN(const int index, parser_.ParseDeclaredVariable());
      double weight = set.members.size() + 1;
      if (Take(":")) {
        const double sign = parser_.ParseSigns();
        PARETO_ASSIGN_OR_RETURN(weight, source_.Coefficient(Here()));
        weight *= sign;
        lexer_.Advance();
      }
      set.members.push_back({index, weight});
    } while (Take(",") || lexer_.At(TokenKind::kName));
    if (declaration_ == "sos" || lexer_.At(TokenKind::kAtMost)) {
      if (!Take("<=") && !Take("<")) return parser_.Unexpected("<= and a type");
      PARETO_ASSIGN_OR_RETURN(const double type, parser_.ParseBound());
      if (declaration_ == "sos" ? type != 1 && type != 2 : type != set.type) {
        return source_.Error(start_, "a set's type must be 1 or 2, and agree ",
                             "with its section");
      }
      set.type = static_cast<int>(type);
      if (Take(":")) PARETO_RETURN_IF_ERROR(parser_.ParseBound().status());
    }
    return constructs_.AddSet(std::move(set), start_);
  }

  Source& source_;
  LpLexer lexer_;
  ModelBuilder builder_;
  LpExpressionParser parser_;
  ConstructBuilder constructs_;
  Model& model_;
  const bool is_sense_chosen_;

  TermCollector collector_;
  absl::string_view start_;  // Of the statement.
  std::string declaration_;  // The last of kDeclarations so far.
  absl::flat_hash_map<absl::string_view, int> rows_;
  std::vector<StatedBounds> stated_;  // By variable.
};

}  // namespace

bool IsLpSolveText(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  LpLexer lexer(text, LpNames::kLpSolve);
  if (absl::StartsWith(text, "\\") || absl::StartsWith(lexer.ahead(), "{"))
    return false;
  if (absl::StartsWith(text, "/*") || absl::StartsWith(text, "//")) return true;
  const std::optional<LpKeyword> keyword = lexer.Keyword();
  // Without its colon, the sense opens a file in CPLEX's format.
  if (!lexer.TakeLabel() && keyword && keyword->IsSense()) return false;
  while (lexer.At(TokenKind::kName) || lexer.At(TokenKind::kNumber) ||
         lexer.At(TokenKind::kSign) || lexer.At(TokenKind::kTimes)) {
    lexer.Advance();
  }
  return lexer.token().text == ";" ||
         (absl::EndsWith(text, ";") && !absl::StrContains(text, '\\'));
}

absl::StatusOr<Model> ReadLpSolve(Source& source, const ReadOptions& options) {
  return LpSolveReader(source, options).Read();
}

}  // namespace pareto::io
