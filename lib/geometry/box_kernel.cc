#include "pareto/geometry/box_kernel.h"

#include <cstdint>

#include "pareto/model/instruction_set.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pareto/geometry/box_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace pareto::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, 8> kBoxTag;

template <bool kAllowsOneMiss>
unsigned FindBoxes(const BoxColumns& boxes, const double* point) {
  unsigned failed = 0;
#pragma GCC unroll 4
  for (size_t first = 0; first < kBoxFanOut; first += hn::Lanes(kBoxTag)) {
    auto once = hn::MaskFromVec(hn::Zero(kBoxTag));
    auto twice = once;
    for (int k = 0; k < boxes.dimension; ++k) {
      const auto miss = hn::Lt(hn::LoadU(kBoxTag, &boxes.most[k][first]),
                               hn::Set(kBoxTag, point[k]));
      twice = hn::Or(twice, hn::And(once, miss));
      once = hn::Or(once, miss);
    }
    std::array<uint8_t, 8> bits = {};
    hn::StoreMaskBits(kBoxTag, kAllowsOneMiss ? twice : once, bits.data());
    failed |= unsigned{bits[0]} << first;
  }
  return failed ^ ((1U << kBoxFanOut) - 1);
}

unsigned FindBoxesAbove(const BoxColumns& boxes, const double* point) {
  return FindBoxes<false>(boxes, point);
}

unsigned FindBoxesNearlyAbove(const BoxColumns& boxes, const double* point) {
  return FindBoxes<true>(boxes, point);
}

void MeasureBoxes(const BoxColumns& boxes, const double* point,
                  const double* scales, double edge_weight, BoxColumn& sums) {
  const auto zero = hn::Zero(kBoxTag);
  const auto weight = hn::Set(kBoxTag, edge_weight);
#pragma GCC unroll 4
  for (size_t first = 0; first < kBoxFanOut; first += hn::Lanes(kBoxTag)) {
    auto sum = zero;
    for (int k = 0; k < boxes.dimension; ++k) {
      const auto low = hn::LoadU(kBoxTag, &boxes.least[k][first]);
      const auto high = hn::LoadU(kBoxTag, &boxes.most[k][first]);
      const auto at = hn::Set(kBoxTag, point[k]);
      const auto outside =
          hn::Max(hn::Max(hn::Sub(low, at), hn::Sub(at, high)), zero);
      sum = hn::MulAdd(hn::Set(kBoxTag, scales[k]),
                       hn::MulAdd(weight, hn::Sub(high, low), outside), sum);
    }
    hn::StoreU(sum, kBoxTag, &sums[first]);
  }
}

}  // namespace pareto::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pareto {

BoxKernel CurrentBoxKernel() {
  return {PARETO_DISPATCH(FindBoxesAbove),
          PARETO_DISPATCH(FindBoxesNearlyAbove), PARETO_DISPATCH(MeasureBoxes)};
}

}  // namespace pareto
#endif
