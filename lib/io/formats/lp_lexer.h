// The tokens and keywords of the LP format.

#ifndef PARETO_IO_FORMATS_LP_LEXER_H_
#define PARETO_IO_FORMATS_LP_LEXER_H_

#include <optional>

#include "absl/strings/string_view.h"

namespace pareto::io {

// CPLEX's and Gurobi's limit. Longer names are read too.
inline constexpr int kMaxLpNameSize = 255;

// Where a name ends.
enum class LpNames {
  kPlain,  // At any sign or relation, as in CPLEX: "2x-y" is two terms.
  kWords,  // At a space, as in Gurobi: "2x-y" is a name.
  kWordsAndNumbers,  // The same, and a number may be a name too.
  kLpSolve,          // Also at commas and semicolons. Comments are as in C++.
};

enum class TokenKind {
  kName,
  kNumber,  // Unsigned. Takes in stray commas and points, to be refused whole.
  kSign,
  kAtMost,
  kAtLeast,
  kEqual,
  kColon,
  kTimes,
  kArrow,
  kOther,
  kEndOfText,
};

struct Token {
  TokenKind kind = TokenKind::kEndOfText;
  absl::string_view text;
  bool starts_line = true;

  bool IsRelation() const {
    return kind == TokenKind::kAtMost || kind == TokenKind::kAtLeast ||
           kind == TokenKind::kEqual;
  }
};

enum class LpSection {
  kMinimize,
  kMaximize,
  kConstraints,
  kExtraConstraints,
  kBounds,
  kGeneral,
  kInteger,
  kBinary,
  kSemicontinuous,
  kSemiinteger,
  kSets,
  kGeneralConstraints,
  kPiecewiseConstraints,
  kPiecewiseObjective,
  kUnsupported,
  kEnd,
};

struct LpKeyword {
  LpSection section;
  absl::string_view text;  // As in the file.

  bool IsSense() const {
    return section == LpSection::kMinimize || section == LpSection::kMaximize;
  }
};

// Cheap to copy, which is the way to look further ahead.
class LpLexer {
 public:
  explicit LpLexer(absl::string_view text, LpNames names = LpNames::kPlain);

  LpNames names() const { return names_; }
  bool splits_at_spaces() const {
    return names_ == LpNames::kWords || names_ == LpNames::kWordsAndNumbers;
  }

  const Token& token() const { return token_; }
  bool At(TokenKind kind) const { return token_.kind == kind; }

  // The text after the current token.
  absl::string_view rest() const {
    return {next_, static_cast<size_t>(end_ - next_)};
  }

  // The text from the current token on.
  absl::string_view ahead() const {
    return {token_.text.data(), token_.text.size() + rest().size()};
  }

  void Advance();

  // Moves to the first token after `text`, which starts at the current one.
  void Skip(absl::string_view text);

  // The text from here on that spells `phrase`, in any case. A space in the
  // phrase stands for any blanks.
  std::optional<absl::string_view> Phrase(absl::string_view phrase) const;

  // The keyword that is spelt here. It may yet be a name: LP reserves no word.
  std::optional<LpKeyword> Keyword() const;

  // If a name and a colon come next, moves past them and returns the name.
  std::optional<absl::string_view> TakeLabel();
  bool AtLabel() const { return LpLexer(*this).TakeLabel().has_value(); }

 private:
  char Peek(int offset = 0) const {
    return offset < end_ - next_ ? next_[offset] : '\0';
  }
  void SkipSpace();
  bool SkipCComment();
  TokenKind Scan();
  TokenKind ScanWord();
  TokenKind ScanForLpSolve();
  TokenKind ScanRelation();
  void ScanNumber();
  void ScanName();

  const char* next_;
  const char* end_;
  LpNames names_;
  Token token_;
};

// Whether `word` is one name under LpNames::kPlain.
bool IsPlainLpName(absl::string_view word);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_LEXER_H_
