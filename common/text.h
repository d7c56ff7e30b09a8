// Makes text from callers and files safe to pass on.

#ifndef PARETO_COMMON_TEXT_H_
#define PARETO_COMMON_TEXT_H_

#include <cstddef>
#include <string>

#include "absl/strings/string_view.h"

namespace pareto {

struct Character {
  char32_t code = 0;
  absl::string_view bytes;  // In UTF-8.
};

// Removes the first character of `text`, which is not empty. A byte that starts
// no well-formed character is taken alone, as U+FFFD.
Character TakeCharacter(absl::string_view& text);

// Whether a terminal would obey the character rather than show it: control
// codes, line separators, and marks that reorder the text around them.
bool IsControl(char32_t code);

// Replaces what is not UTF-8, which a proto's string field cannot hold. Text
// beyond `max_bytes` gives way to "...".
std::string ValidUtf8(absl::string_view text,
                      size_t max_bytes = absl::string_view::npos);

// Valid UTF-8 for a terminal or a log, with control characters as escapes.
std::string Printable(absl::string_view text);

}  // namespace pareto

#endif  // PARETO_COMMON_TEXT_H_
