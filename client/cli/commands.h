// The subcommands, each of which returns the program's exit code. main.cc fills
// in their flags, and so is the only file that needs CLI11.

#ifndef PARETO_CLIENT_CLI_COMMANDS_H_
#define PARETO_CLIENT_CLI_COMMANDS_H_

#include <optional>
#include <string>
#include <vector>

namespace pareto::cli {

// For every subcommand that asks a server about a model.
struct CommonFlags {
  std::string file;  // "-" is standard input.
  std::string format = "table";
  int threads = 0;
  std::optional<double> time_limit_seconds;
  std::string server;  // Empty for a private one.
};

// The values that `format` may take.
std::vector<std::string> FormatNames();

struct SolveFlags {
  CommonFlags common;
  std::string method = "auto";
  std::vector<double> steps;
  bool facets = false;
};

int RunSolve(const SolveFlags& flags);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_COMMANDS_H_
