#include "pareto/io/text/source.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/charconv.h"
#include "absl/strings/match.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// Decimals of this many digits survive the way through a normal double.
constexpr int kSafeDigits = std::numeric_limits<double>::digits10;

// Whether two numbers have the same digits, leading and trailing zeros aside.
bool HaveSameDigits(absl::string_view a, absl::string_view b) {
  const auto take_digit = [](absl::string_view& number) {
    if (absl::StartsWith(number, ".")) number.remove_prefix(1);
    if (number.empty() || !IsDigit(number[0])) {
      number = {};
      return '0';
    }
    const char digit = number[0];
    number.remove_prefix(1);
    return digit;
  };
  a.remove_prefix(std::min(a.find_first_not_of("0."), a.size()));
  b.remove_prefix(std::min(b.find_first_not_of("0."), b.size()));
  while (!a.empty() || !b.empty()) {
    if (take_digit(a) != take_digit(b)) return false;
  }
  return true;
}

// Whether `digits` is a way to print `value`, the double nearest to it: in its
// shortest form, or with the 17 digits that many programs write.
bool IsPrintedDouble(absl::string_view digits, double value) {
  if (digits.size() <= kSafeDigits && std::fpclassify(value) != FP_SUBNORMAL)
    return true;
  char text[32];
  const auto matches = [&](auto... precision) {
    const char* end = std::to_chars(text, text + sizeof text, value,
                                    std::chars_format::scientific, precision...)
                          .ptr;
    return HaveSameDigits(digits, absl::string_view(text, end - text));
  };
  // A whole number is more likely meant to the last digit.
  return matches() || (value < 0x1p53 && matches(16));
}

// A fast path for the usual number: a few digits, perhaps with a point. Both
// operands of the division are exact, so it rounds correctly.
std::optional<double> ShortDecimal(absl::string_view text) {
  if (text.size() > kSafeDigits || text == ".") return std::nullopt;
  int64_t digits = 0;
  int64_t scale = 0;  // 0 until the point.
  for (const char c : text) {
    if (IsDigit(c)) {
      digits = digits * 10 + (c - '0');
      scale *= 10;
    } else if (c == '.' && scale == 0) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return static_cast<double>(digits) / std::max<int64_t>(scale, 1);
}

// Tells overflow from underflow, which std::from_chars does not.
bool Overflows(absl::string_view digits) {
  double value = 0;
  absl::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value > 1;
}

}  // namespace

bool IsInfinityWord(absl::string_view word) {
  return (word.size() == 3 && absl::EqualsIgnoreCase(word, "inf")) ||
         (word.size() == 8 && absl::EqualsIgnoreCase(word, "infinity"));
}

std::string Source::Describe(absl::string_view at,
                             absl::string_view cause) const {
  const std::less<> precedes;
  if (places_ == Places::kNone || at.data() == nullptr ||
      precedes(at.data(), text_.data()) ||
      precedes(text_.data() + text_.size(), at.data())) {
    return static_cast<std::string>(cause);
  }
  const absl::string_view before = text_.substr(0, at.data() - text_.data());
  const size_t line_start = before.rfind('\n') + 1;  // 0 on the first line.
  constexpr size_t kContext = 40;
  size_t start = before.size() - std::min(before.size() - line_start, kContext);
  while (start > line_start && IsContinuationByte(text_[start])) --start;
  absl::string_view rest = text_.substr(start);
  return absl::StrCat("line ",
                      1 + std::count(before.begin(), before.end(), '\n'), ": ",
                      cause, ": ", start > line_start ? "..." : "",
                      Quote(absl::StripAsciiWhitespace(TakeLine(rest))));
}

absl::Status Source::LimitError(absl::string_view at, absl::string_view things,
                                int64_t limit) const {
  return absl::ResourceExhaustedError(
      Describe(at, absl::StrCat("the model has more ", things,
                                " than the limit of ", limit)));
}

absl::Status Source::CutOffError(absl::string_view keyword) const {
  const absl::string_view text = absl::StripTrailingAsciiWhitespace(text_);
  return Error(text.substr(text.size()), "the file ends without \"", keyword,
               "\", so it may be cut off; if it is whole, add that line after");
}

void Source::Warn(absl::string_view at, absl::string_view cause) {
  for (Warning& warning : warnings_) {
    if (warning.cause != cause) continue;
    ++warning.count;
    return;
  }
  warnings_.push_back({static_cast<std::string>(cause), at, 1});
}

std::vector<std::string> Source::Warnings() const {
  std::vector<std::string> messages;
  for (const Warning& warning : warnings_) {
    messages.push_back(Describe(warning.first_at, warning.cause));
    if (warning.count > 1) {
      absl::StrAppend(&messages.back(), " (and ", warning.count - 1, " more)");
    }
  }
  return messages;
}

absl::Status Source::NotANumber(absl::string_view word) const {
  if (word.empty()) return Error(word, "a number is missing");
  if (absl::StrContains(word, ',') &&
      word.find_first_not_of("0123456789+-.,eE") == absl::string_view::npos) {
    return Error(word, "the comma in ", Quote(word),
                 " is ambiguous; write a decimal point and no thousands "
                 "separator");
  }
  return Error(word, "expected a number but found ", Quote(word));
}

absl::StatusOr<double> Source::Bound(absl::string_view word) {
  if (word.empty()) return NotANumber(word);
  const double sign = word[0] == '-' ? -1 : 1;
  absl::string_view digits = word;
  if (word[0] == '-' || word[0] == '+') digits.remove_prefix(1);
  if (digits.empty() || (!IsDigit(digits[0]) && digits[0] != '.')) {
    if (IsInfinityWord(digits)) return sign * kInfinity;
    return NotANumber(word);
  }
  if (const std::optional<double> value = ShortDecimal(digits))
    return *value == 0 ? 0 : sign * *value;
  double value = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (stop != end) return NotANumber(word);
  if (error != std::errc()) {
    if (Overflows(digits)) return sign * kInfinity;
    return Error(word, Quote(word), " is too small for a double and would be ",
                 "lost; write 0 or rescale the model");
  }
  if (value >= kHugeValue) return sign * kInfinity;
  if (!IsPrintedDouble(digits, value)) {
    Warn(word, "a number has more digits than a double holds, and was rounded");
  }
  return value == 0 ? 0 : sign * value;
}

absl::StatusOr<double> Source::Coefficient(absl::string_view word) {
  absl::StatusOr<double> value = Bound(word);
  if (value.ok() && std::isinf(*value)) {
    return Error(word, Quote(word),
                 " is too large; only a bound may reach 1e20 in magnitude");
  }
  return value;
}

absl::StatusOr<double> Source::Round(const Rational& sum,
                                     absl::string_view at) {
  const double value = NearestDouble(sum);
  if (std::abs(value) >= kHugeValue) {
    return Error(at, "numbers add up to 1e20 or more in magnitude");
  }
  if (DecimalValue(value) != sum) {
    Warn(at, "a sum has more digits than a double holds, and was rounded");
  }
  return value;
}

absl::StatusOr<double> Source::Add(double a, double b, absl::string_view at) {
  if (b == 0 || std::isinf(a)) return a;
  if (a == 0) return b;
  return Round(DecimalValue(a) + DecimalValue(b), at);
}

absl::Status Source::MoveConstant(double constant, Constraint& row,
                                  absl::string_view at) {
  PARETO_ASSIGN_OR_RETURN(row.lower, Add(row.lower, -constant, at));
  PARETO_ASSIGN_OR_RETURN(row.upper, Add(row.upper, -constant, at));
  return absl::OkStatus();
}

absl::Status Source::CheckBounds(double lower, double upper,
                                 absl::string_view at) const {
  if (lower != kInfinity && upper != -kInfinity) return absl::OkStatus();
  return Error(at, "no value can meet this bound, since a magnitude of 1e20 ",
               "or more counts as infinite");
}

}  // namespace pareto::io
