// The caller's choice among the objectives of a file.

#ifndef PARETO_IO_CHOOSE_OBJECTIVES_H_
#define PARETO_IO_CHOOSE_OBJECTIVES_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "pareto/io/read_model.h"

namespace pareto::io {

// Keeps only the chosen objectives, in the order and the senses of `choices`.
// Without choices it keeps all.
absl::Status ChooseObjectives(const std::vector<ObjectiveChoice>& choices,
                              Model& model);

// The error for a choice that is not among the file's `objectives`.
absl::Status UnknownObjective(const std::string& name,
                              const std::vector<std::string>& objectives,
                              const Model& model);

}  // namespace pareto::io

#endif  // PARETO_IO_CHOOSE_OBJECTIVES_H_
