// Bounds how far the streamed points can be from the rest of a discrete front.
//
// What they do not dominate lies in the zones that they leave. An LP tells how
// far below a zone's corner the relaxation reaches, and the deepest zone gives
// the gap. Any subset of the points gives a true bound too, so the meter keeps
// zones of its own, and splits only the deepest for as long as it has time.

#ifndef PARETO_FRONT_DISCRETE_GAP_METER_H_
#define PARETO_FRONT_DISCRETE_GAP_METER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <queue>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/geometry/search_region.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/model.h"

namespace pareto {

// On a larger problem, one exact LP takes more than the meter's share of a
// core.
bool SuitsGapMeter(const Model& problem);

class GapMeter {
 public:
  // Tells the stream of `found` about the gap, from a thread that mostly
  // sleeps. The arguments must outlive the meter.
  GapMeter(const Model& problem, const FoundFront& found);

  // For an early end: spends a moment on the latest points.
  void MeasureOnceMore();

 private:
  // How far a zone may reach below its corner, in units of spreads_.
  struct Depth {
    bool operator<(const Depth& other) const { return bound < other.bound; }

    double bound = kInfinity;
    int zone = 0;
    int64_t version = 0;  // Tells it from earlier zones with the same id.
    // Where the LP is deepest. Empty while the bound is only the parent's.
    std::vector<double> bottom;
  };

  void Watch(const std::stop_token& finished);
  void Measure(double seconds, const StopSignal& stop);
  void TakeNewPoints();
  void Restart();
  void Track(int zone, double bound);
  absl::Status Sound(Depth& depth, const StopSignal& stop);
  bool SplitByNearestPoint(const Depth& depth);
  Gap GapOf(double depth) const;

  const Model& problem_;
  const FoundFront& found_;
  const ObjectiveGrid& grid_;
  const int size_;

  GridPoint points_;  // End to end.
  GridPoint least_;
  GridPoint most_;
  // The ranges of the points, as of the last Restart().
  std::vector<double> spreads_;
  std::unique_ptr<ExactLp> lp_;
  std::optional<SearchRegion> region_;
  std::priority_queue<Depth> deepest_first_;
  std::vector<Depth> zones_;  // By id, without their bottoms.
  int64_t last_version_ = 0;
  double reported_ = kInfinity;

  std::jthread thread_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_GAP_METER_H_
