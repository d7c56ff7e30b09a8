// Help for a mistyped command line.

#ifndef PARETO_CLIENT_CLI_SUGGESTION_H_
#define PARETO_CLIENT_CLI_SUGGESTION_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/v1/front.pb.h"

namespace pareto::cli {

// The long flags of each subcommand, with their dashes.
using Vocabulary = std::map<std::string, std::vector<std::string>>;

// For arguments that were refused: a message about the first unknown subcommand
// or flag among them, if there is one.
std::optional<std::string> ExplainUnknownWord(
    const std::vector<std::string>& arguments, const Vocabulary& vocabulary);

// The position of the objective that `flag` names, or else advice.
absl::StatusOr<int> FindObjective(const char* flag, const std::string& name,
                                  const v1::Header& header);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_SUGGESTION_H_
