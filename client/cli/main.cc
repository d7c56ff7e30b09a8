// pareto: the command line.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/help_text.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/suggestion.h"
#include "pareto/common/flag_values.h"

namespace pareto::cli {
namespace {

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

CLI::Option* AddNumbers(CLI::App& command, const std::string& flag,
                        const std::string& placeholder, const std::string& help,
                        std::vector<double>& values) {
  return AddFlag(command, flag, placeholder, help,
                 "numbers, separated by commas",
                 [&values](const std::string& text) {
                   return ParseNumbers(text, values);
                 });
}

CLI::Option* AddAmounts(CLI::App& command, const std::string& flag,
                        const std::string& placeholder, const std::string& help,
                        std::vector<double>& values) {
  return AddFlag(command, flag, placeholder, help,
                 "numbers of 0 or more, separated by commas",
                 [&values](const std::string& text) {
                   return ParseNumbers(text, values) &&
                          std::ranges::min(values) >= 0;
                 });
}

CLI::Option* AddAmount(CLI::App& command, const std::string& flag,
                       const std::string& placeholder, const std::string& help,
                       std::optional<double>& value) {
  return AddFlag(command, flag, placeholder, help, "a number, 0 or more",
                 [&value](const std::string& text) {
                   return ParseAmount(text, value.emplace());
                 });
}

CLI::Option* AddCount(CLI::App& command, const std::string& flag,
                      const std::string& help, std::optional<int>& value) {
  return AddFlag(command, flag, "N", help, "a whole number, 0 or more",
                 [&value](const std::string& text) {
                   int& count = value.emplace();
                   return absl::SimpleAtoi(text, &count) && count >= 0;
                 });
}

// Each use of the flag adds to the others.
CLI::Option* AddNamedValues(CLI::App& command, const std::string& flag,
                            const std::string& help, NamedValues& values) {
  return AddFlag(command, flag, "NAME=VALUE,..", help,
                 "NAME=NUMBER for each name once, separated by commas",
                 [&values](const std::string& text) {
                   return ParseNamedValues(text, values);
                 })
      ->trigger_on_parse();
}

void AddFormatFlag(CLI::App& command, std::string& format) {
  const std::string formats = absl::StrJoin(FormatNames(), ", ");
  AddFlag(command, "--format", "FORMAT", formats + " (default: table)",
          "one of " + formats, [&format](const std::string& text) {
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

void AddPath(CLI::App& command, const std::string& name,
             const std::string& help, std::string& path) {
  command.add_option(name, path, help)->type_name("")->required();
}

void AddModelFlags(CLI::App& command, CommonFlags& flags) {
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

void AddSolverFlags(CLI::App& command, CommonFlags& flags) {
  AddModelFlags(command, flags);
  AddText(command, "--method", "NAME", "The algorithm (default: auto)",
          flags.method);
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

void AddCommonFlags(CLI::App& command, CommonFlags& flags) {
  AddPath(command, "FILE", "The model, or - for standard input", flags.file);
  AddFormatFlag(command, flags.format);
  AddSolverFlags(command, flags);
}

void AddStepFlag(CLI::App& command, std::vector<double>& steps) {
  AddAmounts(command, "--step", "S1,S2,..",
             "Thin the front: a step for each objective, or one for all",
             steps);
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
  AddStepFlag(command, flags.steps);
  AddNamedValues(command, "--at-least",
                 "Only where these objectives reach these values",
                 flags.at_least);
  AddNamedValues(command, "--at-most", "Only where they do not pass them",
                 flags.at_most);
  command.add_flag("--all-solutions", flags.all_solutions,
                   "Every efficient solution, not one for each point");
  command.add_flag("--weakly-efficient", flags.weakly_efficient,
                   "Also solutions that are only weakly efficient");
  AddAmounts(command, "--epsilon", "E1,E2,..",
             "Also nearly efficient vertices of a continuous model",
             flags.epsilon);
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

// Returns a group of which exactly one flag must be given.
CLI::App& AddChoice(CLI::App& command, const std::string& title) {
  return *command.add_option_group(title)->require_option(1);
}

CLI::App* AddCheck(CLI::App& app, CheckFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "check", "Tell whether a solution is efficient, or what beats it");
  CLI::App& solution = AddChoice(command, "Solution");
  AddNamedValues(solution, "--solution", "Variables left out are 0",
                 flags.solution);
  AddText(solution, "--solution-from", "RESULT",
          "The first point in an earlier run's JSON Lines",
          flags.solution_from);
  AddAmounts(command, "--epsilon", "E1,E2,..",
             "Also judge it as if each objective were this much better",
             flags.epsilon);
  AddAmount(command, "--tolerance", "T",
            "How far a value may be off, relative to its size (default: 1e-9)",
            flags.tolerance);
  AddCommonFlags(command, flags.common);
  return command.footer(kCheckFooter);
}

void AddCriterionFlags(CLI::App& command, ObjectiveFlag& criterion) {
  CLI::App& choice = AddChoice(command, "Criterion");
  for (const bool maximize : {true, false}) {
    AddFlag(choice, maximize ? "--maximize" : "--minimize", "EXPR",
            "An expression, or a variable, row or objective",
            "an expression or a name",
            [&criterion, maximize](const std::string& text) {
              criterion = {maximize, text};
              return !text.empty();
            });
  }
}

CLI::App* AddRank(CLI::App& app, RankFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "rank", "Stream efficient solutions, best first by a further criterion");
  AddCriterionFlags(command, flags.criterion);
  AddFlag(command, "--limit", "K", "Stop after this many (default: all)",
          "a whole number, 1 or more", [&flags](const std::string& text) {
            return absl::SimpleAtoi(text, &flags.limit) && flags.limit > 0;
          });
  AddCommonFlags(command, flags.common);
  return command.footer(kRankFooter);
}

CLI::App* AddOptimize(CLI::App& app, OptimizeFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "optimize", "Find the best efficient solution by a further criterion");
  AddCriterionFlags(command, flags.criterion);
  AddCommonFlags(command, flags.common);
  return command.footer(kOptimizeFooter);
}

CLI::App* AddPick(CLI::App& app, PickFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "pick", "Find one efficient solution that suits your preferences");
  AddAmounts(command, "--weights", "W1,W2,..",
             "The best weighted sum, or the scales for --reference",
             flags.weights);
  AddFlag(command, "--order", "NAME,..",
          "The best in each of these objectives in turn", "names of objectives",
          [&flags](const std::string& text) {
            flags.order = SplitNames(text);
            return !text.empty();
          });
  AddAmounts(command, "--absolute-tolerance", "T1,T2,..",
             "What an objective may give up for later ones",
             flags.absolute_tolerances);
  AddAmounts(command, "--relative-tolerance", "T1,T2,..",
             "The same, as a share of its best value",
             flags.relative_tolerances);
  AddNumbers(command, "--reference", "Z1,Z2,..",
             "The least largest shortfall from this point", flags.reference);
  AddCommonFlags(command, flags.common);
  return command.footer(kPickFooter);
}

CLI::App* AddSketch(CLI::App& app, SketchFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "sketch", "Outline the front, and find real points near a chosen one");
  AddNumbers(command, "--near", "Z1,Z2,..",
             "The chosen point (default: the centre)", flags.near);
  AddCount(command, "--points", "At most this many real points (default: 5)",
           flags.points);
  AddAmount(command, "--radius", "SHARE",
            "How far around it to look, in ranges (default: 0.1)",
            flags.radius);
  AddCount(command, "--surface-points",
           "At most this many on the fitted surface (default: 21)",
           flags.surface_points);
  command.add_flag("--exact-nadir", flags.exact_nadir,
                   "Prove the nadir, which is slow from three objectives on");
  AddCommonFlags(command, flags.common);
  return command.footer(kSketchFooter);
}

CLI::App* AddPlot(CLI::App& app, PlotFlags& flags) {
  CLI::App& command =
      *app.add_subcommand("plot", "Draw a front, as one HTML file");
  AddPath(command, "FILE",
          "A run's JSON Lines or a model to solve, or - for standard input",
          flags.common.file);
  AddText(command, "-o,--output", "PAGE",
          "The file to write (default: standard output)", flags.output);
  AddStepFlag(command, flags.steps);
  AddSolverFlags(command, flags.common);
  return command.footer(kPlotFooter);
}

CLI::App* AddConvert(CLI::App& app, ConvertFlags& flags) {
  CLI::App& command =
      *app.add_subcommand("convert", "Write a model as LP, MPS or JSON");
  AddPath(command, "IN", "The model, or - for standard input",
          flags.common.file);
  AddPath(command, "OUT", "The file to write, or - for standard output",
          flags.output);
  AddFlag(command, "--to", "FORMAT",
          "lp, mps, mop or json (default: OUT's extension)",
          "lp, mps, mop or json", [&flags](const std::string& text) {
            flags.to = text;
            return text == "lp" || text == "mps" || text == "mop" ||
                   text == "json";
          });
  AddModelFlags(command, flags.common);
  AddServerFlags(command, flags.common.server);
  return command.footer(kConvertFooter);
}

CLI::App* AddMerge(CLI::App& app, MergeFlags& flags) {
  CLI::App& command = *app.add_subcommand(
      "merge",
      "Join the shards of a front, or print a result in another format");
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

// Makes `run` set the exit code if the subcommand is the one given.
template <typename Flags>
void AddCommand(CLI::App& app, CLI::App* (*add)(CLI::App&, Flags&),
                int (*run)(const Flags&), std::optional<int>& exit_code) {
  const auto flags = std::make_shared<Flags>();
  add(app, *flags)->callback([flags, run, &exit_code] {
    exit_code = run(*flags);
  });
}

// In reverse, as CLI11 takes them. It would give "--flag=" the next argument as
// its value, so that gets an empty one.
std::vector<std::string> ReversedArguments(int argc, char** argv) {
  std::vector<std::string> arguments;
  for (int i = argc - 1; i > 0; --i) {
    const std::string argument = argv[i];
    if (argument.starts_with("--") &&
        argument.find('=') == argument.size() - 1) {
      arguments.emplace_back();
    }
    arguments.push_back(argument);
  }
  return arguments;
}

void ListFlags(const CLI::App& command, std::vector<std::string>& flags) {
  for (const CLI::Option* const option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) {
      flags.push_back("--" + name);
    }
  }
  for (const CLI::App* const group : command.get_subcommands({})) {
    ListFlags(*group, flags);
  }
}

Vocabulary VocabularyOf(const CLI::App& app) {
  Vocabulary vocabulary;
  for (const CLI::App* const command : app.get_subcommands({})) {
    ListFlags(*command, vocabulary[command->get_name()]);
  }
  return vocabulary;
}

int Run(int argc, char** argv) {
  CLI::App app("Multi-objective linear and integer programming.", "pareto");
  app.set_version_flag("--version", "pareto " PARETO_VERSION);
  app.require_subcommand(0, 1);
  std::optional<int> exit_code;
  AddCommand(app, AddSolve, RunSolve, exit_code);
  AddCommand(app, AddSketch, RunSketch, exit_code);
  AddCommand(app, AddPick, RunPick, exit_code);
  AddCommand(app, AddCheck, RunCheck, exit_code);
  AddCommand(app, AddRank, RunRank, exit_code);
  AddCommand(app, AddOptimize, RunOptimize, exit_code);
  AddCommand(app, AddPlot, RunPlot, exit_code);
  AddCommand(app, AddConvert, RunConvert, exit_code);
  AddCommand(app, AddMerge, RunMerge, exit_code);
  AddCommand(app, AddHealth, RunHealth, exit_code);
  app.footer(kMainFooter);
  try {
    app.parse(ReversedArguments(argc, argv));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    ReportError(ExplainUnknownWord({argv + 1, argv + argc}, VocabularyOf(app))
                    .value_or(absl::StrCat(error.what(), "; see --help")));
    return kExitBadInput;
  }
  if (!exit_code) std::cerr << app.help();
  return exit_code.value_or(kExitBadInput);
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
