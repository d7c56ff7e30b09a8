// Tells the formats apart by their first statement.

#ifndef PARETO_IO_DETECT_FORMAT_H_
#define PARETO_IO_DETECT_FORMAT_H_

#include "absl/strings/string_view.h"
#include "pareto/io/read_model.h"

namespace pareto::io {

// Returns kDetect if `text` starts like none of the formats.
FileFormat FormatOfContent(absl::string_view text);

// For text that failed to be read: what it is and what to do, if it is one of
// Pareto's other files. Otherwise null.
const char* ExplainNonModel(absl::string_view text);

}  // namespace pareto::io

#endif  // PARETO_IO_DETECT_FORMAT_H_
