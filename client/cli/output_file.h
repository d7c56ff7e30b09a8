// Output that is written all at once. "-" is standard output.

#ifndef PARETO_CLIENT_CLI_OUTPUT_FILE_H_
#define PARETO_CLIENT_CLI_OUTPUT_FILE_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace pareto::cli {

// These return an exit code, and report any failure.

// Must come first. Finds what would stop the output, before the work rather
// than after it. Also refuses to replace any of the files `inputs`.
int CheckOutput(const std::string& path,
                const std::vector<std::string>& inputs);

// An existing file keeps its permissions, owner and links. On failure it keeps
// its content too, unless it can only be rewritten in place.
int SaveOutput(const std::string& path, absl::string_view content);

// The same for content that comes in parts, until an empty one.
using NextPart = std::function<absl::string_view()>;
int SaveOutput(const std::string& path, const NextPart& next_part);

// `error` is an errno, or 0.
int ReportWriteError(const std::string& path, int error);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_OUTPUT_FILE_H_
