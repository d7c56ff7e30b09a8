#include "pareto/mip/escalating_solver.h"

#include <chrono>
#include <utility>

namespace pareto {
namespace {

using Clock = std::chrono::steady_clock;

class EscalatingSolver : public BoxSolver {
 public:
  EscalatingSolver(std::unique_ptr<BoxSolver> preferred,
                   std::unique_ptr<BoxSolver> rival, double seconds)
      : preferred_(std::move(preferred)),
        rival_(std::move(rival)),
        seconds_(seconds) {}

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    for (;; seconds_ *= 3) {
      BoxAnswer answer = SolveWithin(seconds_, *preferred_, box, weights, stop);
      if (!absl::IsDeadlineExceeded(answer.status())) return answer;
      const auto start = Clock::now();
      answer = rival_has_won_
                   ? rival_->Solve(box, weights, stop)
                   : SolveWithin(seconds_ / 2, *rival_, box, weights, stop);
      if (!rival_has_won_ && absl::IsDeadlineExceeded(answer.status()))
        continue;
      rival_has_won_ = true;
      seconds_ =
          std::chrono::duration<double>(Clock::now() - start).count() / 4;
      return answer;
    }
  }

 private:
  const std::unique_ptr<BoxSolver> preferred_;
  const std::unique_ptr<BoxSolver> rival_;
  double seconds_;  // The preferred solver's next turn.
  bool rival_has_won_ = false;
};

}  // namespace

BoxAnswer SolveWithin(double seconds, BoxSolver& solver,
                      const ObjectiveBox& box,
                      const std::vector<double>& weights,
                      const StopSignal& stop) {
  const auto deadline = Clock::now() + std::chrono::duration<double>(seconds);
  BoxAnswer answer = solver.Solve(
      box, weights, [&] { return stop() || Clock::now() > deadline; });
  if (absl::IsCancelled(answer.status()) && !stop()) {
    return absl::DeadlineExceededError("the engine's turn is over");
  }
  return answer;
}

std::unique_ptr<BoxSolver> MakeEscalatingSolver(
    std::unique_ptr<BoxSolver> preferred, std::unique_ptr<BoxSolver> rival,
    double seconds) {
  return std::make_unique<EscalatingSolver>(std::move(preferred),
                                            std::move(rival), seconds);
}

}  // namespace pareto
