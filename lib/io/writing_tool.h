// Tells by its telltales which program wrote an LP or MPS file. That settles
// what the file's names mean, and what the program may have left out.

#ifndef PARETO_IO_WRITING_TOOL_H_
#define PARETO_IO_WRITING_TOOL_H_

#include "absl/strings/string_view.h"

namespace pareto::io {

// Only of LP files.
bool IsWrittenByGurobi(absl::string_view text);

// Only of MPS files.
bool IsWrittenByCplex(absl::string_view text);

bool IsWrittenByPulp(absl::string_view text);

// Whether an MPS file is from HiGHS (and so linopy) or OR-Tools, which write
// one objective, and each row without bounds as a further N row.
bool WritesFreeRowsAsObjectives(absl::string_view text);

// Whether an MPS file is from GLPK or CBC (and so python-mip), which never
// state the sense.
bool LeavesOutSense(absl::string_view text);

}  // namespace pareto::io

#endif  // PARETO_IO_WRITING_TOOL_H_
