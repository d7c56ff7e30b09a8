#ifndef PARETO_IO_TEXT_ACCENTS_H_
#define PARETO_IO_TEXT_ACCENTS_H_

#include "absl/strings/string_view.h"

namespace pareto::io {

// The one character, in UTF-8, for a letter that a combining accent follows;
// some systems save text that way. Knows the letters of the European languages
// in Latin script, and is empty for any other.
absl::string_view ComposeAccent(char letter, char32_t accent);

}  // namespace pareto::io

#endif  // PARETO_IO_TEXT_ACCENTS_H_
