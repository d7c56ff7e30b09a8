#include "pareto/io/text/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "pareto/io/text/accents.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

constexpr char kDosEndOfFile = '\x1A';

// Bytes 0x80 to 0x9F. From 0xA0 on, a byte is its own code point.
constexpr char16_t kWindows1252[] =
    u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021"
    u"\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D\uFFFD"
    u"\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014"
    u"\u02DC\u2122\u0161\u203A\u0153\uFFFD\u017E\u0178";

struct Character {
  char32_t code = 0;
  int size = 0;  // In bytes; 0 if they are not valid UTF-8.
};

bool IsScalarValue(char32_t code) {
  return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

Character FirstCharacter(absl::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const int size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return {};
  char32_t code = lead & (0x7F >> size);
  for (int i = 1; i < size; ++i) {
    if (!IsContinuationByte(text[i])) return {};
    code = code << 6 | (text[i] & 0x3F);
  }
  constexpr char32_t kSmallest[] = {0, 0, 0x80, 0x800, 0x10000};
  if (code < kSmallest[size] || !IsScalarValue(code)) return {};
  return {code, size};
}

void AppendUtf8(char32_t code, std::string& text) {
  constexpr int kLead[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>(kLead[more] | code >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) {
    text.push_back(static_cast<char>(0x80 | (code >> (6 * i) & 0x3F)));
  }
}

// The first byte from `at` on that is not printable ASCII, a tab or "\n".
size_t NextUnusualByte(absl::string_view text, size_t at) {
  using Block = uint8_t __attribute__((vector_size(16)));
  const auto is_unusual = [](auto byte) {
    return ((byte < ' ') | (byte > '~')) & (byte != '\n') & (byte != '\t');
  };
  for (Block block; at + sizeof block <= text.size(); at += sizeof block) {
    std::memcpy(&block, &text[at], sizeof block);
    const auto found =
        std::bit_cast<std::array<uint64_t, 2>>(is_unusual(block));
    if ((found[0] | found[1]) != 0) break;
  }
  while (at < text.size() && !is_unusual(static_cast<uint8_t>(text[at]))) ++at;
  return at;
}

// Copies a text only if a part of it is replaced.
class Rewriter {
 public:
  explicit Rewriter(absl::string_view text) : text_(text) {}

  void Replace(size_t at, size_t size, absl::string_view replacement) {
    if (copied_ == 0) result_.reserve(text_.size());
    absl::StrAppend(&result_, text_.substr(copied_, at - copied_), replacement);
    copied_ = at + size;
  }

  std::optional<std::string> Finish() {
    if (copied_ == 0) return std::nullopt;
    absl::StrAppend(&result_, text_.substr(copied_));
    return std::move(result_);
  }

 private:
  absl::string_view text_;
  size_t copied_ = 0;
  std::string result_;
};

struct WideEncoding {
  int unit_size;
  bool big_endian;

  char32_t UnitAt(absl::string_view bytes, size_t at) const {
    char32_t unit = 0;
    for (int i = 0; i < unit_size; ++i) {
      const int byte = big_endian ? i : unit_size - 1 - i;
      unit = unit << 8 | static_cast<uint8_t>(bytes[at + byte]);
    }
    return unit;
  }
};

// Every format starts with an ASCII character, so zero bytes give away a wide
// encoding even without a byte-order mark.
std::optional<WideEncoding> DetectWideEncoding(absl::string_view bytes) {
  for (const WideEncoding encoding :
       {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (bytes.size() < encoding.unit_size) continue;
    const char32_t first = encoding.UnitAt(bytes, 0);
    if (first == 0xFEFF || (first >= '\t' && first <= 0xFF)) return encoding;
  }
  return std::nullopt;
}

std::string LineLabel(absl::string_view text_before) {
  return absl::StrCat(
      "line ", 1 + std::count(text_before.begin(), text_before.end(), '\n'));
}

absl::StatusOr<std::string> DecodeWide(absl::string_view bytes,
                                       WideEncoding encoding) {
  std::string text;
  text.reserve(bytes.size() / encoding.unit_size);
  size_t at = 0;
  for (; at + encoding.unit_size <= bytes.size(); at += encoding.unit_size) {
    char32_t code = encoding.UnitAt(bytes, at);
    if (encoding.unit_size == 2 && code >> 10 == 0xD800 >> 10 &&
        at + 4 <= bytes.size()) {
      const char32_t low = encoding.UnitAt(bytes, at + 2);
      if (low >> 10 != 0xDC00 >> 10) break;
      code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
      at += 2;
    }
    if (!IsScalarValue(code)) break;
    AppendUtf8(code, text);
  }
  if (at == bytes.size()) return text;
  return absl::InvalidArgumentError(
      absl::StrCat(LineLabel(text), ": the UTF-", 8 * encoding.unit_size,
                   " text is damaged or cut off"));
}

// Windows-1252 text can hold valid UTF-8 by chance, and UTF-8 text a few pasted
// bytes that are not, so the majority decides.
std::string DecodeDamagedUtf8(absl::string_view bytes, bool is_mostly_utf8) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    auto [code, size] = FirstCharacter(bytes);
    if (size == 0 || (size > 1 && !is_mostly_utf8)) {
      const auto byte = static_cast<uint8_t>(bytes[0]);
      code = byte < 0xA0 ? kWindows1252[byte - 0x80] : byte;
      size = 1;
    }
    AppendUtf8(code, text);
    bytes.remove_prefix(size);
  }
  return text;
}

absl::StatusOr<std::optional<std::string>> DecodeNarrow(
    absl::string_view bytes, std::vector<std::string>& warnings) {
  const bool is_marked = absl::ConsumePrefix(&bytes, "\xEF\xBB\xBF");
  std::optional<size_t> first_invalid;
  int64_t valid_less_invalid = 0;
  for (size_t at = 0; (at = NextUnusualByte(bytes, at)) < bytes.size();) {
    if (bytes[at] == '\0') {
      return absl::InvalidArgumentError(absl::StrCat(
          LineLabel(bytes.substr(0, at)),
          ": found a zero byte, so this is not a text file; save the model as "
          "plain text"));
    }
    const int size = FirstCharacter(bytes.substr(at)).size;
    if (size == 0 && !first_invalid) first_invalid = at;
    if (size != 1) valid_less_invalid += size == 0 ? -1 : 1;
    at += std::max(size, 1);
  }
  if (!first_invalid) {
    return is_marked ? std::optional(static_cast<std::string>(bytes))
                     : std::nullopt;
  }
  warnings.push_back(absl::StrCat(
      LineLabel(bytes.substr(0, *first_invalid)),
      ": the text is not UTF-8 and was read as Windows-1252; if names look "
      "wrong, save the file as UTF-8"));
  return DecodeDamagedUtf8(bytes, is_marked || valid_less_invalid >= 0);
}

struct Substitution {
  char32_t first;
  char32_t last;
  const char* plain;
};

constexpr Substitution kSubstitutions[] = {
    // Line ends.
    {0x0B, 0x0D, "\n"},
    {0x85, 0x85, "\n"},
    {0x2028, 0x2029, "\n"},
    // Spaces.
    {0xA0, 0xA0, " "},
    {0x2000, 0x200A, " "},
    {0x202F, 0x202F, " "},
    {0x205F, 0x205F, " "},
    {0x3000, 0x3000, " "},
    // Soft hyphen, zero-width characters and direction marks.
    {kDosEndOfFile, kDosEndOfFile, ""},
    {0xAD, 0xAD, ""},
    {0x200B, 0x200F, ""},
    {0x202A, 0x202E, ""},
    {0x2060, 0x2069, ""},
    {0xFEFF, 0xFEFF, ""},
    // Dashes and signs.
    {0x2010, 0x2015, "-"},
    {0x2212, 0x2212, "-"},
    {0xFE63, 0xFE63, "-"},
    {0x2264, 0x2264, "<="},
    {0x2266, 0x2266, "<="},
    {0x2A7D, 0x2A7D, "<="},
    {0x2265, 0x2265, ">="},
    {0x2267, 0x2267, ">="},
    {0x2A7E, 0x2A7E, ">="},
    {0xD7, 0xD7, "*"},
    {0x2217, 0x2217, "*"},
    {0x2219, 0x2219, "*"},
    {0x22C5, 0x22C5, "*"},
    {0x2715, 0x2716, "*"},
    {0x2795, 0x2795, "+"},
    {0x2796, 0x2796, "-"},
    {0x221E, 0x221E, "inf"},
    {0x2018, 0x2019, "'"},
};

std::optional<std::string> PlainForm(char32_t code) {
  // The full-width forms of East Asian keyboards.
  if (code >= 0xFF01 && code <= 0xFF5E) {
    return std::string(1, static_cast<char>(code - 0xFF01 + '!'));
  }
  for (const Substitution& entry : kSubstitutions) {
    if (code >= entry.first && code <= entry.last) return entry.plain;
  }
  return std::nullopt;
}

// A middle dot or a bullet means times, but for the Catalan double l. Amid
// other unusual characters, it is more likely part of a name in another code
// page.
bool IsTimesDot(char32_t code, char before, absl::string_view rest) {
  if (code != 0xB7 && code != 0x2022) return false;
  if (IsDigit(before)) return true;
  const char after = rest.empty() ? ' ' : absl::ascii_tolower(rest[0]);
  return absl::ascii_isascii(before) &&
         (after == ' ' || absl::ascii_isalnum(after)) &&
         !(absl::ascii_tolower(before) == 'l' && after == 'l');
}

bool IsControl(char32_t code) {
  return code < ' ' || (code >= 0x7F && code < 0xA0) ||
         (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

absl::StatusOr<std::optional<std::string>> ToUtf8(
    absl::string_view bytes, std::vector<std::string>& warnings) {
  const std::optional<WideEncoding> encoding = DetectWideEncoding(bytes);
  if (!encoding) return DecodeNarrow(bytes, warnings);
  PARETO_ASSIGN_OR_RETURN(std::string text, DecodeWide(bytes, *encoding));
  PARETO_ASSIGN_OR_RETURN(auto unmarked, DecodeNarrow(text, warnings));
  if (!unmarked) unmarked = std::move(text);
  return unmarked;
}

std::optional<std::string> ToPlainText(absl::string_view utf8) {
  Rewriter rewriter(utf8);
  for (size_t at = 0; (at = NextUnusualByte(utf8, at)) < utf8.size();) {
    const absl::string_view rest = utf8.substr(at);
    const Character character = FirstCharacter(rest);
    const char before = at > 0 ? utf8[at - 1] : ' ';
    const absl::string_view composed =
        character.size == 2 ? ComposeAccent(before, character.code) : "";
    if (!composed.empty()) {
      rewriter.Replace(at - 1, 1 + character.size, composed);
    } else if (IsTimesDot(character.code, before,
                          rest.substr(character.size))) {
      rewriter.Replace(at, character.size, "*");
    } else if (!absl::StartsWith(rest, "\r\n") &&
               !absl::StartsWith(rest, "\r\r\n")) {
      // Converting line ends twice gives the second of those.
      if (const auto plain = PlainForm(character.code)) {
        rewriter.Replace(at, character.size, *plain);
      }
    }
    at += std::max(character.size, 1);
  }
  return rewriter.Finish();
}

bool IsPlainWord(absl::string_view text) {
  for (absl::string_view rest = text; !rest.empty();) {
    const auto [code, size] = FirstCharacter(rest);
    if (size == 0 || code == ' ' || IsControl(code)) return false;
    rest.remove_prefix(size);
  }
  return !ToPlainText(text);
}

std::string Quote(absl::string_view text) {
  constexpr int kMaxCharacters = 80;
  std::string result = "\"";
  for (int count = 0; !text.empty() && count < kMaxCharacters; ++count) {
    const auto [code, size] = FirstCharacter(text);
    if (size == 0) {
      absl::StrAppendFormat(&result, "\\x%02X", static_cast<uint8_t>(text[0]));
    } else if (code == '\t') {
      result += ' ';
    } else if (IsControl(code)) {
      absl::StrAppendFormat(&result, "\\u%04X", static_cast<int>(code));
    } else {
      absl::StrAppend(&result, text.substr(0, size));
    }
    text.remove_prefix(std::max(size, 1));
  }
  return absl::StrCat(result, text.empty() ? "\"" : "...\"");
}

}  // namespace pareto::io
