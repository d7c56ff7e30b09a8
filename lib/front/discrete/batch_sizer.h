#ifndef PARETO_FRONT_DISCRETE_BATCH_SIZER_H_
#define PARETO_FRONT_DISCRETE_BATCH_SIZER_H_

#include <array>
#include <cstdint>

#include "pareto/mip/dense/dense_tree.h"

namespace pareto {

// Finds how many zones one tree should take, and whether it should use the
// sieve, which is best for single zones. Larger batches share more nodes,
// but pivot more from zone to zone and branch less well for each. The best size
// differs tenfold between models, so this keeps to the one that has closed
// zones most cheaply, and spends a small share of the work on trying its
// neighbours.
class BatchSizer {
 public:
  // Starts with the sieve if the tree does.
  explicit BatchSizer(const DenseTree& tree);

  int size() const { return kSettings[current_].size; }
  double sieve_limit() const { return kSettings[current_].sieve_limit; }

  // The work after which the next batch should be given up. A single zone has
  // no limit, and a batch that is given up counts against its size.
  double Budget() const;

  // Reports on a batch of size(), and chooses the next.
  void Record(int64_t work, int closed_zones);
  // The same for one that ran out of budget. It probably held a zone that is
  // far from empty, which only a search of its own will probe. So single zones
  // come next.
  void RecordGivenUp(int64_t work);

 private:
  struct Setting {
    int size;
    double sieve_limit;
  };
  static constexpr std::array<Setting, 7> kSettings = {
      {{1, DenseTree::kLargeSieve},
       {1, DenseTree::kSmallSieve},
       {1, 0},
       {3, 0},
       {8, 0},
       {20, 0},
       {48, 0}}};

  static constexpr int kFirstWithoutSieve = 2;

  // Recent batches count for more, since zones get easier as points are found.
  struct Tally {
    double work = 0;
    double closed_zones = 0;
  };

  double Cost(int level) const;

  std::array<Tally, kSettings.size()> tallies_;
  const int first_;  // The settings before it are of no use.
  int best_;
  int current_;
  double total_work_ = 1;
  double trial_work_ = 0;
  double work_for_singles_ = 0;  // Still to do, after a batch was given up.
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_BATCH_SIZER_H_
