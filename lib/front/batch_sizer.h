#ifndef PARETO_FRONT_BATCH_SIZER_H_
#define PARETO_FRONT_BATCH_SIZER_H_

#include <array>
#include <cstdint>

namespace pareto {

// Finds how many zones one tree should take. Larger batches share more nodes,
// but pivot more from zone to zone and branch less well for each. The best size
// differs tenfold between models, so this keeps to the one that has closed
// zones most cheaply, and spends a small share of the work on trying its
// neighbours.
class BatchSizer {
 public:
  int size() const { return kSizes[current_]; }

  // The work after which the next batch should be given up. A single zone has
  // no limit, and a batch that is given up counts against its size.
  double Budget() const;

  // Reports on a batch of size(), and chooses the next.
  void Record(int64_t work, int closed_zones);

 private:
  static constexpr std::array kSizes = {1, 3, 8, 20, 48};

  // Recent batches count for more, since zones get easier as points are found.
  struct Tally {
    double work = 0;
    double closed_zones = 0;
  };

  double Cost(int level) const;

  std::array<Tally, kSizes.size()> tallies_;
  int best_ = 0;
  int current_ = 0;
  double total_work_ = 1;
  double trial_work_ = 0;
};

}  // namespace pareto

#endif  // PARETO_FRONT_BATCH_SIZER_H_
