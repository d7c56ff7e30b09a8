#include "pareto/front/restate/restated_options.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/strip.h"
#include "pareto/front/method_choice.h"

namespace pareto {
namespace {

// How far a stored value may be from its terms' sum, as a share of their size.
constexpr double kStoredError = 1e-11;

// With more noise in the rows, a stored solution may no longer pass for
// feasible.
constexpr double kMostNoiseInKnownPoints = 1e-9;

double WithinRange(double value) {
  const double largest = std::nextafter(kHugeValue, 0);
  return std::clamp(value, -largest, largest);
}

void RestateMargins(const Restatement& restatement,
                    std::vector<double>& margins) {
  const int size = restatement.model().objectives.size();
  const auto is_valid = [](double m) { return m >= 0 && m < kHugeValue; };
  if (!std::ranges::all_of(margins, is_valid)) return;
  if (margins.size() == 1) margins.assign(size, double{margins[0]});
  if (margins.size() != size) return;
  for (int k = 0; k < size; ++k) {
    margins[k] = WithinRange(restatement.scale(k).RestatedMargin(margins[k]));
  }
}

// A bound such as 1/3 is rounded outwards. If it passes through a vertex, that
// would leave a sliver of the front beyond it, which this row cuts off.
void AddExactBound(int k, const Rational& limit, double direction,
                   Restatement& restatement) {
  const Model& model = restatement.model();
  const Objective& objective = model.objectives[k];
  const bool is_worse_side =
      (objective.sense == Sense::kMinimize) == (direction > 0);
  if (!is_worse_side || !IsContinuous(model) || restatement.noise().rows > 0 ||
      DecimalValue(NearestDouble(limit)) == limit) {
    return;
  }
  std::vector<Estimate> line;
  line.reserve(objective.terms.size() + 1);
  for (const Term& term : objective.terms)
    line.push_back({DecimalValue(term.coefficient)});
  line.push_back({limit});
  const std::optional<Multiples> whole = AsMultiples(line);
  if (!whole) return;
  Constraint row{"bound on " + ObjectiveName(model, k), objective.terms};
  for (int t = 0; t < row.terms.size(); ++t)
    row.terms[t].coefficient = whole->multiples[t];
  (direction > 0 ? row.upper : row.lower) = whole->multiples.back();
  restatement.AddRow(std::move(row));
}

// `direction` is 1 for an upper bound and -1 for a lower one.
double RestatedBound(Restatement& restatement, int k, double bound,
                     double direction) {
  const ObjectiveScale& scale = restatement.scale(k);
  if (std::abs(bound) >= kHugeValue) return bound;
  const Estimate sum = scale.SumAt(bound);
  if (sum.error == 0 && scale.is_identity()) return bound;
  const Rational meant = sum.Meant();
  const bool is_sure = meant != sum.value || meant.get_den() == 1;
  const bool has_noise = restatement.noise().of_objective(k) > 0;
  if (is_sure && !has_noise) AddExactBound(k, meant, direction, restatement);
  const Rational limit = is_sure && !has_noise
                             ? meant
                             : sum.value + Rational(direction * sum.error);
  return WithinRange(RoundTowards(limit + scale.restated_constant, direction));
}

void RestateBounds(Restatement& restatement,
                   std::vector<ObjectiveBound>& bounds) {
  if (bounds.size() != restatement.model().objectives.size()) return;
  for (int k = 0; k < bounds.size(); ++k) {
    auto& [lower, upper] = bounds[k];
    if (!(lower <= upper)) continue;
    lower = RestatedBound(restatement, k, lower, -1);
    upper = RestatedBound(restatement, k, upper, 1);
  }
}

// Returns whether its values agree with its variables. If not, it is left for
// CheckEarlierWork() to refuse.
bool RestateKnownPoint(const Restatement& restatement, Point& point) {
  const Model& model = restatement.model();
  if (point.objectives.size() != model.objectives.size()) return false;
  std::vector<double> values(restatement.original().variables.size());
  for (const auto& [j, value] : point.variables) {
    if (j < 0 || j >= values.size() || !std::isfinite(value)) return false;
    values[j] = value;
  }
  restatement.AddHelperValues(values, kStoredError);
  for (int j = restatement.original().variables.size(); j < values.size();
       ++j) {
    if (values[j] != 0) point.variables.push_back({j, values[j]});
  }
  bool all_agree = true;
  const double share =
      kStoredError +
      kDustInNoise * restatement.rounding().value_or(Rounding()).allowance;
  for (int k = 0; k < model.objectives.size(); ++k) {
    const ObjectiveScale& scale = restatement.scale(k);
    double sum = 0;
    double magnitude = 0;
    for (const auto& [j, coefficient] : model.objectives[k].terms) {
      sum += coefficient * values[j];
      magnitude += std::abs(coefficient * values[j]);
    }
    const double unit = scale.unit.get_d();
    const double constant = scale.constant.get_d();
    const double stored = (point.objectives[k] - constant) / unit;
    const bool agrees = std::abs(stored - sum) <=
                        share * (magnitude + std::abs(constant) / unit);
    point.objectives[k] =
        (agrees ? sum : stored) + model.objectives[k].constant;
    all_agree &= agrees;
  }
  return all_agree;
}

bool IsMarked(absl::string_view token) {
  return absl::ConsumePrefix(&token, kComputedMark);
}

void KeepCheckpointsOfReading(bool is_computed,
                              std::vector<std::string>& tokens) {
  std::erase_if(tokens, [&](const std::string& token) {
    return IsMarked(token) != is_computed;
  });
  if (!is_computed) return;
  for (std::string& token : tokens) token.erase(0, kComputedMark.size());
}

}  // namespace

std::optional<SolveOptions> RestateOptionsOfSolve(const SolveOptions& options,
                                                  Restatement& restatement) {
  restatement.NoteRequest(options.steps);
  restatement.NoteRequest(options.epsilon);
  for (const auto& [lower, upper] : options.objective_bounds) {
    restatement.NoteRequest({lower, upper});
  }
  if (restatement.is_original() && !restatement.rounding() &&
      std::ranges::none_of(options.checkpoints, IsMarked)) {
    return std::nullopt;
  }
  SolveOptions restated = options;
  restated.time_limit_seconds =
      restatement.SecondsLeft(options.time_limit_seconds);
  RestateMargins(restatement, restated.steps);
  RestateMargins(restatement, restated.epsilon);
  RestateBounds(restatement, restated.objective_bounds);
  for (Point& point : std::exchange(restated.known_points, {})) {
    // One that is left out is found again.
    if (!RestateKnownPoint(restatement, point) ||
        restatement.noise().rows <= kMostNoiseInKnownPoints) {
      restated.known_points.push_back(std::move(point));
    }
  }
  KeepCheckpointsOfReading(restatement.rounding().has_value(),
                           restated.checkpoints);
  return restated;
}

}  // namespace pareto
