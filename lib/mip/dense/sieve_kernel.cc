#include "pareto/mip/dense/sieve_kernel.h"

#include "pareto/model/instruction_set.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pareto/mip/dense/sieve_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace pareto::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Survival is unpredictable, so every state is written and only some counted.
void Sift(const SieveStates& from, const SieveLanes& cost, uint64_t code,
          SieveStates& to) {
  constexpr hn::CappedTag<int16_t, kSieveLanes> kTag;
  const int step = hn::Lanes(kTag);
  const SieveLanes own_cost = cost;  // A copy, which no store can alias.
  const SieveStates in = from;
  SieveStates out = to;
  int64_t size = out.size;
  for (int i = 0; i < in.size; ++i) {
    auto signs = hn::Zero(kTag);
#pragma GCC unroll 4
    for (int first = 0; first < kSieveLanes; first += step) {
      const auto slack = hn::Sub(hn::Load(kTag, &in.slacks[i].lane[first]),
                                 hn::Load(kTag, &own_cost.lane[first]));
      hn::Store(slack, kTag, &out.slacks[size].lane[first]);
      signs = hn::Or(signs, slack);
    }
    out.codes[size] = in.codes[i] + code;
    size += hn::AllFalse(kTag, hn::Lt(signs, hn::Zero(kTag)));
  }
  to.size = size;
}

}  // namespace pareto::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pareto {

SieveKernel* CurrentSieveKernel() { return PARETO_DISPATCH(Sift); }

}  // namespace pareto
#endif
