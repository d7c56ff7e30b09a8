// Lines up printable text on a terminal, where a character may take 0, 1 or 2
// columns.

#ifndef PARETO_CLIENT_CLI_COLUMNS_H_
#define PARETO_CLIENT_CLI_COLUMNS_H_

#include <string>

#include "absl/strings/string_view.h"

namespace pareto::cli {

int Width(absl::string_view text);

// As much of its start as fits.
absl::string_view CutToWidth(absl::string_view text, int width);

std::string AlignRight(const std::string& text, int width);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_COLUMNS_H_
