// JSON as text, before it is parsed.

#ifndef PARETO_IO_JSON_TEXT_H_
#define PARETO_IO_JSON_TEXT_H_

#include "absl/status/status.h"
#include "pareto/io/source.h"

namespace pareto::io {

// Refuses deep nesting, repeated keys and numbers that underflow, and warns of
// numbers that a double does not hold. Leaves the syntax to the parser.
absl::Status CheckJsonText(Source& source, int max_depth);

// Whether a key of the outermost object shows that `text` is in Pareto's own
// format, before any shows that it is MathOptFormat.
bool IsJsonModel(absl::string_view text);

}  // namespace pareto::io

#endif  // PARETO_IO_JSON_TEXT_H_
