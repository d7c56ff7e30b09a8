#ifndef PARETO_CLIENT_CLI_EXIT_CODE_H_
#define PARETO_CLIENT_CLI_EXIT_CODE_H_

namespace pareto::cli {

// Scripts rely on these, and docs/guide/cli.md lists them.
enum ExitCode : int {
  kExitComplete = 0,
  kExitFailed = 1,
  kExitBadInput = 2,
  kExitInfeasible = 3,
  kExitUnbounded = 4,
  kExitTimeLimit = 5,
  kExitNoServer = 6,
  kExitCannotWrite = 7,
  kExitExhausted = 8,
  kExitDenied = 9,
  // Plus the signal's number, as a shell would report it.
  kExitSignalled = 128,
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_EXIT_CODE_H_
