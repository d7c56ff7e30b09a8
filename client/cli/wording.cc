#include "pareto/client/cli/wording.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

bool IsWhole(double value) { return value == std::trunc(value); }

template <typename... Arguments>
std::string ToChars(Arguments... arguments) {
  char text[320];  // Room for the largest double in full.
  return {text, std::to_chars(text, std::end(text), arguments...).ptr};
}

std::string Counted(int64_t count, const char* one, const char* many = "") {
  if (count == 1) return absl::StrCat("1 ", one);
  return absl::StrCat(count, " ", *many ? many : absl::StrCat(one, "s"));
}

std::string Duration(double seconds) {
  return absl::StrFormat("%.*f s", seconds < 0.1 ? 3 : (seconds < 10 ? 2 : 1),
                         seconds);
}

// "a", "a and b", "a, b and c".
std::string Listed(const std::vector<std::string>& items) {
  if (items.size() < 2) return absl::StrJoin(items, "");
  return absl::StrCat(absl::StrJoin(items.begin(), items.end() - 1, ", "),
                      " and ", items.back());
}

std::string Findings(const v1::Header& header, const v1::Summary& summary) {
  // With a scope, several may share a point, and some may be dominated.
  const bool has_solutions =
      !header.scope().empty() || summary.coverage() == v1::COVERAGE_ANSWER;
  std::vector<std::string> items = {
      has_solutions ? Counted(summary.point_count(), "solution")
      : summary.coverage() == v1::COVERAGE_VERTICES
          ? Counted(summary.point_count(), "nondominated vertex",
                    "nondominated vertices")
          : Counted(summary.point_count(), "nondominated point")};
  if (summary.direction_count() > 0) {
    items.push_back(Counted(summary.direction_count(), "ray"));
  }
  if (summary.facet_count() > 0) {
    items.push_back(Counted(summary.facet_count(), "facet"));
  }
  return Listed(items);
}

std::string Guarantee(const v1::Header& header, const v1::Summary& summary) {
  if (header.has_shard()) {
    return absl::StrCat("This is only shard ", header.shard().index(), "/",
                        header.shard().count(), " of the front.\n");
  }
  if (summary.coverage() == v1::COVERAGE_ALL_POINTS) {
    return header.scope().empty() ? "The model has no others.\n"
                                  : "The model has no others in this scope.\n";
  }
  if (summary.coverage() == v1::COVERAGE_VERTICES) {
    return absl::StrCat(
        "The front is made of edges and faces between them",
        summary.direction_count() > 0 ? ", and along the rays" : "", ".\n");
  }
  if (summary.coverage() != v1::COVERAGE_WITHIN_STEPS) return "";
  std::vector<std::string> steps;
  for (int k = 0; k < std::min(summary.steps_size(), header.objectives_size());
       ++k) {
    steps.push_back(absl::StrCat(Printable(header.objectives(k).name()), " ",
                                 RoundedNumber(summary.steps(k), 6)));
  }
  return absl::StrCat("Whatever the model can reach, ",
                      summary.blended() ? "a blend" : "one",
                      " of these is less than a step worse.\nSteps: ",
                      absl::StrJoin(steps, ", "), ".\n");
}

const char* Headline(v1::Outcome outcome) {
  switch (outcome) {
    case v1::OUTCOME_INFEASIBLE:
      return "Infeasible";
    case v1::OUTCOME_UNBOUNDED:
      return "Unbounded";
    case v1::OUTCOME_TIME_LIMIT:
      return "Stopped at the time limit";
    case v1::OUTCOME_MEMORY_LIMIT:
      return "Stopped at the memory limit";
    case v1::OUTCOME_CANCELLED:
      return "Interrupted";
    case v1::OUTCOME_FAILED:
    case v1::OUTCOME_WORKER_LOST:
      return "Failed";
    case v1::OUTCOME_SERVER_STOPPED:
      return "The server shut down";
    case v1::OUTCOME_CONNECTION_LOST:
      return "Lost the server";
    default:
      return "Stopped early";
  }
}

// Rounded up, so that it stays a true bound.
std::string Percentage(const v1::Gap& gap) {
  return absl::StrFormat("%.1f%%", std::ceil(gap.relative() * 1000) / 10);
}

std::string DescribeGap(const v1::Summary& summary) {
  if (!summary.has_gap()) return "";
  return absl::StrCat("Whatever is missing, one of these is worse by at most ",
                      Percentage(summary.gap()),
                      " of each objective's range.\n");
}

std::string Verdict(const v1::Header& header, const v1::Summary& summary) {
  const std::string time = Duration(summary.elapsed_seconds());
  if (summary.outcome() == v1::OUTCOME_COMPLETE) {
    if (summary.coverage() == v1::COVERAGE_ANSWER) {
      return absl::StrCat("Answered in ", time, ".\n");
    }
    return absl::StrCat("Complete: ", Findings(header, summary), " in ", time,
                        ".\n", Guarantee(header, summary));
  }
  std::string text = DescribeStop(summary) + ".\n";
  if (IsFinal(summary.outcome())) return text;
  if (summary.point_count() == 0) {
    return absl::StrCat(text, "No point was proven in ", time, ".\n");
  }
  return absl::StrCat(text, "Incomplete: ", Findings(header, summary), " in ",
                      time,
                      ".\nWhat is shown is final, but there may be more.\n",
                      DescribeGap(summary));
}

}  // namespace

std::string ExactNumber(double value) {
  if (!IsWhole(value)) return ToChars(value);
  // The usual case, and the quick one. It also drops the sign of -0.
  if (std::abs(value) < 1e18) return ToChars(static_cast<int64_t>(value));
  return ToChars(value, std::chars_format::fixed);
}

std::string RoundedNumber(double value, int digits) {
  if (IsWhole(value)) return ExactNumber(value);
  // An exponent would hide digits before the point, and save no room.
  if (std::abs(value) >= std::pow(10, digits - 1)) {
    return ToChars(value, std::chars_format::fixed, 1);
  }
  return ToChars(value, std::chars_format::general, digits);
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
  const int64_t variables = header.variable_names_size();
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
  return absl::StrFormat(
      "%.1f s: %s proven, %s settled, %d open%s", progress.elapsed_seconds(),
      Counted(progress.point_count(), "point"),
      Counted(progress.closed_region_count(), "region"),
      progress.open_region_count(),
      progress.has_gap() ? ", gap " + Percentage(progress.gap()) : "");
}

std::string DescribeStop(const v1::Summary& summary) {
  return absl::StrCat(Headline(summary.outcome()),
                      summary.detail().empty() ? "" : ": ",
                      Printable(summary.detail()));
}

std::string DescribeEnding(const v1::Header& header,
                           const v1::Summary& summary) {
  return absl::StrCat(
      Verdict(header, summary),
      summary.proof() == v1::PROOF_TOLERANCE
          ? "The proof rests in part on floating-point tolerances.\n"
          : "",
      DescribeWarnings(summary.warnings()));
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
