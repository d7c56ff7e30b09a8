#include "pareto/io/formats/lp_dialects.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "pareto/io/formats/lp_reader.h"
#include "pareto/io/formats/lp_solve_reader.h"
#include "pareto/io/name_index.h"
#include "pareto/io/text/text.h"
#include "pareto/io/writing_tool.h"

namespace pareto::io {
namespace {

// Whether a word looks more like a name than like arithmetic or a slip.
bool IsLikelyName(absl::string_view word, bool is_from_pulp) {
  // PuLP replaces just these.
  if (is_from_pulp) return word.find_first_of("+-[]>/") == word.npos;
  if (word[0] == '-' || absl::StrContains("->=,;", word.back())) return false;
  const size_t digits = word.find_first_not_of("0123456789");
  if (digits != word.npos && word[digits] == '_') word.remove_prefix(digits);
  return IsPlainLpName(
      absl::StrReplaceAll(word, {{"->", "_"}, {"==", "_"}, {"-", "_"}}));
}

// What the names that only kWords allows say about that reading.
struct Evidence {
  absl::string_view first_name;  // Empty if the model has no such name.
  // One whose parts, as x and y in "x-y", are all variables too.
  absl::string_view name_of_variables;
  bool some_part_is_variable = false;
  bool all_are_likely = true;
};

Evidence Weigh(const Model& model, bool is_from_pulp) {
  Evidence evidence;
  NameIndex variables;
  for (const Variable& variable : model.variables) {
    const std::string& name = variable.name;
    if (IsPlainLpName(name) && name.back() != ',' && name.back() != ';')
      continue;
    if (evidence.first_name.empty()) {
      evidence.first_name = name;
      for (const Variable& other : model.variables) variables.Add(other.name);
    }
    evidence.all_are_likely &= IsLikelyName(name, is_from_pulp);
    int parts = 0;
    int known = 0;
    for (LpLexer lexer(name); !lexer.At(TokenKind::kEndOfText);
         lexer.Advance()) {
      if (!lexer.At(TokenKind::kName) || lexer.token().text == name) continue;
      ++parts;
      if (variables.Find(lexer.token().text) != kNotFound) ++known;
    }
    evidence.some_part_is_variable |= known > 0;
    if (known > 0 && known == parts) evidence.name_of_variables = name;
  }
  return evidence;
}

struct Attempt {
  Attempt(absl::string_view text, const ReadOptions& options, LpNames names)
      : source(text), reading(ReadLpAs(names, source, options)) {}

  bool ok() const { return reading.model.ok(); }

  // A limit ends the search for a reading, as success does.
  bool IsMalformed() const {
    return absl::IsInvalidArgument(reading.model.status());
  }

  void Warn(absl::string_view name, absl::string_view cause) {
    const absl::string_view text = source.text();
    source.Warn(text.substr(std::min(text.find(name), text.size())),
                absl::StrCat(Quote(name), cause));
  }

  Source source;
  LpReading reading;
};

Attempt ReadGurobiFile(absl::string_view text, const ReadOptions& options) {
  Attempt words(text, options, LpNames::kWords);
  if (words.ok()) {
    const Evidence evidence = Weigh(*words.reading.model, false);
    if (!evidence.name_of_variables.empty()) {
      words.Warn(evidence.name_of_variables,
                 " was read as one name, as Gurobi reads it; put spaces in it "
                 "if it is arithmetic");
    }
  }
  if (!words.IsMalformed()) return words;
  // A person may have added lines in the usual style.
  Attempt plain(text, options, LpNames::kPlain);
  if (plain.ok() && !plain.reading.split_words.at_hyphen &&
      !plain.reading.split_words.before_underscore) {
    return plain;
  }
  Attempt numbers(text, options, LpNames::kWordsAndNumbers);
  if (!numbers.ok()) return words;
  numbers.source.Warn({},
                      "as in Gurobi, a number in a variable's place was "
                      "read as a name");
  return numbers;
}

Attempt ReadOtherFile(absl::string_view text, const ReadOptions& options) {
  const bool is_from_pulp = IsWrittenByPulp(text);
  Attempt plain(text, options, LpNames::kPlain);
  const bool is_doubtful =
      plain.reading.split_words.at_hyphen ||
      plain.reading.split_words.before_underscore ||
      (is_from_pulp && plain.reading.split_words.after_number);
  if (plain.ok() ? !is_doubtful : !plain.IsMalformed()) return plain;

  Attempt words(text, options, LpNames::kWords);
  if (!words.ok()) return plain;
  const Evidence evidence = Weigh(*words.reading.model, is_from_pulp);
  // The readings may differ only in the rows' names.
  if (evidence.first_name.empty()) return std::move(plain.ok() ? plain : words);
  if (!evidence.all_are_likely) return plain;
  if (!plain.ok()) {
    if (!evidence.name_of_variables.empty()) return plain;
    if (is_from_pulp) return words;
  } else if (evidence.some_part_is_variable ||
             !(is_from_pulp || absl::StrContains(text, " + ") ||
               absl::StrContains(text, " - "))) {
    plain.Warn(evidence.first_name,
               " was read as arithmetic, although Gurobi would take it for one "
               "name; put spaces in it, or rename the variable");
    return plain;
  }
  words.Warn(evidence.first_name,
             " and words like it were read as names, as Gurobi reads them; put "
             "spaces in them if they are arithmetic");
  return words;
}

}  // namespace

absl::StatusOr<Model> ReadLp(Source& source, const ReadOptions& options) {
  const absl::string_view text = source.text();
  if (IsLpSolveText(text)) return ReadLpSolve(source, options);
  Attempt attempt = IsWrittenByGurobi(text) ? ReadGurobiFile(text, options)
                                            : ReadOtherFile(text, options);
  source = std::move(attempt.source);
  return std::move(attempt.reading.model);
}

}  // namespace pareto::io
