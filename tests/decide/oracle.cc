#include "tests/decide/oracle.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <random>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/front/method_choice.h"
#include "tests/decide/landscape.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

// Enumeration takes each number as its shortest decimal.
Answer AskLiterally(const Model& model, const Question& question) {
  return AskAll(model, question, {.numbers = NumberReading::kLiteral});
}

std::string Text(const std::vector<double>& values) {
  return absl::StrCat("(", absl::StrJoin(values, ", "), ")");
}

std::string Unexpected(const Answer& answer) {
  return absl::StrCat("outcome ", static_cast<int>(answer.summary.outcome),
                      " with ", answer.points.size(), " points; ",
                      answer.summary.detail);
}

std::string ExpectNothing(const Answer& answer, Outcome outcome) {
  const bool is_right =
      answer.summary.outcome == outcome && answer.points.empty();
  return is_right ? "" : Unexpected(answer);
}

bool HasOnePoint(const Answer& answer) {
  return answer.summary.outcome == Outcome::kComplete &&
         answer.points.size() == 1;
}

Coordinates Decimals(const std::vector<double>& values) {
  Coordinates decimals;
  for (const double value : values) decimals.push_back(DecimalValue(value));
  return decimals;
}

Coordinates SolutionOf(const Point& point, const Model& model) {
  Coordinates solution(model.variables.size());
  for (const auto& [j, value] : point.variables) {
    if (j < solution.size()) solution[j] = DecimalValue(value);
  }
  return solution;
}

// Exact if the objectives use only integer variables, and else rounded.
Coordinates MinimizedPoint(const Point& point, const Model& model,
                           const Landscape& landscape) {
  return HasDiscreteObjectives(model)
             ? landscape.PointOf(SolutionOf(point, model))
             : FlipSenses(model, Decimals(point.objectives));
}

// What comparisons with a rounded point allow.
Rational Slack(const Model& model) {
  return HasDiscreteObjectives(model) ? 0 : Rational(1, 1'000'000'000);
}

// Whether nothing as good as the point beats it by more than rounding explains.
bool IsEfficient(const Point& reported, const Model& model,
                 const Landscape& landscape) {
  const Coordinates point = MinimizedPoint(reported, model, landscape);
  const Rational slack = Slack(model);
  for (int better = 0; better < point.size(); ++better) {
    Coordinates probe = point;
    for (Rational& value : probe) value += slack / 1000;
    probe[better] -= slack * 1000;
    if (landscape.Judge(probe) != Standing::kEfficient) return false;
  }
  return true;
}

double StatedValue(const Objective& criterion, const Rational& minimized) {
  return NearestDouble(criterion.sense == Sense::kMaximize ? -minimized
                                                           : minimized);
}

Coordinates ValuesOf(const Objective& criterion,
                     const std::vector<Coordinates>& solutions) {
  Coordinates values;
  for (const Coordinates& solution : solutions) {
    values.push_back(MinimizedValue(criterion, solution));
  }
  std::ranges::sort(values, std::less<Rational>());
  return values;
}

// Whether the criterion falls along a ray of efficient solutions.
bool FallsForever(const Objective& criterion, const Landscape& landscape) {
  for (const Landscape::Piece& piece : landscape.pieces()) {
    for (const Coordinates& start : piece.solutions.points) {
      for (Coordinates end : piece.solutions.rays) {
        for (int j = 0; j < end.size(); ++j) end[j] += start[j];
        if (MinimizedValue(criterion, end) < MinimizedValue(criterion, start) &&
            landscape.Judge(landscape.PointOf(end)) == Standing::kEfficient) {
          return true;
        }
      }
    }
  }
  return false;
}

// A combination of the first two objectives, as in Dan and Muu's special case.
Objective BlendedCriterion(const Model& model, std::mt19937& random) {
  std::vector<double> sums(model.variables.size());
  for (int k = 0; k < 2; ++k) {
    const int factor = static_cast<int>(random() % 5) - 2;
    for (const auto& [j, value] : model.objectives[k].terms) {
      sums[j] += factor * value;
    }
  }
  Objective criterion;
  for (int j = 0; j < sums.size(); ++j) criterion.terms.push_back({j, sums[j]});
  return criterion;
}

std::vector<double> RandomWeights(int size, bool zeros, std::mt19937& random) {
  constexpr double kWeights[] = {1, 2, 0.3, 1.0 / 3, 0};
  std::vector<double> weights = {1};
  while (weights.size() < size) {
    weights.push_back(kWeights[random() % (zeros ? 5 : 4)]);
  }
  std::ranges::shuffle(weights, random);
  return weights;
}

std::string CheckWeights(const Model& model, const Landscape& landscape,
                         std::mt19937& random) {
  const auto weights = RandomWeights(model.objectives.size(), true, random);
  const Answer answer = AskLiterally(model, PickQuestion{.weights = weights});
  if (!HasOnePoint(answer)) return Unexpected(answer);
  if (!IsEfficient(answer.points[0], model, landscape)) return "dominated";
  const Coordinates point = MinimizedPoint(answer.points[0], model, landscape);
  for (const Coordinates& solution : landscape.solutions()) {
    if (InnerProduct(Decimals(weights), landscape.PointOf(solution)) <
        InnerProduct(Decimals(weights), point) - Slack(model)) {
      return absl::StrCat("not the best for weights ", Text(weights));
    }
  }
  return "";
}

// Tolerances lead off the corners of a continuous piece, so those get none.
std::string CheckOrder(const Model& model, const Landscape& landscape,
                       std::mt19937& random) {
  PickQuestion question{.order = std::vector<int>(model.objectives.size())};
  std::iota(question.order.begin(), question.order.end(), 0);
  std::ranges::shuffle(question.order, random);
  question.order.resize(1 + random() % question.order.size());
  const double scale = HasDiscreteObjectives(model);
  question.absolute_tolerances = {scale * (random() % 3)};
  question.relative_tolerances = {scale * (random() % 3) / 4};
  const Answer answer = AskLiterally(model, question);
  if (!HasOnePoint(answer)) return Unexpected(answer);
  if (!IsEfficient(answer.points[0], model, landscape)) return "dominated";
  const Coordinates point = MinimizedPoint(answer.points[0], model, landscape);
  std::vector<Coordinates> rivals = landscape.solutions();
  for (const int k : question.order) {
    const Objective& objective = model.objectives[k];
    Rational limit = ValuesOf(objective, rivals).front();
    if (k != question.order.back()) {
      limit += std::max<Rational>(
          question.absolute_tolerances[0],
          abs(limit) * Rational(question.relative_tolerances[0]));
    }
    if (point[k] > limit + Slack(model)) return "not the best in order";
    std::erase_if(rivals, [&](const Coordinates& solution) {
      return MinimizedValue(objective, solution) > limit;
    });
  }
  return "";
}

std::string CheckReference(const Model& model, const Landscape& landscape,
                           std::mt19937& random) {
  const auto& solutions = landscape.solutions();
  PickQuestion question{
      .weights = RandomWeights(model.objectives.size(), false, random),
      .reference = landscape.Reported(
          landscape.PointOf(solutions[random() % solutions.size()]))};
  for (double& value : question.reference) value += (random() % 9) / 2.0 - 2;
  const Answer answer = AskLiterally(model, question);
  if (!HasOnePoint(answer)) return Unexpected(answer);
  if (!IsEfficient(answer.points[0], model, landscape)) return "dominated";
  const Coordinates weights = Decimals(question.weights);
  const Coordinates reference = FlipSenses(model, Decimals(question.reference));
  const Rational least = landscape.LeastShortfall(reference, weights);
  const auto is_nearest = [&](const Coordinates& point, const Rational& slack) {
    for (int k = 0; k < point.size(); ++k) {
      if (weights[k] * (point[k] - reference[k]) > least + slack) return false;
    }
    return true;
  };
  const Coordinates point = MinimizedPoint(answer.points[0], model, landscape);
  if (!is_nearest(point, Slack(model))) return "not the nearest";
  for (const Coordinates& solution : solutions) {
    const Coordinates rival = landscape.PointOf(solution);
    if (is_nearest(rival, 0) &&
        InnerProduct(weights, rival) <
            InnerProduct(weights, point) - Slack(model)) {
      return "as near a point has a better sum";
    }
  }
  return "";
}

std::string CheckSurface(const Sketch& sketch) {
  if (!sketch.exponent) return sketch.surface.empty() ? "" : "no exponent";
  if (sketch.surface.empty()) return "no surface";
  std::vector<std::vector<double>> points = sketch.surface;
  points.push_back(sketch.center);
  for (const std::vector<double>& point : points) {
    double sum = 0;
    for (int k = 0; k < point.size(); ++k) {
      const double range = sketch.ideal[k] - sketch.nadir[k];
      if (range == 0) continue;
      sum += std::pow((point[k] - sketch.nadir[k]) / range, *sketch.exponent);
    }
    if (!(std::abs(sum - 1) < 1e-6)) return Text(point) + " is off the surface";
  }
  return "";
}

std::string CheckVerdict(const Model& model, const Landscape& landscape,
                         const Coordinates& solution, double epsilon) {
  CheckQuestion question{.epsilon = {epsilon}};
  for (int j = 0; j < solution.size(); ++j) {
    question.solution.push_back({j, NearestDouble(solution[j])});
  }
  const Answer answer = AskLiterally(model, question);
  if (answer.verdicts.size() != 1) return Unexpected(answer);
  const Verdict& verdict = answer.verdicts[0];
  const Coordinates point = landscape.PointOf(solution);
  Coordinates shifted = point;
  for (Rational& value : shifted) value -= DecimalValue(epsilon);
  const Standing truth = landscape.Judge(point);
  const Standing loose = landscape.Judge(shifted);
  if (verdict.standing != truth ||
      verdict.epsilon_efficient != (loose == Standing::kEfficient) ||
      verdict.epsilon_weakly_efficient != (loose != Standing::kDominated)) {
    return absl::StrCat("verdict ", static_cast<int>(verdict.standing), " on ",
                        Text(verdict.objectives), " with epsilon ", epsilon,
                        "; wanted ", static_cast<int>(truth), " and ",
                        static_cast<int>(loose));
  }
  if (truth == Standing::kEfficient) {
    return ExpectNothing(answer, Outcome::kComplete);
  }
  if (landscape.EfficientSolutions().empty()) {
    return ExpectNothing(answer, Outcome::kUnbounded);
  }
  if (!HasOnePoint(answer)) return Unexpected(answer);
  const Coordinates rival = MinimizedPoint(answer.points[0], model, landscape);
  int gains = 0;
  for (int k = 0; k < point.size(); ++k) {
    if (rival[k] > point[k] + Slack(model)) return "the rival is worse";
    gains += rival[k] < point[k];
  }
  if (gains < (truth == Standing::kDominated ? point.size() : 1)) {
    return "the rival is not better";
  }
  return IsEfficient(answer.points[0], model, landscape) ? "" : "dominated";
}

}  // namespace

int Scale() {
  const char* const text = std::getenv("PARETO_TEST_ROUNDS");
  return text == nullptr ? 1 : std::stoi(text);
}

Answer AskAll(const Model& model, const Question& question,
              const AskOptions& options) {
  Answer answer;
  answer.summary = Ask(model, question, options, answer).value();
  return answer;
}

Objective RandomCriterion(int seed, int variables) {
  std::mt19937 random(seed);
  const int reach = seed % 2 == 0 ? 1 : 99;
  Objective criterion{
      .sense = random() % 2 == 0 ? Sense::kMinimize : Sense::kMaximize,
      .constant = 0.5 * (random() % 3)};
  for (int j = 0; j < variables; ++j) {
    const int tenths = static_cast<int>(random() % (2 * reach + 1)) - reach;
    criterion.terms.push_back({j, tenths / 10.0});
  }
  return criterion;
}

std::string CheckRank(const Model& model, int seed) {
  const int integers =
      std::ranges::count_if(model.variables, &Variable::is_integer);
  const RankQuestion question{RandomCriterion(seed, integers),
                              seed % 3 == 0 ? 1 + seed % 7 : 0};
  const Landscape landscape(model);
  const Answer answer =
      AskLiterally(seed % 5 == 0 ? WithBoundsAsRows(model) : model, question);
  std::set<Coordinates> efficient;
  for (Coordinates solution : landscape.EfficientSolutions()) {
    solution.resize(integers);
    efficient.insert(solution);
  }
  if (efficient.empty()) return ExpectNothing(answer, Outcome::kInfeasible);
  Coordinates values =
      ValuesOf(question.criterion, {efficient.begin(), efficient.end()});
  if (question.limit > 0 && question.limit < values.size()) {
    values.resize(question.limit);
  }
  if (answer.summary.outcome != Outcome::kComplete ||
      answer.points.size() != values.size()) {
    return absl::StrCat(Unexpected(answer), "; wanted ", values.size());
  }
  for (int i = 0; i < values.size(); ++i) {
    Coordinates solution = SolutionOf(answer.points[i], model);
    solution.resize(integers);
    if (efficient.erase(solution) == 0) return "dominated or repeated";
    if (MinimizedValue(question.criterion, solution) != values[i] ||
        answer.points[i].value != StatedValue(question.criterion, values[i])) {
      return absl::StrCat("the wrong value in place ", i);
    }
  }
  return "";
}

std::string CheckOptimize(const Model& model, int seed) {
  std::mt19937 random(seed);
  const Objective criterion =
      seed % 4 == 3 && IsContinuous(model) && model.objectives.size() > 1
          ? BlendedCriterion(model, random)
          : RandomCriterion(seed, model.variables.size());
  const Landscape landscape(model);
  const Answer answer = AskLiterally(model, OptimizeQuestion{criterion});
  if (landscape.pieces().empty()) {
    return ExpectNothing(answer, Outcome::kInfeasible);
  }
  const std::vector<Coordinates> efficient = landscape.EfficientSolutions();
  if (efficient.empty() || FallsForever(criterion, landscape)) {
    return ExpectNothing(answer, Outcome::kUnbounded);
  }
  const int size = model.objectives.size();
  if (size > 2 && Extremes(landscape.pieces()[0].facets, size).points.empty()) {
    return ExpectNothing(answer, Outcome::kUnbounded);  // As Solve() says.
  }
  if (!HasOnePoint(answer)) return Unexpected(answer);
  const Rational least = ValuesOf(criterion, efficient).front();
  if (answer.points[0].value != StatedValue(criterion, least)) {
    return absl::StrCat("the value is not ", StatedValue(criterion, least));
  }
  return "";
}

std::string CheckPick(const Model& model, int seed) {
  const Landscape landscape(model);
  if (landscape.pieces().empty()) {
    return ExpectNothing(AskLiterally(model, PickQuestion{}),
                         Outcome::kInfeasible);
  }
  if (landscape.EfficientSolutions().empty() && !landscape.is_bounded()) {
    return ExpectNothing(AskLiterally(model, PickQuestion{}),
                         Outcome::kUnbounded);
  }
  if (!landscape.is_bounded()) return "";
  std::mt19937 random(seed);
  std::string fault = CheckWeights(model, landscape, random);
  fault += CheckOrder(model, landscape, random);
  return fault + CheckReference(model, landscape, random);
}

std::string CheckSketch(const Model& model, int seed) {
  const Landscape landscape(model);
  const bool is_closed = IsContinuous(model) || HasDiscreteObjectives(model);
  const SketchQuestion question{.exact_nadir = is_closed && seed % 2 == 0};
  const Answer answer = AskLiterally(model, question);
  if (landscape.pieces().empty()) {
    return ExpectNothing(answer, Outcome::kInfeasible);
  }
  if (!landscape.is_bounded())
    return ExpectNothing(answer, Outcome::kUnbounded);
  if (answer.summary.outcome != Outcome::kComplete ||
      answer.sketches.size() != 1 || answer.points.empty()) {
    return Unexpected(answer);
  }
  const Sketch& sketch = answer.sketches[0];
  const std::vector<Coordinates> efficient = landscape.EfficientSolutions();
  Coordinates ideal;
  Coordinates nadir;
  for (const Objective& objective : model.objectives) {
    const Coordinates values = ValuesOf(objective, efficient);
    ideal.push_back(values.front());
    nadir.push_back(values.back());
  }
  if (sketch.ideal != landscape.Reported(ideal)) return "the wrong ideal";
  if (sketch.nadir_is_exact ? sketch.nadir != landscape.Reported(nadir)
                            : question.exact_nadir || ideal.size() <= 2) {
    return "the wrong nadir";
  }
  if (answer.points[0].objectives != sketch.center) return "no centre";
  for (const Point& point : answer.points) {
    if (!IsEfficient(point, model, landscape)) return "dominated";
  }
  return CheckSurface(sketch);
}

std::string CheckVerdicts(const Model& model, int seed) {
  const Landscape landscape(model);
  std::mt19937 random(seed);
  if (landscape.pieces().empty()) {
    const Answer answer = AskLiterally(model, CheckQuestion{});
    return answer.verdicts.at(0).violation.empty() ? "feasible" : "";
  }
  std::vector<Coordinates> solutions = landscape.EfficientSolutions();
  solutions.resize(std::min<size_t>(solutions.size(), 1));
  for (int i = 0; i < 3; ++i) {
    const auto& pieces = landscape.pieces();
    const auto& corners = pieces[random() % pieces.size()].solutions.points;
    Coordinates blend = corners[random() % corners.size()];
    const Coordinates& other = corners[random() % corners.size()];
    for (int j = 0; j < blend.size(); ++j) {
      blend[j] += (other[j] - blend[j]) * i / 3;
    }
    solutions.push_back(blend);
  }
  std::string fault;
  for (const Coordinates& solution : solutions) {
    fault += CheckVerdict(model, landscape, solution, (random() % 5) / 2.0);
  }
  return fault;
}

std::string CheckReportedPoints(const Model& model) {
  Result front;
  front.cancel_after = 6;
  Solve(model, {.threads = 1}, front).IgnoreError();
  for (const Point& point : front.points) {
    const Answer answer = AskAll(model, CheckQuestion{point.variables});
    if (answer.verdicts.size() != 1) return Unexpected(answer);
    if (answer.verdicts[0].standing != Standing::kEfficient) {
      return absl::StrCat(Text(point.objectives), " is not efficient; ",
                          answer.verdicts[0].violation);
    }
  }
  return "";
}

}  // namespace pareto::testing
