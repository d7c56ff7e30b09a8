#include "pareto/io/formats/lp_lexer.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/text/source.h"
#include "pareto/io/text/text.h"

namespace pareto::io {
namespace {

// Brackets are not among these, since they come in pairs.
constexpr std::array<bool, 256> kNameCharacters = [] {
  std::array<bool, 256> table = {};
  for (int c = '!'; c < table.size(); ++c) table[c] = c != 0x7F;
  for (const char c : absl::string_view("+-*^<>=:\\[](")) table[c] = false;
  return table;
}();

bool IsNameCharacter(char c) {
  return kNameCharacters[static_cast<uint8_t>(c)];
}

bool IsVisible(char c) { return static_cast<uint8_t>(c) > ' ' && c != 0x7F; }

// A phrase comes before those that it starts with.
constexpr LpKeyword kKeywords[] = {
    {LpSection::kMinimize, "minimize"},
    {LpSection::kMinimize, "minimise"},
    {LpSection::kMinimize, "minimum"},
    {LpSection::kMinimize, "min"},
    {LpSection::kMaximize, "maximize"},
    {LpSection::kMaximize, "maximise"},
    {LpSection::kMaximize, "maximum"},
    {LpSection::kMaximize, "max"},
    {LpSection::kConstraints, "subject to"},
    {LpSection::kConstraints, "such that"},
    {LpSection::kConstraints, "s.t."},
    {LpSection::kConstraints, "st."},
    {LpSection::kConstraints, "st"},
    {LpSection::kExtraConstraints, "lazy constraints"},
    {LpSection::kExtraConstraints, "user cuts"},
    {LpSection::kGeneralConstraints, "general constraints"},
    {LpSection::kGeneralConstraints, "general constraint"},
    {LpSection::kGeneralConstraints, "gencons"},
    {LpSection::kSemicontinuous, "semi-continuous"},
    {LpSection::kSemicontinuous, "semi continuous"},
    {LpSection::kSemiinteger, "semi-integer"},
    {LpSection::kSemicontinuous, "semis"},
    {LpSection::kSemicontinuous, "semi"},
    {LpSection::kSets, "sos"},
    {LpSection::kPiecewiseConstraints, "pwl"},
    {LpSection::kPiecewiseObjective, "pwlobj"},
    {LpSection::kUnsupported, "scenario"},
    {LpSection::kBounds, "bounds"},
    {LpSection::kBounds, "bound"},
    {LpSection::kGeneral, "generals"},
    {LpSection::kGeneral, "general"},
    {LpSection::kGeneral, "gen"},
    {LpSection::kInteger, "integers"},
    {LpSection::kInteger, "integer"},
    {LpSection::kBinary, "binaries"},
    {LpSection::kBinary, "binary"},
    {LpSection::kBinary, "bin"},
    {LpSection::kEnd, "end"},
};

}  // namespace

bool IsPlainLpName(absl::string_view word) {
  const LpLexer lexer(word);
  return lexer.At(TokenKind::kName) && lexer.token().text == word;
}

LpLexer::LpLexer(absl::string_view text, LpNames names)
    : next_(text.data()), end_(text.data() + text.size()), names_(names) {
  Advance();
  token_.starts_line = true;
}

void LpLexer::Advance() {
  SkipSpace();
  const char* const start = next_;
  token_.kind = names_ == LpNames::kPlain     ? Scan()
                : names_ == LpNames::kLpSolve ? ScanForLpSolve()
                                              : ScanWord();
  token_.text = absl::string_view(start, next_ - start);
}

void LpLexer::Skip(absl::string_view text) {
  next_ = text.data() + text.size();
  Advance();
}

void LpLexer::SkipSpace() {
  token_.starts_line = false;
  while (next_ != end_) {
    if (IsBlank(*next_)) {
      ++next_;
    } else if (*next_ == '\n') {
      token_.starts_line = true;
      ++next_;
    } else if (*next_ == '\\' && names_ != LpNames::kLpSolve) {
      next_ = std::find(next_, end_, '\n');
    } else if (names_ != LpNames::kLpSolve || !SkipCComment()) {
      return;
    }
  }
  token_.starts_line = true;
}

// A comment that is never closed stays, and so is refused.
bool LpLexer::SkipCComment() {
  if (Peek() != '/') return false;
  if (Peek(1) == '/') {
    next_ = std::find(next_, end_, '\n');
    return true;
  }
  const size_t close = Peek(1) == '*' ? rest().find("*/", 2) : rest().npos;
  if (close == absl::string_view::npos) return false;
  next_ += close + 2;
  return true;
}

TokenKind LpLexer::ScanForLpSolve() {
  const auto at_name_character = [this] {
    if (Peek() == '/') return Peek(1) != '/' && Peek(1) != '*';
    return IsNameCharacter(Peek())
               ? !absl::StrContains(",;)", Peek())
               : Peek() == '[' || Peek() == ']' || Peek() == '^';
  };
  if (absl::ascii_isalpha(Peek()) || Peek() == '_' ||
      !absl::ascii_isascii(Peek())) {
    while (at_name_character()) ++next_;
    return TokenKind::kName;
  }
  const TokenKind kind = Scan();
  return kind == TokenKind::kName ? TokenKind::kOther : kind;
}

// A word is a name unless the whole of it is a mark or a number.
TokenKind LpLexer::ScanWord() {
  const char* end = next_;
  for (int depth = 0; end != end_ && IsVisible(*end); ++end) {
    if (IsNameCharacter(*end) && *end != ')') continue;
    if (*end == '[' || *end == '(') ++depth;
    if (*end == ']' || *end == ')') --depth;
    if (*end == ':' && (depth <= 0 || end + 1 == end_ || !IsVisible(end[1])))
      break;
  }
  if (end == next_) return Scan();
  if (!absl::ascii_isalpha(*next_)) {
    const TokenKind kind = Scan();
    if (next_ == end) return kind;
    if (kind == TokenKind::kSign) {
      const absl::string_view magnitude(next_, end - next_);
      const LpLexer number(magnitude);
      if (IsInfinityWord(magnitude) ||
          (number.At(TokenKind::kNumber) && number.rest().empty())) {
        return kind;
      }
    }
  }
  next_ = end;
  return TokenKind::kName;
}

TokenKind LpLexer::Scan() {
  if (next_ == end_) return TokenKind::kEndOfText;
  const char first = *next_;
  if (IsDigit(first) || ((first == '.' || first == ',') && IsDigit(Peek(1)))) {
    ScanNumber();
    return TokenKind::kNumber;
  }
  switch (first) {
    case '-':
    case '+':
      ++next_;
      if (first == '+' || Peek() != '>') return TokenKind::kSign;
      ++next_;
      return TokenKind::kArrow;
    case '<':
    case '>':
    case '=':
      return ScanRelation();
    case ':':
      ++next_;
      return TokenKind::kColon;
    case '*':
      ++next_;
      return TokenKind::kTimes;
    case '.':
    case ',':
    case ';':
    case '/':
    case ')':
      break;
    default:
      if (!IsNameCharacter(first)) break;
      ScanName();
      return TokenKind::kName;
  }
  ++next_;
  return TokenKind::kOther;
}

TokenKind LpLexer::ScanRelation() {
  char relation = *next_++;
  if (relation == '<' && Peek() == '-' && Peek(1) == '>') {
    next_ += 2;
    return TokenKind::kArrow;
  }
  if (relation == '=' && (Peek() == '<' || Peek() == '>')) {
    relation = *next_++;
  } else if (Peek() == '=') {
    ++next_;
  }
  if (relation == '=') return TokenKind::kEqual;
  return relation == '<' ? TokenKind::kAtMost : TokenKind::kAtLeast;
}

void LpLexer::ScanNumber() {
  const auto skip_digits = [this] {
    while (IsDigit(Peek()) || Peek() == '.' ||
           (Peek() == ',' && IsDigit(Peek(1)))) {
      ++next_;
    }
  };
  skip_digits();
  if (Peek() != 'e' && Peek() != 'E') return;
  const int first_digit = Peek(1) == '+' || Peek(1) == '-' ? 2 : 1;
  if (!IsDigit(Peek(first_digit))) return;
  next_ += first_digit;
  skip_digits();
}

void LpLexer::ScanName() {
  while (true) {
    while (next_ != end_ && IsNameCharacter(*next_)) ++next_;
    if (Peek() != '[' && Peek() != '(') return;
    // An index may hold signs and colons, as in x[-1,a:b].
    int depth = 0;
    int size = 0;
    do {
      const char c = Peek(size++);
      if (c == '[' || c == '(') ++depth;
      if (c == ']' || c == ')') --depth;
    } while (depth > 0 && size < kMaxLpNameSize && IsVisible(Peek(size)));
    if (depth > 0) return;
    next_ += size;
  }
}

std::optional<absl::string_view> LpLexer::Phrase(
    absl::string_view phrase) const {
  const char* const start = token_.text.data();
  const char* at = start;
  for (const char expected : phrase) {
    if (at == end_) return std::nullopt;
    if (expected == ' ' && IsBlank(*at)) {
      at = std::find_if_not(at, end_, IsBlank);
    } else if (absl::ascii_tolower(*at++) != expected) {
      return std::nullopt;
    }
  }
  if (at < next_ || (at != end_ && IsNameCharacter(*at))) return std::nullopt;
  return absl::string_view(start, at - start);
}

std::optional<LpKeyword> LpLexer::Keyword() const {
  if (!At(TokenKind::kName)) return std::nullopt;
  const char first = absl::ascii_tolower(token_.text[0]);
  for (const auto& [section, phrase] : kKeywords) {
    if (phrase[0] != first) continue;
    if (const auto text = Phrase(phrase)) return LpKeyword{section, *text};
  }
  return std::nullopt;
}

std::optional<absl::string_view> LpLexer::TakeLabel() {
  if (!At(TokenKind::kName) && !At(TokenKind::kNumber)) return std::nullopt;
  // Unlike a variable, a label may start with a digit and hold a hyphen. At the
  // start of a line it may hold relations too, as PuLP's "in==out" does.
  const absl::string_view marks = token_.starts_line ? "-<=>" : "-";
  const char* end = next_;
  while (names_ != LpNames::kLpSolve && end != end_ &&
         end - next_ < kMaxLpNameSize &&
         (IsNameCharacter(*end) || absl::StrContains(marks, *end))) {
    ++end;
  }
  const char* const colon = std::find_if_not(end, end_, IsBlank);
  if (colon == end_ || *colon != ':') return std::nullopt;
  const absl::string_view label(token_.text.data(), end - token_.text.data());
  Skip(absl::string_view(colon, 1));
  return label;
}

}  // namespace pareto::io
