#include "pareto/front/restate/lowering.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "pareto/front/restate/construct_values.h"
#include "pareto/model/constructs.h"

namespace pareto {
namespace {

// Where a piece of a function has its weights on its two ends.
struct Weights {
  int binary = 0;
  int left = 0;
  int right = 0;
};

// Sets the binary with the highest score.
template <typename Score>
Completion ChooseBest(std::vector<int> binaries, Score score) {
  return [binaries = std::move(binaries), score = std::move(score)](
             std::vector<double>& values, double /*tolerance*/) {
    int best = 0;
    for (int i = 1; i < binaries.size(); ++i) {
      if (score(i, values) > score(best, values)) best = i;
    }
    values[binaries[best]] = 1;
  };
}

class Lowering {
 public:
  explicit Lowering(Model& model) : model_(model) {}

  Helpers Run() && {
    Constructs& constructs = model_.constructs;
    for (int i = 0; i < constructs.indicators.size(); ++i) {
      constructs.indicators[i].constraint.name = DescribeIndicator(model_, i);
    }
    // These come first, as they change their variables' bounds.
    for (int i = 0; i < constructs.semicontinuous.size(); ++i) {
      name_ = DescribeSemicontinuous(model_, i);
      LowerSemicontinuous(constructs.semicontinuous[i]);
    }
    for (int i = 0; i < constructs.sets.size(); ++i) {
      name_ = DescribeSet(model_, i);
      LowerSet(constructs.sets[i]);
    }
    for (int i = 0; i < constructs.functions.size(); ++i) {
      name_ = DescribeFunction(model_, i);
      LowerFunction(constructs.functions[i]);
    }
    for (int i = 0; i < constructs.piecewise_terms.size(); ++i) {
      name_ = DescribePiecewiseTerm(model_, i);
      LowerPiecewiseTerm(constructs.piecewise_terms[i]);
    }
    constructs = {.indicators = std::move(constructs.indicators)};
    return std::move(helpers_);
  }

 private:
  int AddBinary() { return AddHelper(0, 1, true, model_); }

  // A variable may come twice, but only with whole coefficients.
  Constraint Row(const std::vector<Term>& terms, double lower,
                 double upper) const {
    std::map<int, double> sums;
    for (const auto& [j, coefficient] : terms) sums[j] += coefficient;
    Constraint row{.name = name_, .lower = lower, .upper = upper};
    for (const auto& [j, sum] : sums) {
      if (sum != 0) row.terms.push_back({j, sum});
    }
    return row;
  }

  void AddRow(const std::vector<Term>& terms, double lower, double upper) {
    model_.constraints.push_back(Row(terms, lower, upper));
  }

  void AddIndicator(int binary, bool value, const std::vector<Term>& terms,
                    double lower, double upper) {
    model_.constructs.indicators.push_back(
        {binary, value, Row(terms, lower, upper)});
  }

  // With one option, the model needs no integer variable.
  std::vector<int> AddChoice(int options, std::vector<int> inputs) {
    if (options == 1) return {AddHelper(1, 1, false, model_)};
    Choice choice{.inputs = std::move(inputs)};
    std::vector<Term> terms;
    terms.reserve(options);
    for (int i = 0; i < options; ++i) {
      terms.push_back({choice.binaries.emplace_back(AddBinary()), 1});
    }
    AddRow(terms, 1, 1);
    return helpers_.choices.emplace_back(std::move(choice)).binaries;
  }

  void LowerSemicontinuous(int j) {
    const double lower = model_.variables[j].lower;
    const double upper = model_.variables[j].upper;
    const bool is_empty = lower > upper;
    model_.variables[j].lower = is_empty ? 0 : std::min(lower, 0.0);
    model_.variables[j].upper = is_empty ? 0 : std::max(upper, 0.0);
    if (is_empty || (lower <= 0 && upper >= 0)) return;
    const double sign = lower > 0 ? 1 : -1;
    const double least = lower > 0 ? lower : -upper;
    const int is_on = AddBinary();
    AddRow({{j, sign}, {is_on, -least}}, 0, kInfinity);
    AddIndicator(is_on, false, {{j, 1}}, 0, 0);
    helpers_.completions.emplace_back([=](std::vector<double>& values, double) {
      values[is_on] = sign * values[j] > least / 2;
    });
  }

  // Chooses where the run of members that may be nonzero begins.
  void LowerSet(const SpecialOrderedSet& set) {
    const std::vector<int> members = MembersInOrder(set);
    const int length = set.type;
    if (members.size() <= length) return;
    const std::vector<int> starts = AddChoice(members.size() - length + 1, {});
    helpers_.completions.push_back(
        ChooseBest(starts, [=](int i, const std::vector<double>& values) {
          return std::abs(values[members[i]]) +
                 std::abs(values[members[i + length - 1]]);
        }));
    for (int i = 0; i < members.size(); ++i) {
      const int first = starts[std::max(0, i - length + 1)];
      const int last = starts[std::min<int>(i, starts.size() - 1)];
      AddIndicator(first == last ? first : AddEither(first, last), false,
                   {{members[i], 1}}, 0, 0);
    }
  }

  int AddEither(int first, int second) {
    const int either = AddBinary();
    AddRow({{first, 1}, {second, 1}, {either, -1}}, 0, 0);
    helpers_.completions.emplace_back([=](std::vector<double>& values, double) {
      values[either] = values[first] + values[second];
    });
    return either;
  }

  void LowerFunction(const FunctionConstraint& function) {
    switch (function.function) {
      case Function::kAnd:
      case Function::kOr:
        LowerLogic(function);
        return;
      case Function::kPiecewiseLinear:
        LowerPiecewiseConstraint(function);
        return;
      default:
        LowerExtreme(function);
    }
  }

  // sign * result is the largest of some options, each a term or the constant.
  void LowerExtreme(const FunctionConstraint& function) {
    const double sign = function.function == Function::kMin ? -1 : 1;
    std::vector<Term> options;
    for (const int j : function.operands) {
      options.push_back({j, sign});
      if (function.function == Function::kAbs) options.push_back({j, -1});
    }
    const double constant = sign * function.constant.value_or(0);
    const std::vector<int> binaries = AddChoice(
        options.size() + function.constant.has_value(), function.operands);
    for (int i = 0; i < binaries.size(); ++i) {
      std::vector<Term> terms = {{function.result, sign}};
      const bool is_term = i < options.size();
      if (is_term)
        terms.push_back({options[i].variable, -options[i].coefficient});
      const double side = is_term ? 0 : constant;
      AddRow(terms, side, kInfinity);
      AddIndicator(binaries[i], true, terms, -kInfinity, side);
    }
    helpers_.whole_sums.push_back({.variable = function.result,
                                   .inputs = function.operands,
                                   .constants = {constant}});
    helpers_.completions.push_back(
        ChooseBest(binaries, [=](int i, const std::vector<double>& values) {
          if (i == options.size()) return constant;
          return options[i].coefficient * values[options[i].variable];
        }));
  }

  void LowerLogic(const FunctionConstraint& function) {
    const bool is_and = function.function == Function::kAnd;
    const double sign = is_and ? 1 : -1;
    const int result = function.result;
    std::vector<Term> all = {{result, -sign}};
    for (const int j : function.operands) {
      AddRow({{result, sign}, {j, -sign}}, -kInfinity, 0);
      all.push_back({j, sign});
    }
    AddRow(all, -kInfinity, is_and ? function.operands.size() - 1.0 : 0);
    if (IsBinary(model_.variables[result])) return;
    AddRow({{result, 1}}, 0, 1);
    helpers_.whole_sums.push_back({.variable = result, .constants = {1}});
  }

  void LowerPiecewiseConstraint(const FunctionConstraint& function) {
    const int result = function.result;
    std::vector<Term> terms =
        AddPieces(function.operands[0], function.breakpoints, result,
                  [result](double y, const std::vector<double>& values) {
                    return std::abs(y - values[result]);
                  });
    terms.push_back({result, -1});
    AddRow(terms, 0, 0);
  }

  void LowerPiecewiseTerm(const PiecewiseTerm& term) {
    const double sign =
        model_.objectives[term.objective].sense == Sense::kMaximize ? -1 : 1;
    std::ranges::copy(
        AddPieces(
            term.variable, term.breakpoints, -1,
            [sign](double y, const auto& /*values*/) { return sign * y; }),
        std::back_inserter(model_.objectives[term.objective].terms));
  }

  // Returns the terms of the function's value. `result` is -1 if there is none.
  // At a jump, a given solution takes the value with the least `cost`.
  std::vector<Term> AddPieces(
      int x, const std::vector<Breakpoint>& breakpoints, int result,
      const std::function<double(double, const std::vector<double>&)>& cost) {
    const std::vector<Piece> pieces = PiecesOf(breakpoints);
    const std::vector<int> binaries = AddChoice(pieces.size(), {x});
    std::vector<Weights> weights;
    std::vector<Term> x_terms = {{x, -1}};
    std::vector<Term> y_terms;
    for (int i = 0; i < pieces.size(); ++i) {
      const Piece& piece = pieces[i];
      const auto [binary, left, right] =
          weights.emplace_back(AddWeights(piece, binaries[i], x, result));
      x_terms.push_back({left, piece.left.x});
      y_terms.push_back({left, piece.left.y});
      if (piece.is_point()) continue;
      x_terms.push_back({right, piece.right.x});
      y_terms.push_back({right, piece.right.y});
    }
    AddRow(x_terms, 0, 0);
    helpers_.completions.emplace_back(
        [=](std::vector<double>& values, double tolerance) {
          const int i = ChoosePiece(pieces, values[x], tolerance,
                                    [&](double y) { return cost(y, values); });
          const double share = pieces[i].ShareAt(values[x]);
          values[weights[i].right] = share;
          values[weights[i].left] = 1 - share;
          values[weights[i].binary] = 1;
        });
    return y_terms;
  }

  // The weights add up to the binary. One that is negative leads past the other
  // end of the piece.
  Weights AddWeights(const Piece& piece, int binary, int x, int result) {
    if (piece.is_point()) return {binary, binary, binary};
    const auto add_weight = [&](const Breakpoint& own, const Breakpoint& other,
                                bool overhangs) {
      const int weight =
          AddHelper(overhangs ? -kInfinity : 0, kInfinity, false, model_);
      if (!overhangs) return weight;
      if (model_.variables[binary].is_integer) {
        AddIndicator(binary, false, {{weight, 1}}, 0, kInfinity);
      }
      helpers_.overhangs.push_back({weight, x, own.x, other.x});
      if (result >= 0 && own.y != other.y) {
        helpers_.overhangs.push_back({weight, result, own.y, other.y});
      }
      return weight;
    };
    const int left =
        add_weight(piece.left, piece.right,
                   piece.is_last && model_.variables[x].upper > piece.right.x);
    const int right =
        add_weight(piece.right, piece.left,
                   piece.is_first && model_.variables[x].lower < piece.left.x);
    AddRow({{left, 1}, {right, 1}, {binary, -1}}, 0, 0);
    helpers_.whole_sums.push_back({.variable = right,
                                   .inputs = {x},
                                   .constants = {piece.left.x},
                                   .from = piece.left.x,
                                   .to = piece.right.x});
    return {binary, left, right};
  }

  Model& model_;
  Helpers helpers_;
  std::string name_;  // Of the construct at hand.
};

}  // namespace

Helpers LowerToIndicators(Model& model) { return Lowering(model).Run(); }

int AddHelper(double lower, double upper, bool is_integer, Model& model) {
  model.variables.push_back(
      {std::string(kHelperName), lower, upper, is_integer});
  return model.variables.size() - 1;
}

}  // namespace pareto
