// Chooses the variables that a stream reports, so that a large model's front
// need not carry every solution in full.

#ifndef PARETO_SERVER_WORKER_VARIABLE_SELECTION_H_
#define PARETO_SERVER_WORKER_VARIABLE_SELECTION_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

class VariableSelection {
 public:
  static constexpr int kOmitted = -1;

  // Selects every variable.
  VariableSelection() = default;

  // Fails, with a suggestion, if a name or a pattern matches no variable.
  static absl::StatusOr<VariableSelection> Of(const v1::Options& options,
                                              const Model& model);

  // The variable's position among those selected, or kOmitted.
  int PositionOf(int variable) const {
    return positions_.empty() ? variable : positions_[variable];
  }

 private:
  std::vector<int> positions_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_VARIABLE_SELECTION_H_
