// Help for a mistyped command line.

#ifndef PARETO_CLIENT_CLI_SUGGESTION_H_
#define PARETO_CLIENT_CLI_SUGGESTION_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace pareto::cli {

// The long flags of each subcommand, with their dashes.
using Vocabulary = std::map<std::string, std::vector<std::string>>;

// For arguments that were refused: a message about the first unknown subcommand
// or flag among them, if there is one.
std::optional<std::string> ExplainUnknownWord(
    const std::vector<std::string>& arguments, const Vocabulary& vocabulary);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_SUGGESTION_H_
