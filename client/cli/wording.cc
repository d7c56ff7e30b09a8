#include "pareto/client/cli/wording.h"

#include <charconv>
#include <cmath>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

constexpr int kLongestNumber = 320;  // The largest double in full.

bool IsWhole(double value) { return value == std::trunc(value); }

template <typename... Arguments>
std::string ToChars(Arguments... arguments) {
  char text[kLongestNumber];
  return {text, std::to_chars(text, std::end(text), arguments...).ptr};
}

}  // namespace

void AppendExactNumber(double value, std::string& text) {
  char digits[kLongestNumber];
  // Small whole numbers are the usual case, and the quick one. That way also
  // drops the sign of -0.
  const std::to_chars_result end =
      !IsWhole(value) ? std::to_chars(digits, std::end(digits), value)
      : std::abs(value) < 1e18
          ? std::to_chars(digits, std::end(digits), static_cast<int64_t>(value))
          : std::to_chars(digits, std::end(digits), value,
                          std::chars_format::fixed);
  text.append(digits, end.ptr - digits);
}

std::string ExactNumber(double value) {
  std::string text;
  AppendExactNumber(value, text);
  return text;
}

std::string RoundedNumber(double value, int digits) {
  if (IsWhole(value)) return ExactNumber(value);
  // An exponent would hide digits before the point, and save no room.
  if (std::abs(value) >= std::pow(10, digits - 1)) {
    return ToChars(value, std::chars_format::fixed, 1);
  }
  return ToChars(value, std::chars_format::general, digits);
}

std::string Counted(int64_t count, const char* one, const char* many) {
  if (count == 1) return absl::StrCat("1 ", one);
  return absl::StrCat(count, " ", *many ? many : absl::StrCat(one, "s"));
}

std::string Percentage(const v1::Gap& gap) {
  return absl::StrFormat("%.1f%%", std::ceil(gap.relative() * 1000) / 10);
}

std::string TitleOf(const v1::ObjectiveLabel& objective) {
  return (objective.sense() == v1::SENSE_MAXIMIZE ? "max " : "min ") +
         objective.name();
}

int64_t VariableCount(const v1::Header& header) {
  return header.variable_names_size() + header.omitted_variable_count();
}

std::string EnumWord(const std::string& name) {
  if (name.empty() || name.ends_with("_UNSPECIFIED")) return "unknown";
  return absl::AsciiStrToLower(name.substr(name.find('_') + 1));
}

bool IsFinal(v1::Outcome outcome) {
  return outcome == v1::OUTCOME_COMPLETE || outcome == v1::OUTCOME_INFEASIBLE ||
         outcome == v1::OUTCOME_UNBOUNDED;
}

bool IsLabelled(const v1::Point& point) {
  return point.efficiency() != v1::EFFICIENCY_EFFICIENT &&
         point.efficiency() != v1::EFFICIENCY_UNSPECIFIED;
}

std::string DescribeEfficiency(v1::Efficiency efficiency) {
  if (!v1::Efficiency_IsValid(efficiency)) return "of a newer kind";
  return absl::StrReplaceAll(
      absl::AsciiStrToLower(v1::Efficiency_Name(efficiency)),
      {{"efficiency_", ""}, {"epsilon_", "epsilon-"}, {"_", " "}});
}

std::string DescribeModel(const v1::Header& header) {
  const int64_t variables = VariableCount(header);
  const int64_t integers = header.integer_variable_count();
  std::string text = Printable(header.model_name());
  if (!text.empty()) text += ": ";
  absl::StrAppend(&text, Counted(header.objectives_size(), "objective"),
                  header.has_cone() ? " ordered by a cone, " : ", ");
  if (integers == 0) {
    text += Counted(variables, "continuous variable");
  } else if (integers == variables) {
    text += Counted(variables, "integer variable");
  } else {
    absl::StrAppend(&text, variables, " variables (", integers, " integer)");
  }
  return absl::StrCat(text, ", ",
                      Counted(header.constraint_count(), "constraint"));
}

std::string DescribeProgress(const v1::Progress& progress) {
  std::string text = absl::StrFormat(
      "%.1f s: %s proven, %s settled, %d open", progress.elapsed_seconds(),
      Counted(progress.point_count(), "point"),
      Counted(progress.closed_region_count(), "region"),
      progress.open_region_count());
  if (progress.has_gap()) text += ", gap " + Percentage(progress.gap());
  if (progress.candidate_count() > 0) {
    text += "\n" + Counted(progress.candidate_count(), "candidate");
    if (progress.has_candidate_gap()) {
      text += ", gap with them " + Percentage(progress.candidate_gap());
    }
  }
  if (!progress.activity().empty())
    text += "\nNow: " + Printable(progress.activity());
  return text;
}

std::string DescribeVerdict(const v1::Verdict& verdict) {
  std::string text =
      "The solution is " + DescribeEfficiency(verdict.efficiency());
  if (verdict.efficiency() == v1::EFFICIENCY_WEAKLY_EFFICIENT) {
    text += ": another is better in some objectives and worse in none";
  } else if (verdict.efficiency() == v1::EFFICIENCY_DOMINATED) {
    text += ": another is better in every objective";
  } else if (!verdict.violation().empty()) {
    text += ": " + Printable(verdict.violation());
  }
  text += ".\n";
  if (!verdict.has_epsilon_efficient()) return text;
  if (verdict.epsilon_efficient()) return text + "It is epsilon-efficient.\n";
  return text +
         (verdict.epsilon_weakly_efficient()
              ? "It is epsilon-weakly efficient, but not epsilon-efficient.\n"
              : "It is not even epsilon-weakly efficient.\n");
}

std::string DescribeSketch(const v1::FrontSketch& sketch) {
  const char* const nadir =
      sketch.nadir_is_exact()
          ? "The nadir is exact.\n"
          : "The nadir is estimated, and the true one may be worse.\n";
  if (!sketch.has_exponent()) {
    return absl::StrCat(nadir, "No Lp surface passes through the centre.\n");
  }
  return absl::StrCat(
      nadir, "The Lp surface through the centre has p = ",
      RoundedNumber(sketch.exponent(), 4), ".\n",
      sketch.surface().empty()
          ? ""
          : "Rows marked ~ lie on it. They are estimates, not solutions.\n");
}

std::string DescribeWarnings(
    const google::protobuf::RepeatedPtrField<std::string>& warnings) {
  std::string text;
  for (const std::string& warning : warnings) {
    absl::StrAppend(&text, "Note: ", Printable(warning), "\n");
  }
  return text;
}

}  // namespace pareto::cli
