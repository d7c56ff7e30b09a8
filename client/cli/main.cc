// pareto: the command line.

#include <CLI/CLI.hpp>
#include <cmath>
#include <exception>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output.h"

namespace pareto::cli {
namespace {

constexpr int kMaxThreads = 256;

constexpr char kSolveFooter[] = R"(Examples:
  pareto solve plan.lp                    the whole front, as a table
  pareto solve plan.lp --step=100,5       fewer points, spread over the front
  pareto solve plan.lp --time-limit=60    what can be proven in a minute
  pareto solve blend.vlp --facets --format=jsonl > front.jsonl
  pareto solve - --server=127.0.0.1:50051 < plan.lp

Every point shown is final. Ctrl-C keeps them and ends with a summary.

Exit codes: 0 complete, 1 failed, 2 bad input, 3 infeasible, 4 unbounded,
5 time limit, 6 no server, 7 cannot write, 128 + N stopped by signal N.)";

// CLI11 takes errors as exceptions. Its own number parsing reads 010 as octal
// and lets NaN through, so values are parsed here.
[[noreturn]] void Reject(const std::string& flag, const std::string& text,
                         const std::string& expected) {
  throw CLI::ValidationError(
      flag, absl::StrCat("expected ", expected, ", not \"", text, "\""));
}

bool ParseAmount(absl::string_view text, double& amount) {
  return absl::SimpleAtod(text, &amount) && std::isfinite(amount) &&
         amount >= 0;
}

// `parse` stores the value, or returns false if it is not what is `expected`.
template <typename Parse>
CLI::Option* AddFlag(CLI::App& command, const std::string& flag,
                     const std::string& placeholder, const std::string& help,
                     const std::string& expected, Parse parse) {
  const auto store = [=](const std::string& text) {
    if (!parse(text)) Reject(flag, text, expected);
  };
  // The last one wins, so that a script's defaults can be overridden.
  return command.add_option_function<std::string>(flag, store, help)
      ->type_name(placeholder)
      ->take_last();
}

void AddCommonFlags(CLI::App& command, CommonFlags& flags) {
  command.add_option("FILE", flags.file, "The model, or - for standard input")
      ->type_name("")
      ->required();
  const std::string formats = absl::StrJoin(FormatNames(), " or ");
  AddFlag(command, "--format", "FORMAT", formats + " (default: table)", formats,
          [&flags](const std::string& text) {
            flags.format = text;
            return std::ranges::count(FormatNames(), text) > 0;
          });
  AddFlag(command, "--threads", "N",
          "Threads for the search (default: 0, one for each core)",
          absl::StrCat("a whole number from 0 to ", kMaxThreads),
          [&flags](const std::string& text) {
            return absl::SimpleAtoi(text, &flags.threads) &&
                   flags.threads >= 0 && flags.threads <= kMaxThreads;
          });
  AddFlag(command, "--time-limit", "SECONDS",
          "Stop after this long, keeping the proven points",
          "a number of seconds, 0 or more", [&flags](const std::string& text) {
            return ParseAmount(text, flags.time_limit_seconds.emplace());
          });
  AddFlag(command, "--server", "ADDRESS",
          "A running paretod (default: start a private one)",
          "HOST:PORT or unix:PATH", [&flags](const std::string& text) {
            flags.server = text;
            return text.find(':') != std::string::npos;
          });
}

CLI::App* AddSolve(CLI::App& app, SolveFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "solve", "Stream the Pareto front of a model as it is proven");
  AddFlag(command, "--method", "NAME", "The algorithm (default: auto)",
          "a method's name", [&flags](const std::string& text) {
            flags.method = text;
            return !text.empty();
          });
  AddFlag(command, "--step", "S1,S2,..",
          "Thin the front: a step for each objective, or one for all",
          "numbers of 0 or more, separated by commas",
          [&flags](const std::string& text) {
            for (const absl::string_view step : absl::StrSplit(text, ',')) {
              if (!ParseAmount(step, flags.steps.emplace_back())) return false;
            }
            return true;
          });
  command.add_flag("--facets", flags.facets,
                   "Also give the facets of a continuous front");
  AddCommonFlags(command, flags.common);
  return command.footer(kSolveFooter);
}

int Run(int argc, char** argv) {
  CLI::App app("Multi-objective linear and integer programming.", "pareto");
  app.set_version_flag("--version", "pareto " PARETO_VERSION);
  app.require_subcommand(0, 1);
  SolveFlags solve_flags;
  const CLI::App* const solve = AddSolve(app, solve_flags);
  app.footer(
      "Examples:\n"
      "  pareto solve plan.lp\n"
      "  pareto solve --help");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    ReportError(absl::StrCat(error.what(), "; see --help"));
    return kExitBadInput;
  }
  if (solve->parsed()) return RunSolve(solve_flags);
  std::cerr << app.help();
  return kExitBadInput;
}

}  // namespace
}  // namespace pareto::cli

int main(int argc, char** argv) {
  try {
    return pareto::cli::Run(argc, argv);
  } catch (const std::exception& error) {
    pareto::cli::ReportError(error.what());
    return pareto::cli::kExitFailed;
  }
}
