// JSON as text, before it is parsed.

#ifndef PARETO_IO_FORMATS_JSON_TEXT_H_
#define PARETO_IO_FORMATS_JSON_TEXT_H_

#include <initializer_list>

#include "absl/status/status.h"
#include "pareto/io/text/source.h"

namespace pareto::io {

// Refuses deep nesting, repeated keys and numbers that underflow, and warns of
// numbers that a double does not hold. Leaves the syntax to the parser.
absl::Status CheckJsonText(Source& source, int max_depth);

// The first key of the outermost object that is among `keys`; empty if none is.
absl::string_view FirstOuterKey(absl::string_view text,
                                std::initializer_list<absl::string_view> keys);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_JSON_TEXT_H_
