// pareto: the command line.

#include <CLI/CLI.hpp>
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
#include "pareto/common/flag_values.h"

namespace pareto::cli {
namespace {

constexpr char kSolveFooter[] = R"(Examples:
  pareto solve plan.lp                    the whole front, as a table
  pareto solve plan.lp --step=100,5       fewer points, spread over the front
  pareto solve plan.lp --time-limit=60    what can be proven in a minute
  pareto solve blend.vlp --facets --format=jsonl > front.jsonl
  pareto solve plan.lp --resume=cut.jsonl --format=jsonl > front.jsonl
  pareto solve - --server=127.0.0.1:50051 < plan.lp

Every point shown is final. Ctrl-C keeps them and ends with a summary.

Exit codes: 0 complete, 1 failed, 2 bad input, 3 infeasible, 4 unbounded,
5 time limit, 6 no server, 7 cannot write, 8 past a limit or server busy,
9 access denied, 128 + N stopped by signal N.)";

constexpr char kMergeFooter[] = R"(Examples:
  pareto solve plan.lp --shard=0/2 --format=jsonl > 0.jsonl
  pareto solve plan.lp --shard=1/2 --format=jsonl > 1.jsonl
  pareto merge 0.jsonl 1.jsonl

A missing, repeated, unfinished or foreign shard is an error, with exit code 2.)";

// CLI11 takes errors as exceptions.
[[noreturn]] void Reject(const std::string& flag, const std::string& text,
                         const std::string& expected) {
  throw CLI::ValidationError(
      flag, absl::StrCat("expected ", expected, ", not \"", text, "\""));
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

CLI::Option* AddText(CLI::App& command, const std::string& flag,
                     const std::string& placeholder, const std::string& help,
                     std::string& value) {
  return AddFlag(command, flag, placeholder, help, "a name",
                 [&value](const std::string& text) {
                   value = text;
                   return !text.empty();
                 });
}

void AddFormatFlag(CLI::App& command, std::string& format) {
  const std::string formats = absl::StrJoin(FormatNames(), " or ");
  AddFlag(command, "--format", "FORMAT", formats + " (default: table)", formats,
          [&format](const std::string& text) {
            format = text;
            return std::ranges::count(FormatNames(), text) > 0;
          });
}

// Returns --server.
CLI::Option* AddServerFlags(CLI::App& command, ServerFlags& flags) {
  CLI::Option* const server =
      AddFlag(command, "--server", "ADDRESS",
              "A running paretod (default: start a private one)",
              "HOST:PORT or unix:PATH", [&flags](const std::string& text) {
                flags.address = text;
                return text.find(':') != std::string::npos;
              });
  for (CLI::Option* const option : {
           server,
           command.add_flag("--tls", flags.tls,
                            "Use TLS, as each --tls-* flag also does"),
           AddText(command, "--tls-ca", "FILE",
                   "Trust these certificates instead of the system's",
                   flags.tls_ca),
           AddText(command, "--tls-cert", "FILE",
                   "The client's certificate, for mutual TLS", flags.tls_cert),
           AddText(command, "--tls-key", "FILE", "Its private key",
                   flags.tls_key),
           AddText(command, "--tls-server-name", "NAME",
                   "The name to expect in the server's certificate",
                   flags.tls_server_name),
           AddText(command, "--token-file", "FILE",
                   "Send the file's first bearer token", flags.token_file),
           command.add_flag("--allow-plaintext-token",
                            flags.allow_plaintext_token,
                            "Send it to another machine even without TLS"),
       }) {
    option->group("Server")->envname(
        VariableForFlag("PARETO", option->get_name()));
  }
  return server;
}

void AddModelFlags(CLI::App& command, CommonFlags& flags) {
  command.add_option("FILE", flags.file, "The model, or - for standard input")
      ->type_name("")
      ->required();
  for (const bool maximize : {false, true}) {
    AddFlag(command, maximize ? "--add-maximize" : "--add-minimize", "EXPR",
            "One more objective: a variable, a row or an expression",
            "a variable, a row or an expression",
            [&flags, maximize](const std::string& text) {
              flags.extra_objectives.push_back({maximize, text});
              return !text.empty();
            })
        ->trigger_on_parse();  // Each counts, in the order given.
  }
  AddFlag(command, "--last-row-objectives", "WHEN",
          "Read an LP file's last rows as objectives: auto, yes or no",
          "auto, yes or no", [&flags](const std::string& text) {
            if (text != "auto") flags.last_row_objectives = text == "yes";
            return text == "auto" || text == "yes" || text == "no";
          });
}

void AddCommonFlags(CLI::App& command, CommonFlags& flags) {
  AddModelFlags(command, flags);
  AddFormatFlag(command, flags.format);
  AddFlag(command, "--threads", "N",
          "Threads for the search (default: 0, the server's choice)",
          "a whole number, 0 or more", [&flags](const std::string& text) {
            return absl::SimpleAtoi(text, &flags.threads) && flags.threads >= 0;
          });
  AddFlag(command, "--time-limit", "SECONDS",
          "Stop after this long, keeping the proven points",
          "a number of seconds, 0 or more", [&flags](const std::string& text) {
            return ParseAmount(text, flags.time_limit_seconds.emplace());
          });
  AddFlag(command, "--memory-limit", "SIZE", "Likewise, at this much memory",
          "a size, such as 512MiB or 2G", [&flags](const std::string& text) {
            return ParseBytes(text, flags.memory_limit_bytes);
          });
  AddServerFlags(command, flags.server);
}

bool ParseShard(const std::string& text, SolveFlags& flags) {
  const std::vector<std::string> parts = absl::StrSplit(text, '/');
  return parts.size() == 2 && absl::SimpleAtoi(parts[0], &flags.shard_index) &&
         absl::SimpleAtoi(parts[1], &flags.shard_count) &&
         flags.shard_index >= 0 && flags.shard_index < flags.shard_count;
}

CLI::App* AddSolve(CLI::App& app, SolveFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "solve", "Stream the Pareto front of a model as it is proven");
  AddText(command, "--method", "NAME", "The algorithm (default: auto)",
          flags.method);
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
  AddFlag(command, "--shard", "I/N",
          "Only part I of N of an integer front; see pareto merge",
          "I/N with I from 0 to N - 1", [&flags](const std::string& text) {
            return ParseShard(text, flags);
          });
  AddText(command, "--resume", "RESULT",
          "Continue from an earlier run's JSON Lines, and give the whole front",
          flags.resume);
  AddCommonFlags(command, flags.common);
  return command.footer(kSolveFooter);
}

CLI::App* AddMerge(CLI::App& app, MergeFlags& flags) {
  CLI::App& command =
      *app.add_subcommand("merge", "Join the shards of a front");
  command
      .add_option("RESULT", flags.files,
                  "Each shard's JSON Lines, or - for standard input")
      ->type_name("")
      ->required();
  AddFormatFlag(command, flags.format);
  return command.footer(kMergeFooter);
}

CLI::App* AddHealth(CLI::App& app, ServerFlags& flags) {
  CLI::App& command =
      *app.add_subcommand("health", "Exit with 0 if a server is serving");
  AddServerFlags(command, flags)->required()->description("A running paretod");
  return command.footer("Examples:\n  pareto health --server=127.0.0.1:50051");
}

int Run(int argc, char** argv) {
  CLI::App app("Multi-objective linear and integer programming.", "pareto");
  app.set_version_flag("--version", "pareto " PARETO_VERSION);
  app.require_subcommand(0, 1);
  SolveFlags solve_flags;
  const CLI::App* const solve = AddSolve(app, solve_flags);
  MergeFlags merge_flags;
  const CLI::App* const merge = AddMerge(app, merge_flags);
  ServerFlags health_flags;
  const CLI::App* const health = AddHealth(app, health_flags);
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
  if (merge->parsed()) return RunMerge(merge_flags);
  if (health->parsed()) return RunHealth(health_flags);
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
