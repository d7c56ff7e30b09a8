// The LP dialect of moip_aira and DefiningPointAlgorithm. The objective is a
// dummy that gives the sense. The last p rows are the objectives, and their
// right-hand sides count from 1 to p.

#ifndef PARETO_IO_FORMATS_LAST_ROW_OBJECTIVES_H_
#define PARETO_IO_FORMATS_LAST_ROW_OBJECTIVES_H_

#include "absl/status/status.h"
#include "pareto/io/text/source.h"
#include "pareto/model/model.h"

namespace pareto::io {

// Whether the rows end in "< 1" to "< p" for a minimised dummy, or in "> 1" to
// "> p" for a maximised one, with p at least 2.
bool LastRowsLookLikeObjectives(const Model& model);

// Replaces the dummy by as many rows as the last right-hand side says.
absl::Status MakeLastRowsObjectives(Model& model, const Source& source,
                                    absl::string_view last_row);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LAST_ROW_OBJECTIVES_H_
