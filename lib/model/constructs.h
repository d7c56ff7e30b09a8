// What messages call a model's constructs, and the variables that restate them.

#ifndef PARETO_MODEL_CONSTRUCTS_H_
#define PARETO_MODEL_CONSTRUCTS_H_

#include <string>

#include "absl/strings/string_view.h"
#include "pareto/model/model.h"

namespace pareto {

// The name of every variable that a restatement adds, which no valid model has.
// Solutions that differ only in such variables are the same.
inline constexpr absl::string_view kHelperName = "(helper)";

inline bool IsHelper(const Variable& variable) {
  return variable.name == kHelperName;
}

bool IsBinary(const Variable& variable);

// Such as "indicator open_north", or "indicator 3" for the third if it has no
// name. Each takes an index into its list.
std::string DescribeSemicontinuous(const Model& model, int index);
std::string DescribeIndicator(const Model& model, int index);
std::string DescribeSet(const Model& model, int index);
std::string DescribeFunction(const Model& model, int index);
std::string DescribePiecewiseTerm(const Model& model, int index);

}  // namespace pareto

#endif  // PARETO_MODEL_CONSTRUCTS_H_
