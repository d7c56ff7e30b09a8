#include "pareto/mip/sparse/brancher.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace pareto {
namespace {

constexpr int kMaxTrialsWithoutGain = 6;
constexpr int kMaxPivotsInTrial = 40;

double Product(double down, double up) {
  const double least = 1e-4 * std::max(down, up) + 1e-12;
  return std::max(down, least) * std::max(up, least);
}

}  // namespace

double Brancher::Score(const Branch& branch) const {
  return Product(Gain(branch, false), Gain(branch, true)) +
         1e-24 * branch.fraction * (1 - branch.fraction);
}

Branch Brancher::Choose(const std::vector<Branch>& options) const {
  return *std::ranges::max_element(options, {},
                                   [&](const Branch& b) { return Score(b); });
}

NodeLp::Result Brancher::Try(const Branch& branch, bool up, double cutoff,
                             Domain& domain, NodeLp& lp,
                             const StopSignal& stop) {
  const int mark = domain.mark();
  const int64_t pivots = lp.pivots();
  domain.Narrow(branch.variable, branch.Side(up));
  const NodeLp::Result result =
      domain.Propagate()
          ? lp.Try(domain, mark, cutoff, kMaxPivotsInTrial, stop)
          : NodeLp::Result{.bound = kInfinity, .cost = kInfinity};
  domain.UndoTo(mark);
  trial_pivots_ += lp.pivots() - pivots + 2;
  return result;
}

Branch Brancher::ChooseByTrials(std::vector<Branch> options, double cost,
                                double cutoff, Domain& domain, NodeLp& lp,
                                const StopSignal& stop) {
  if (options.size() == 1) return options.front();
  std::ranges::sort(options, std::greater(),
                    [&](const Branch& b) { return Score(b); });
  Branch best = options.front();
  double best_score = -1;
  int misses = 0;
  for (Branch& option : options) {
    double score = Score(option);
    // Trials may take half of all pivots.
    if (!pseudo_costs_.IsReliable(option.variable) &&
        trial_pivots_ < lp.pivots() / 2 + 1000) {
      double gains[2] = {};
      for (const bool up : {false, true}) {
        const NodeLp::Result result = Try(option, up, cutoff, domain, lp, stop);
        if (std::isfinite(result.cost)) {
          Record({option.variable, up, option.Distance(up), cost}, result.cost);
        }
        option.is_closed[up] =
            result.bound > cutoff || result.bound == kInfinity;
        if (option.is_closed[up]) return option;
        gains[up] = std::clamp(result.cost - cost, 0.0, 1e100);
      }
      score = Product(gains[0], gains[1]);
    }
    if (score > best_score) {
      best = option;
      best_score = score;
      misses = 0;
    } else if (++misses == kMaxTrialsWithoutGain) {
      break;
    }
  }
  return best;
}

}  // namespace pareto
