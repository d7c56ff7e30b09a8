// Keeps what an outline has found, and streams it: the candidates that improve
// the picture, the solutions that a floor makes points of, and both gaps.

#ifndef PARETO_FRONT_OUTLINE_LEDGER_H_
#define PARETO_FRONT_OUTLINE_LEDGER_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/outline/picture.h"
#include "pareto/front/outline/prober.h"
#include "pareto/front/outline/solution_pool.h"

namespace pareto::outline {

// With more, the zones are too many to measure.
inline constexpr int kMaxObjectivesForPicture = 6;
// The gain that is worth a record, as a share of the depth that is aimed at.
inline constexpr double kLeastGain = 0.15;
// A point may lie on a floor and exactly a step below a corner, so a cover's
// zones must be clearly less deep than that.
inline constexpr double kCoverDepth = 0.999;

// Not thread-safe.
class Ledger {
 public:
  // The references must outlive this object.
  Ledger(const Model& problem, FrontStream& stream);

  const Floors& floors() const { return floors_; }
  const SolutionPool& pool() const { return pool_; }
  // The zones that the points leave, and those that they and the candidates do.
  Zones& of_points() { return points_; }
  Zones& of_all() { return shown_; }

  // Of depths: the steps of a cover, and until there is one the ranges.
  const Vector& units() const { return units_; }
  bool has_steps() const { return has_steps_; }
  double mip_gap() const { return mip_gap_; }

  // An optimum of the relaxation that helps to span the front.
  void AddEnd(Vector point) { ends_.push_back(std::move(point)); }
  const std::vector<Vector>& ends() const { return ends_; }
  // As far as is known. All are positive.
  Vector Ranges() const;
  Vector Magnitudes() const;

  // How much better than a streamed point others may be.
  Vector Margins(const Vector& point) const;

  // Sets the depth that candidates aim at. Returns whether that has changed.
  bool AimAt(double depth);
  // From now on, a solution within the gap of a floor is streamed as a point if
  // the cover needs it.
  absl::Status StartCover(const Vector& steps, double mip_gap);

  // Takes in a finding. One that is Status::kUnfinished may soon be improved,
  // and so gives no point yet.
  absl::Status Absorb(Finding finding);
  // Streams a blend if that is of use, and returns whether it was.
  absl::StatusOr<bool> Offer(const Solution& blend, bool may_be_candidate);

  // Takes in the points that others have streamed, brings the depths up to
  // date, and tells the stream of the gaps.
  void Measure();

 private:
  absl::StatusOr<bool> Show(const Solution& solution);
  absl::Status StreamSupported();
  absl::StatusOr<bool> StreamIfSupported(const Solution& solution);

  const Model& problem_;
  const int size_;
  FrontStream& stream_;
  Floors floors_;
  Zones points_;
  Zones shown_;
  SolutionPool pool_;
  std::vector<Vector> ends_;
  Vector units_;
  bool has_steps_ = false;
  double mip_gap_ = 0;
  double least_gain_;  // For a candidate to be worth streaming, in units.
  int64_t points_seen_ = 0;
};

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_LEDGER_H_
