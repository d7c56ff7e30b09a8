// The one place that copes with how people save and paste text.

#ifndef PARETO_IO_TEXT_TEXT_H_
#define PARETO_IO_TEXT_TEXT_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pareto::io {

// Converts UTF-16, UTF-32 or Windows-1252 to UTF-8 without a byte-order mark.
// Returns nullopt if `bytes` is that already, and an error if it is not text.
absl::StatusOr<std::optional<std::string>> ToUtf8(
    absl::string_view bytes, std::vector<std::string>& warnings);

// Ends each line with "\n" or "\r\n", replaces typographic spaces and signs by
// their ASCII forms, joins accents to their letters, and drops invisible
// characters. Returns nullopt if there
// is nothing to change.
std::optional<std::string> ToPlainText(absl::string_view utf8);

// Whether `text` is UTF-8 without blanks or control characters, which ToUtf8
// and ToPlainText would leave as it is.
bool IsPlainWord(absl::string_view text);

// The start of `text` in quotes, safe to show in a terminal or a log.
std::string Quote(absl::string_view text);

inline bool IsContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

// White space within a line.
inline bool IsBlank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

inline bool IsDigit(char c) { return c >= '0' && c <= '9'; }

// Removes the first line from `text`, and returns it without its "\n".
inline absl::string_view TakeLine(absl::string_view& text) {
  const absl::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size() + (line.size() < text.size() ? 1 : 0));
  return line;
}

// Removes the first word from `line` and returns it; empty if there is none.
inline absl::string_view TakeWord(absl::string_view& line) {
  size_t start = 0;
  while (start < line.size() && IsBlank(line[start])) ++start;
  size_t end = start;
  while (end < line.size() && !IsBlank(line[end])) ++end;
  const absl::string_view word(line.data() + start, end - start);
  line.remove_prefix(end);
  return word;
}

}  // namespace pareto::io

#endif  // PARETO_IO_TEXT_TEXT_H_
