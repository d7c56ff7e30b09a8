#include "pareto/mip/escalating_solver.h"

#include <chrono>
#include <utility>

namespace pareto {
namespace {

class EscalatingSolver : public BoxSolver {
 public:
  EscalatingSolver(std::unique_ptr<BoxSolver> preferred,
                   std::unique_ptr<BoxSolver> rival, double seconds)
      : preferred_(std::move(preferred)),
        rival_(std::move(rival)),
        seconds_(seconds) {}

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    for (; preferred_ != nullptr; seconds_ *= 3) {
      BoxAnswer answer = SolveWithin(seconds_, *preferred_, box, weights, stop);
      if (!absl::IsDeadlineExceeded(answer.status())) return answer;
      answer = SolveWithin(seconds_ / 2, *rival_, box, weights, stop);
      if (absl::IsDeadlineExceeded(answer.status())) continue;
      preferred_ = nullptr;
      return answer;
    }
    return rival_->Solve(box, weights, stop);
  }

 private:
  std::unique_ptr<BoxSolver> preferred_;  // Null once the rival has won.
  const std::unique_ptr<BoxSolver> rival_;
  double seconds_;
};

}  // namespace

BoxAnswer SolveWithin(double seconds, BoxSolver& solver,
                      const ObjectiveBox& box,
                      const std::vector<double>& weights,
                      const StopSignal& stop) {
  using Clock = std::chrono::steady_clock;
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
