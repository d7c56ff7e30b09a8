// Output that is written whole or not at all. "-" is standard output.

#ifndef PARETO_CLIENT_CLI_OUTPUT_FILE_H_
#define PARETO_CLIENT_CLI_OUTPUT_FILE_H_

#include <string>

#include "absl/strings/string_view.h"

namespace pareto::cli {

// Both return an exit code, and report any failure.

// Finds what would stop SaveOutput, before the work rather than after it. Also
// refuses to replace the file `input`.
int CheckOutput(const std::string& path, const std::string& input);

// An existing file keeps its permissions, and on failure its content.
int SaveOutput(const std::string& path, absl::string_view content);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_OUTPUT_FILE_H_
