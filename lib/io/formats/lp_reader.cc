#include "pareto/io/formats/lp_reader.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "pareto/io/formats/last_row_objectives.h"
#include "pareto/io/formats/lp_constructs.h"
#include "pareto/io/formats/lp_rows.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

using Extent = LpExpressionParser::Extent;

bool IsAttribute(absl::string_view word) {
  const std::string key = absl::AsciiStrToLower(word);
  return key == "priority" || key == "weight" || key == "abstol" ||
         key == "reltol";
}

class LpReader {
 public:
  LpReader(LpNames names, Source& source, const ReadOptions& options)
      : source_(source),
        options_(options),
        lexer_(source.text(), names),
        builder_(source, options),
        parser_(source, lexer_, builder_),
        constructs_(source, builder_),
        row_reader_(source, lexer_, parser_, builder_, constructs_),
        construct_reader_(source, lexer_, parser_, builder_, constructs_) {}

  absl::StatusOr<Model> Read() {
    PARETO_RETURN_IF_ERROR(ReadObjectives());
    PARETO_RETURN_IF_ERROR(ReadSections());
    PARETO_RETURN_IF_ERROR(ResolveDialect());
    ResolveBounds();
    PARETO_RETURN_IF_ERROR(parser_.CheckPiecewiseMarks());
    PARETO_RETURN_IF_ERROR(constructs_.Finish());
    return std::move(model());
  }

  const SplitWords& split_words() const { return parser_.split_words(); }

 private:
  Model& model() { return builder_.model(); }
  absl::string_view Here() const { return lexer_.token().text; }

  bool AtSectionEnd() const {
    return lexer_.At(TokenKind::kEndOfText) || parser_.SectionAhead();
  }

  void SkipKeyword(absl::string_view text) {
    lexer_.Skip(text);
    if (lexer_.At(TokenKind::kColon)) lexer_.Advance();
  }

  // After an objective no variable can follow, so "st" needs no line of its
  // own.
  bool AtConstraints() const {
    const std::optional<LpKeyword> keyword = lexer_.Keyword();
    return keyword && keyword->section == LpSection::kConstraints &&
           !(is_multi_objective_ && lexer_.AtLabel());
  }

  absl::Status ReadObjectives() {
    const std::optional<LpKeyword> keyword = lexer_.Keyword();
    if (!keyword || !keyword->IsSense()) {
      return parser_.Unexpected("\"Minimize\" or \"Maximize\"");
    }
    const Sense sense = keyword->section == LpSection::kMinimize
                            ? Sense::kMinimize
                            : Sense::kMaximize;
    SkipKeyword(keyword->text);
    for (const char* phrase : {"multi-objectives", "multi-objective"}) {
      if (const auto text = lexer_.Phrase(phrase)) {
        is_multi_objective_ = true;
        SkipKeyword(*text);
      }
    }
    PARETO_RETURN_IF_ERROR(ReadObjective(sense));
    while (!AtSectionEnd() && !AtConstraints()) {
      if (lexer_.token().IsRelation()) {
        return source_.Error(Here(), "an objective cannot hold ", Quote(Here()),
                             "; is \"Subject To\" missing?");
      }
      if (!lexer_.AtLabel()) return parser_.Unexpected("+, - or a new section");
      if (!is_multi_objective_) {
        source_.Warn(Here(),
                     "read as a further objective, although the header does "
                     "not say \"multi-objectives\"");
      }
      PARETO_RETURN_IF_ERROR(ReadObjective(sense));
    }
    return absl::OkStatus();
  }

  absl::Status ReadObjective(Sense sense) {
    const absl::string_view start = Here();
    Objective objective{
        .name = static_cast<std::string>(lexer_.TakeLabel().value_or("")),
        .sense = sense};
    PARETO_RETURN_IF_ERROR(ReadAttributes(objective));
    if (!AtEmptyObjective()) {
      PARETO_ASSIGN_OR_RETURN(Expression expression,
                              parser_.Parse(Extent::kUntilNextItem));
      if (std::isinf(expression.constant)) {
        return source_.Error(start, "an objective must be below 1e20");
      }
      objective.terms = std::move(expression.terms);
      objective.constant = expression.constant;
      objective_has_variables_ |= expression.has_variables;
    }
    return builder_.AddObjective(std::move(objective), start);
  }

  // An objective may be a lone variable with a name like "bin" or "gen".
  bool AtEmptyObjective() const {
    if (lexer_.At(TokenKind::kEndOfText) || lexer_.AtLabel()) return true;
    const std::optional<LpKeyword> keyword = parser_.SectionAhead();
    return keyword && (keyword->section == LpSection::kConstraints ||
                       keyword->section == LpSection::kBounds || AtLastToken());
  }

  bool AtLastToken() const {
    LpLexer next = lexer_;
    next.Advance();
    return next.At(TokenKind::kEndOfText);
  }

  absl::Status ReadAttributes(Objective& objective) {
    absl::flat_hash_set<std::string> seen;
    while (lexer_.At(TokenKind::kName)) {
      LpLexer next(lexer_.ahead());  // Splits "Weight=1" in any dialect.
      const absl::string_view name = next.token().text;
      next.Advance();
      if (!next.At(TokenKind::kEqual) ||
          (lexer_.splits_at_spaces() && !IsAttribute(name)))
        break;
      if (!seen.insert(absl::AsciiStrToLower(name)).second) {
        return source_.Error(name, Quote(name), " is given twice");
      }
      next.Advance();
      const char* const start = next.token().text.data();
      if (next.At(TokenKind::kSign)) next.Advance();
      const absl::string_view last = next.token().text;
      const absl::string_view value(start, last.data() + last.size() - start);
      PARETO_RETURN_IF_ERROR(SetAttribute(name, value, objective));
      lexer_.Skip(value);
    }
    return absl::OkStatus();
  }

  absl::Status SetAttribute(absl::string_view name, absl::string_view value,
                            Objective& objective) {
    const std::string key = absl::AsciiStrToLower(name);
    if (key == "priority") {
      PARETO_ASSIGN_OR_RETURN(objective.priority,
                              ParsePriority(value, source_));
    } else if (key == "weight") {
      PARETO_ASSIGN_OR_RETURN(const double weight, source_.Coefficient(value));
      SetSignedWeight(weight, objective, source_, name);
    } else if (key == "abstol") {
      PARETO_ASSIGN_OR_RETURN(objective.absolute_tolerance,
                              ParseTolerance(value, source_));
    } else if (key == "reltol") {
      PARETO_ASSIGN_OR_RETURN(objective.relative_tolerance,
                              ParseTolerance(value, source_));
    } else {
      return source_.Error(name, "expected Priority, Weight, AbsTol or RelTol ",
                           "before \"=\" but found ", Quote(name));
    }
    return absl::OkStatus();
  }

  absl::Status ReadSections() {
    for (bool is_first = true;; is_first = false) {
      const std::optional<LpKeyword> keyword = lexer_.Keyword();
      if (!keyword) return source_.CutOffError("End");
      if (keyword->section == LpSection::kConstraints && !is_first) {
        return source_.Error(Here(), Quote(keyword->text),
                             " must come once, right after the objectives");
      }
      SkipKeyword(keyword->text);
      if (keyword->section == LpSection::kEnd) break;
      if (keyword->section == LpSection::kExtraConstraints) SkipLazyLevel();
      while ((!AtSectionEnd() || AtListedVariable(keyword->section)) &&
             !AtHeadingWithColon()) {
        PARETO_RETURN_IF_ERROR(ReadItem(*keyword));
      }
    }
    if (lexer_.At(TokenKind::kEndOfText)) return absl::OkStatus();
    return source_.Error(Here(), "only comments may follow \"End\"");
  }

  // Gurobi writes "Lazy Constraints 2". The level does not change the model.
  void SkipLazyLevel() {
    if (!lexer_.At(TokenKind::kNumber) || lexer_.token().starts_line) return;
    LpLexer next = lexer_;
    next.Advance();
    if (next.token().starts_line) lexer_ = next;
  }

  // Taken for a label, a line such as "Bounds:" would turn bounds into rows.
  bool AtHeadingWithColon() {
    if (!lexer_.token().starts_line || !lexer_.Keyword()) return false;
    LpLexer next = lexer_;
    if (!next.TakeLabel() || !next.token().starts_line) return false;
    source_.Warn(Here(), "read as the start of a section, not as a row's name");
    return true;
  }

  // Only for a token that starts its line.
  size_t Indentation(const Token& token) const {
    const size_t offset = token.text.data() - source_.text().data();
    return offset - source_.text().rfind('\n', offset) - 1;
  }

  // In a list of names, a variable of the model wins over a keyword, unless the
  // next line is indented under it.
  bool AtListedVariable(LpSection section) {
    const bool is_list = section == LpSection::kGeneral ||
                         section == LpSection::kInteger ||
                         section == LpSection::kBinary ||
                         section == LpSection::kSemicontinuous ||
                         section == LpSection::kSemiinteger;
    if (!is_list || builder_.FindVariable(Here()) == kNotFound ||
        AtLastToken()) {
      return false;
    }
    LpLexer next = lexer_;
    next.Advance();
    if (next.token().starts_line &&
        Indentation(next.token()) > Indentation(lexer_.token()))
      return false;
    source_.Warn(Here(), "a keyword was read as the variable of that name");
    return true;
  }

  absl::Status ReadItem(const LpKeyword& keyword) {
    switch (keyword.section) {
      case LpSection::kConstraints:
      case LpSection::kExtraConstraints:
        return ReadRow();
      case LpSection::kBounds:
        return ReadBound();
      case LpSection::kGeneral:
      case LpSection::kInteger:
      case LpSection::kBinary:
      case LpSection::kSemicontinuous:
      case LpSection::kSemiinteger:
        return ReadListedVariable(keyword.section);
      case LpSection::kSets:
        return construct_reader_.ReadSet(Extent::kAnyLines);
      case LpSection::kGeneralConstraints:
        return construct_reader_.ReadGeneralConstraint();
      case LpSection::kPiecewiseConstraints:
        return construct_reader_.ReadPiecewiseConstraint();
      case LpSection::kPiecewiseObjective:
        return construct_reader_.ReadPiecewiseObjective();
      case LpSection::kMinimize:
      case LpSection::kMaximize:
        return source_.Error(keyword.text,
                             "a file has one sense; list all objectives under "
                             "it, and reverse one with \"Weight=-1\"");
      default:
        return source_.Error(keyword.text, "the section ", Quote(keyword.text),
                             " is not supported");
    }
  }

  absl::Status ReadRow() {
    const LpLexer start = lexer_;
    const absl::string_view label = lexer_.TakeLabel().value_or("");
    if ((SetType(label) || SetType(Here())) && AtLpSet(start)) {
      lexer_ = start;
      return construct_reader_.ReadSet(Extent::kOneLine);
    }
    last_row_ = start.token().text;
    return row_reader_.Read(label, last_row_);
  }

  absl::Status ReadBound() {
    const absl::string_view start = Here();
    std::optional<TokenKind> first_relation;
    double first_value = 0;
    if (parser_.AtBound()) {
      PARETO_ASSIGN_OR_RETURN(first_value, parser_.ParseBound());
      PARETO_ASSIGN_OR_RETURN(first_relation,
                              parser_.ParseRelation("<=, >= or ="));
    }
    PARETO_ASSIGN_OR_RETURN(const int index, parser_.ParseDeclaredVariable());
    Variable& variable = model().variables[index];
    if (first_relation) {
      SetBound(variable, Reversed(*first_relation), first_value);
      if (lexer_.token().IsRelation()) {
        PARETO_RETURN_IF_ERROR(parser_.ParseRangeEnd(*first_relation));
        PARETO_ASSIGN_OR_RETURN(const double value, parser_.ParseBound());
        SetBound(variable, *first_relation, value);
      }
    } else if (lexer_.Phrase("free")) {
      lexer_.Advance();
      variable.lower = -kInfinity;
      variable.upper = kInfinity;
    } else {
      PARETO_ASSIGN_OR_RETURN(const TokenKind relation,
                              parser_.ParseRelation("<=, >=, = or \"free\""));
      PARETO_ASSIGN_OR_RETURN(const double value, parser_.ParseBound());
      SetBound(variable, relation, value);
    }
    bound_lines_.resize(model().variables.size());
    bound_lines_[index] = start;
    return source_.CheckBounds(variable.lower, variable.upper, start);
  }

  absl::Status ReadListedVariable(LpSection section) {
    PARETO_ASSIGN_OR_RETURN(const int index, parser_.ParseDeclaredVariable());
    if (section == LpSection::kSemicontinuous ||
        section == LpSection::kSemiinteger) {
      constructs_.AddSemicontinuous(index);
    }
    model().variables[index].is_integer |=
        section != LpSection::kSemicontinuous;
    if (section == LpSection::kBinary) binaries_.push_back(index);
    if (section == LpSection::kInteger) integers_.push_back(index);
    return absl::OkStatus();
  }

  absl::Status ResolveDialect() {
    const bool has_dummy = !is_multi_objective_ && !objective_has_variables_ &&
                           model().objectives.size() == 1;
    if (options_.last_row_objectives == LastRowObjectives::kAlways) {
      if (!has_dummy) {
        source_.Warn({}, "the last rows replace the file's own objectives");
      }
    } else if (options_.last_row_objectives == LastRowObjectives::kDetect &&
               has_dummy && LastRowsLookLikeObjectives(model())) {
      source_.Warn(last_row_,
                   "the objective is empty and the last rows are numbered, so "
                   "they were read as the objectives");
    } else {
      return absl::OkStatus();
    }
    // The dialect's published fronts take these for 0/1 variables.
    bound_lines_.resize(model().variables.size());
    for (const int index : integers_) {
      if (!bound_lines_[index].empty()) continue;
      binaries_.push_back(index);
      source_.Warn({},
                   "with the objectives as last rows, a variable under "
                   "\"integers\" that has no bounds is 0 or 1");
    }
    return MakeLastRowsObjectives(model(), source_, last_row_);
  }

  void ResolveBounds() {
    for (const int index : binaries_) {
      Variable& variable = model().variables[index];
      variable.lower = std::max(variable.lower, 0.0);
      variable.upper = std::min(variable.upper, 1.0);
    }
    for (int j = 0; j < bound_lines_.size(); ++j) {
      if (model().variables[j].lower == 0 && model().variables[j].upper < 0) {
        source_.Warn(bound_lines_[j], kNegativeUpperBoundWarning);
      }
    }
  }

  Source& source_;
  const ReadOptions& options_;
  LpLexer lexer_;
  ModelBuilder builder_;
  LpExpressionParser parser_;
  ConstructBuilder constructs_;
  LpRowReader row_reader_;
  LpConstructReader construct_reader_;

  bool is_multi_objective_ = false;
  bool objective_has_variables_ = false;
  absl::string_view last_row_;
  // By variable, the start of its last bound; empty if it has none.
  std::vector<absl::string_view> bound_lines_;
  std::vector<int> binaries_;
  std::vector<int> integers_;  // Those listed under that very word.
};

}  // namespace

LpReading ReadLpAs(LpNames names, Source& source, const ReadOptions& options) {
  LpReader reader(names, source, options);
  return {reader.Read(), reader.split_words()};
}

}  // namespace pareto::io
