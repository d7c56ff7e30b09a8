#ifndef PARETO_IO_NAME_HINT_H_
#define PARETO_IO_NAME_HINT_H_

#include <string>

#include "absl/strings/string_view.h"

namespace pareto::io {

// Finds the name that a mistyped one was likeliest meant to be.
class NameHint {
 public:
  explicit NameHint(absl::string_view mistyped);

  // `kind` is a word such as "variable".
  void Consider(absl::string_view candidate, const char* kind);

  // "; did you mean ...?", or empty if no candidate was close.
  const std::string& text() const { return text_; }

 private:
  const std::string wanted_;
  int best_distance_;
  std::string text_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_NAME_HINT_H_
