#include "pareto/mip/escalating_solver.h"

#include <algorithm>
#include <utility>

#include "pareto/model/work.h"

namespace pareto {
namespace {

// Of the rival's usual time, what the preferred solver gets for a box.
constexpr double kLeastShare = 1.0 / 16;
constexpr double kFirstShare = 1.0 / 2;
constexpr double kWinningShare = 4;

class EscalatingSolver : public BoxSolver {
 public:
  EscalatingSolver(std::unique_ptr<BoxSolver> preferred,
                   BoxSolverFactory make_rival, double seconds)
      : preferred_(std::move(preferred)),
        make_rival_(std::move(make_rival)),
        turn_(seconds) {}

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    return share_ < kWinningShare ? FavourRival(box, weights, stop)
                                  : TakeTurns(box, weights, stop);
  }

  SupportAnswer FindSupport(const std::vector<double>& weights,
                            const StopSignal& stop) override {
    if (share_ < kWinningShare) return rival_->FindSupport(weights, stop);
    SupportAnswer answer =
        preferred_->FindSupport(weights, AfterWork(turn_, stop));
    if (absl::IsCancelled(answer.status()) && !stop()) return std::nullopt;
    return answer;
  }

 private:
  BoxAnswer TakeTurns(const ObjectiveBox& box,
                      const std::vector<double>& weights,
                      const StopSignal& stop) {
    for (;; turn_ *= 3) {
      BoxAnswer answer = SolveWithin(turn_, *preferred_, box, weights, stop);
      if (!absl::IsDeadlineExceeded(answer.status())) return answer;
      if (rival_ == nullptr) rival_ = make_rival_();
      const double start = counted_seconds;
      answer = SolveWithin(turn_ / 2, *rival_, box, weights, stop);
      if (absl::IsDeadlineExceeded(answer.status())) continue;
      if (answer.ok()) {
        share_ = kFirstShare;
        rival_seconds_ = counted_seconds - start;
      }
      return answer;
    }
  }

  BoxAnswer FavourRival(const ObjectiveBox& box,
                        const std::vector<double>& weights,
                        const StopSignal& stop) {
    BoxAnswer answer =
        SolveWithin(share_ * rival_seconds_, *preferred_, box, weights, stop);
    if (!absl::IsDeadlineExceeded(answer.status())) {
      // Many boxes are easy for both, so a success counts for less.
      share_ *= 1.25;
      return answer;
    }
    share_ = std::max(share_ / 2, kLeastShare);
    const double start = counted_seconds;
    answer = rival_->Solve(box, weights, stop);
    const double spent = counted_seconds - start;
    rival_seconds_ += (spent - rival_seconds_) / 4;
    return answer;
  }

  const std::unique_ptr<BoxSolver> preferred_;
  const BoxSolverFactory make_rival_;
  std::unique_ptr<BoxSolver> rival_;
  double turn_;  // The preferred solver's, in seconds.
  double share_ = kWinningShare;
  double rival_seconds_ = 0;
};

}  // namespace

BoxAnswer SolveWithin(double seconds, BoxSolver& solver,
                      const ObjectiveBox& box,
                      const std::vector<double>& weights,
                      const StopSignal& stop) {
  BoxAnswer answer = solver.Solve(box, weights, AfterWork(seconds, stop));
  if (absl::IsCancelled(answer.status()) && !stop()) {
    return absl::DeadlineExceededError("the engine's turn is over");
  }
  return answer;
}

std::unique_ptr<BoxSolver> MakeEscalatingSolver(
    std::unique_ptr<BoxSolver> preferred, BoxSolverFactory make_rival,
    double seconds) {
  return std::make_unique<EscalatingSolver>(std::move(preferred),
                                            std::move(make_rival), seconds);
}

}  // namespace pareto
