// Objectives that the caller adds to those of a file.

#ifndef PARETO_IO_EXTRA_OBJECTIVES_H_
#define PARETO_IO_EXTRA_OBJECTIVES_H_

#include <vector>

#include "absl/status/status.h"
#include "pareto/io/read_model.h"

namespace pareto::io {

absl::Status AddExtraObjectives(const std::vector<ExtraObjective>& extras,
                                ParsedModel& parsed);

}  // namespace pareto::io

#endif  // PARETO_IO_EXTRA_OBJECTIVES_H_
