#include "pareto/client/cli/ending_text.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

// More would scroll the rest of a conflict off the screen.
constexpr size_t kMaxListedParts = 100;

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
      has_solutions           ? Counted(summary.point_count(), "solution")
      : summary.mip_gap() > 0 ? Counted(summary.point_count(), "point")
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
  if (summary.mip_gap() > 0 && summary.coverage() != v1::COVERAGE_WITHIN_STEPS)
    return "";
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

std::string MipGap(const v1::Summary& summary) {
  // Enough digits for any gap as typed, too few for the product's rounding.
  return RoundedNumber(100 * summary.mip_gap(), 12) + "%";
}

std::string DescribeMipGap(const v1::Summary& summary) {
  if (summary.mip_gap() == 0 || summary.point_count() == 0) return "";
  return absl::StrCat(
      "Better solutions may exist, but none beats a point by more than ",
      MipGap(summary), " in every objective at once.\n");
}

std::string DescribeGaps(const v1::Summary& summary, int64_t candidates) {
  const auto is_known = [](const v1::Gap& gap) {
    return !gap.objectives().empty() && std::isfinite(gap.relative());
  };
  std::string text;
  const auto add = [&text](const char* which, const v1::Gap& gap) {
    absl::StrAppend(&text, "Whatever is missing, one of ", which,
                    " is worse by at most ", Percentage(gap),
                    " of each objective's range.\n");
  };
  if (is_known(summary.gap()))
    add(candidates > 0 ? "the points" : "these", summary.gap());
  if (candidates > 0 && is_known(summary.candidate_gap())) {
    add("the points or candidates", summary.candidate_gap());
  }
  return text;
}

std::string DescribeEarlyEnd(const v1::Header& header,
                             const v1::Summary& summary, int64_t candidates) {
  const std::string time = Duration(summary.elapsed_seconds());
  std::string text = absl::StrCat("No point was proven in ", time, ".\n");
  if (summary.point_count() > 0) {
    text = absl::StrCat(
        "Incomplete: ", Findings(header, summary), " in ", time, ".\n",
        summary.mip_gap() > 0 ? DescribeMipGap(summary)
        : candidates > 0      ? "The points are final, but there may be more.\n"
                         : "What is shown is final, but there may be more.\n");
  }
  if (candidates > 0) {
    absl::StrAppend(&text, Counted(candidates, "candidate"),
                    candidates == 1 ? " is" : " are",
                    " feasible but unproven: better solutions may exist.\n");
  }
  return text + DescribeGaps(summary, candidates);
}

std::string DescribeParts(const char* kind, std::vector<std::string> parts) {
  if (parts.empty()) return "";
  if (parts.size() > kMaxListedParts) {
    const size_t rest = parts.size() - kMaxListedParts;
    parts.resize(kMaxListedParts);
    parts.push_back(
        absl::StrCat("and ", rest, " more, which --format=jsonl lists"));
  }
  return absl::StrCat("  ", kind, ": ", Printable(absl::StrJoin(parts, ", ")),
                      "\n");
}

std::vector<std::string> Inequalities(
    const google::protobuf::RepeatedPtrField<v1::ConflictBound>& bounds) {
  std::vector<std::string> texts;
  for (const v1::ConflictBound& bound : bounds) {
    texts.push_back(absl::StrCat(
        bound.name(),
        bound.is_upper() ? " <= " : " >= ", ExactNumber(bound.value())));
  }
  return texts;
}

std::string DescribeConflict(const v1::Conflict& conflict) {
  const auto& rows = conflict.constraints();
  const auto& integers = conflict.integers();
  std::string text = absl::StrCat(
      "These cannot hold together:\n",
      DescribeParts("constraints", {rows.begin(), rows.end()}),
      DescribeParts("bounds", Inequalities(conflict.variable_bounds())),
      DescribeParts("whole numbers", {integers.begin(), integers.end()}),
      DescribeParts("bounds on objectives",
                    Inequalities(conflict.objective_bounds())),
      conflict.is_irreducible()
          ? "Without any one of them, the rest can hold.\n"
          : "The search for them was cut short, so this set may not be the "
            "smallest.\n");
  if (!conflict.has_margin()) return text;
  return absl::StrCat(text,
                      "The conflict is only by a hair: it would end if each "
                      "constraint gave way by about ",
                      RoundedNumber(conflict.margin(), 3), ".\n");
}

std::string DescribeRounding(const v1::Rounding& rounding) {
  return absl::StrCat(
      "Read ", Counted(rounding.number_count(), "number"),
      " as computed, allowing for relative rounding errors of up to ",
      RoundedNumber(rounding.allowance(), 2), " (see --numbers).\n");
}

std::string DescribeOutcome(const v1::Header& header,
                            const v1::Summary& summary, int64_t candidates) {
  if (summary.outcome() != v1::OUTCOME_COMPLETE) {
    return absl::StrCat(
        DescribeStop(summary), ".\n",
        summary.has_conflict() ? DescribeConflict(summary.conflict()) : "",
        IsFinal(summary.outcome())
            ? ""
            : DescribeEarlyEnd(header, summary, candidates));
  }
  const std::string time = Duration(summary.elapsed_seconds());
  const std::string within =
      summary.mip_gap() > 0 ? " within a MIP gap of " + MipGap(summary) : "";
  if (summary.coverage() == v1::COVERAGE_ANSWER) {
    return absl::StrCat("Answered", within, " in ", time, ".\n",
                        DescribeMipGap(summary));
  }
  return absl::StrCat("Complete", within, ": ", Findings(header, summary),
                      " in ", time, ".\n", DescribeMipGap(summary),
                      Guarantee(header, summary));
}

}  // namespace

std::string DescribeStop(const v1::Summary& summary) {
  return absl::StrCat(Headline(summary.outcome()),
                      summary.detail().empty() ? "" : ": ",
                      Printable(summary.detail()));
}

std::string DescribeEnding(const v1::Header& header, const v1::Summary& summary,
                           int64_t candidates) {
  return absl::StrCat(
      DescribeOutcome(header, summary, candidates),
      summary.proof() == v1::PROOF_TOLERANCE
          ? "The proof rests in part on floating-point tolerances.\n"
          : "",
      summary.has_rounding() ? DescribeRounding(summary.rounding()) : "",
      DescribeWarnings(summary.warnings()));
}

}  // namespace pareto::cli
