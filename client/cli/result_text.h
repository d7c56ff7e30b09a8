// From the bytes of a result file, however it was saved, to its lines.

#ifndef PARETO_CLIENT_CLI_RESULT_TEXT_H_
#define PARETO_CLIENT_CLI_RESULT_TEXT_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pareto::cli {

// Whether a file starts as a result does, rather than as a model.
bool LooksLikeResult(absl::string_view bytes);

// Returns UTF-8 whose lines end in "\n". Gzip data gives as much as it holds,
// even if it was cut off. A model or a printed result is InvalidArgument, with
// advice. `file` is for messages.
absl::StatusOr<std::string> ResultText(const std::string& file,
                                       std::string bytes, int max_gigabytes);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_RESULT_TEXT_H_
