// Settles a node with few rows without solving any more LPs.
//
// It gives the variables their values one after another, and keeps all the
// partial assignments that the inequalities of a SievePlan allow. That takes
// more steps than branch and bound takes nodes, but a step is one subtraction
// of vectors and some hundreds of times cheaper.

#ifndef PARETO_MIP_DENSE_SIEVE_H_
#define PARETO_MIP_DENSE_SIEVE_H_

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "pareto/mip/dense/sieve_kernel.h"
#include "pareto/mip/dense/sieve_plan.h"

namespace pareto {

class Sieve {
 public:
  // A whole assignment that passed. It need not be feasible.
  struct Survivor {
    uint64_t code = 0;  // For SievePlan::Decode.
    int slack = 0;      // To the LP's hyperplane.
  };

  // Returns whether survivors() holds every solution. It gives up after some
  // milliseconds' worth of steps, or if a great many survive.
  bool Run(const SievePlan& plan);

  // The best by the LP's weights come first.
  const std::vector<Survivor>& survivors() const { return survivors_; }
  int64_t steps() const { return steps_; }

 private:
  // Small enough that the ones in use stay in the cache.
  static constexpr int kBlockSize = 512;

  struct Block {
    SieveStates states() { return {slacks.data(), codes.data(), size}; }

    std::array<SieveLanes, kBlockSize + 1> slacks;
    std::array<uint64_t, kBlockSize + 1> codes;
    int size = 0;
  };

  bool IsWithinLimits() const;
  std::unique_ptr<Block> TakeBlock();
  std::unique_ptr<Block> Extend(int depth, Block& block);
  void Finish(int depth, std::unique_ptr<Block> block);

  SieveKernel* const kernel_ = CurrentSieveKernel();
  const SievePlan* plan_ = nullptr;
  std::vector<std::unique_ptr<Block>> spare_blocks_;
  std::vector<Survivor> survivors_;
  int64_t steps_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_SIEVE_H_
