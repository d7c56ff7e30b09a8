#include "pareto/mip/dense/sieve.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace pareto {
namespace {

constexpr int64_t kMaxSteps = 2'000'000;
constexpr int kMaxSurvivors = 2000;

}  // namespace

bool Sieve::IsWithinLimits() const {
  return steps_ <= kMaxSteps && survivors_.size() <= kMaxSurvivors;
}

std::unique_ptr<Sieve::Block> Sieve::TakeBlock() {
  if (spare_blocks_.empty()) return std::make_unique_for_overwrite<Block>();
  std::unique_ptr<Block> block = std::move(spare_blocks_.back());
  spare_blocks_.pop_back();
  block->size = 0;
  return block;
}

// Tries each value of one level on each state. Returns the states that pass,
// but for any that did not fit in one block, which it has finished.
std::unique_ptr<Sieve::Block> Sieve::Extend(int depth, Block& block) {
  const SievePlan::Level& level = plan_->levels()[depth];
  std::unique_ptr<Block> next = TakeBlock();
  for (int v = 0; v < level.num_values; ++v) {
    for (int done = 0; done < block.size;) {
      const int left = block.size - done;
      if (kBlockSize - next->size < std::min(left, kBlockSize / 8)) {
        Finish(depth + 1, std::move(next));
        next = TakeBlock();
      }
      const int count = std::min(left, kBlockSize - next->size);
      SieveStates passed = next->states();
      kernel_({&block.slacks[done], &block.codes[done], count},
              plan_->costs()[level.first_cost + v],
              static_cast<uint64_t>(v) << level.shift, passed);
      next->size = passed.size;
      done += count;
      steps_ += count;
    }
  }
  return next;
}

void Sieve::Finish(int depth, std::unique_ptr<Block> block) {
  const int num_levels = plan_->levels().size();
  for (; depth < num_levels && block->size > 0 && IsWithinLimits(); ++depth) {
    std::unique_ptr<Block> next = Extend(depth, *block);
    spare_blocks_.push_back(std::exchange(block, std::move(next)));
  }
  for (int i = 0; depth == num_levels && i < block->size; ++i) {
    survivors_.push_back({block->codes[i], block->slacks[i].lane[0]});
  }
  spare_blocks_.push_back(std::move(block));
}

bool Sieve::Run(const SievePlan& plan) {
  plan_ = &plan;
  steps_ = 0;
  survivors_.clear();
  std::unique_ptr<Block> block = TakeBlock();
  block->slacks[0].lane.fill(SievePlan::kFullSlack);
  block->codes[0] = 0;
  block->size = 1;
  Finish(0, std::move(block));
  std::ranges::sort(survivors_, std::greater(), &Survivor::slack);
  return IsWithinLimits();
}

}  // namespace pareto
