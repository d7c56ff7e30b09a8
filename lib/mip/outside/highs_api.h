// The functions of HiGHS that Pareto calls. The library is loaded when first
// needed, since that takes longer than a small solve. Only its C interface is
// used, as builds of it differ in their C++ ABI.

#ifndef PARETO_MIP_OUTSIDE_HIGHS_API_H_
#define PARETO_MIP_OUTSIDE_HIGHS_API_H_

#include "absl/status/statusor.h"
#include "interfaces/highs_c_api.h"

namespace pareto {

#define PARETO_HIGHS_FUNCTIONS(F) \
  F(addRow)                       \
  F(changeColsBoundsByRange)      \
  F(changeColsCostByRange)        \
  F(changeRowBounds)              \
  F(clearSolver)                  \
  F(create)                       \
  F(destroy)                      \
  F(getBasis)                     \
  F(getCallbackDataOutItem)       \
  F(getDoubleInfoValue)           \
  F(getDualRay)                   \
  F(getIntInfoValue)              \
  F(getModelStatus)               \
  F(getSizeofHighsInt)            \
  F(getSolution)                  \
  F(passMip)                      \
  F(run)                          \
  F(setBasis)                     \
  F(setBoolOptionValue)           \
  F(setCallback)                  \
  F(setDoubleOptionValue)         \
  F(setIntOptionValue)            \
  F(setSolution)                  \
  F(setStringOptionValue)         \
  F(startCallback)

struct HighsApi {
  // NOLINTNEXTLINE(bugprone-macro-parentheses)
#define PARETO_DECLARE(name) decltype(&Highs_##name) name = nullptr;
  PARETO_HIGHS_FUNCTIONS(PARETO_DECLARE)
#undef PARETO_DECLARE
};

// Fails, with the loader's reason, if no usable library is installed.
const absl::StatusOr<HighsApi>& LoadHighs();

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_HIGHS_API_H_
