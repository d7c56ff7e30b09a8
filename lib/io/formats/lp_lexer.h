// The tokens and keywords of the LP format.

#ifndef PARETO_IO_FORMATS_LP_LEXER_H_
#define PARETO_IO_FORMATS_LP_LEXER_H_

#include <optional>

#include "absl/strings/string_view.h"

namespace pareto::io {

// CPLEX's and Gurobi's limit. Longer names are read too.
inline constexpr int kMaxLpNameSize = 255;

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
  explicit LpLexer(absl::string_view text);

  const Token& token() const { return token_; }
  bool At(TokenKind kind) const { return token_.kind == kind; }

  // The text after the current token.
  absl::string_view rest() const {
    return {next_, static_cast<size_t>(end_ - next_)};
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
  TokenKind Scan();
  TokenKind ScanRelation();
  void ScanNumber();
  void ScanName();

  const char* next_;
  const char* end_;
  Token token_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_LEXER_H_
