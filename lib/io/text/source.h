// A text being read: its numbers, and messages that point into it.

#ifndef PARETO_IO_TEXT_SOURCE_H_
#define PARETO_IO_TEXT_SOURCE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "pareto/model/rational.h"

namespace pareto::io {

// A parameter called `at` or `word` is a part of text(). Its line is worked
// out only if a message needs it, so readers count no lines. Any other view,
// such as an empty one, gives a message without a place.
class Source {
 public:
  // Whether messages give the line and quote it.
  enum class Places { kLines, kNone };

  explicit Source(absl::string_view text, Places places = Places::kLines)
      : text_(text), places_(places) {}

  absl::string_view text() const { return text_; }

  template <typename... Parts>
  absl::Status Error(absl::string_view at, const Parts&... cause) const {
    return absl::InvalidArgumentError(Describe(at, absl::StrCat(cause...)));
  }

  // For a model with more `things` than `limit`.
  absl::Status LimitError(absl::string_view at, absl::string_view things,
                          int64_t limit) const;

  // For a text that lacks its closing `keyword`.
  absl::Status CutOffError(absl::string_view keyword) const;

  // Warnings with the same cause are reported once, with their number.
  void Warn(absl::string_view at, absl::string_view cause);
  std::vector<std::string> Warnings() const;

  // A number below kHugeValue in magnitude.
  absl::StatusOr<double> Coefficient(absl::string_view word);

  // A number or "inf". From kHugeValue on, the result is infinite.
  absl::StatusOr<double> Bound(absl::string_view word);

  // The double that stands for a sum of the text's numbers.
  absl::StatusOr<double> Round(const Rational& sum, absl::string_view at);

  // a + b as decimals. Only `a` may be infinite.
  absl::StatusOr<double> Add(double a, double b, absl::string_view at);

  // Moves a constant on the row's left side into its bounds.
  absl::Status MoveConstant(double constant, Constraint& row,
                            absl::string_view at);

  // Refuses a lower bound of +infinity and an upper bound of -infinity.
  absl::Status CheckBounds(double lower, double upper,
                           absl::string_view at) const;

 private:
  struct Warning {
    std::string cause;
    absl::string_view first_at;
    int64_t count = 0;
  };

  std::string Describe(absl::string_view at, absl::string_view cause) const;
  absl::Status NotANumber(absl::string_view word) const;

  absl::string_view text_;
  Places places_;
  std::vector<Warning> warnings_;
};

// Whether `word` is "inf" or "infinity", in any case.
bool IsInfinityWord(absl::string_view word);

}  // namespace pareto::io

#endif  // PARETO_IO_TEXT_SOURCE_H_
