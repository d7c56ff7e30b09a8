// pareto: its subcommands, and the flags of each.

#include <algorithm>
#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "pareto/client/cli/command_line.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/help_text.h"
#include "pareto/client/cli/output.h"
#include "pareto/common/flag_values.h"

namespace pareto::cli {
namespace {

void AddPrintFlags(Command command, PrintFlags& flags) {
  command.Text("-o,--output", "RESULT",
               "The file to write (default: standard output)", flags.path);
  const std::string formats = absl::StrJoin(FormatNames(), ", ");
  command.Flag("--format", "FORMAT",
               formats + " (default: by --output, or table)",
               "one of " + formats, [&flags](const std::string& text) {
                 flags.format = text;
                 return std::ranges::count(FormatNames(), text) > 0;
               });
  command.Text("--sort", "NAME[:desc]",
               "The objective to sort by, or none (default: a front's first)",
               flags.sort);
}

void AddServerFlags(Command command, ServerFlags& flags) {
  Command server = command.WithEnvironment("Server");
  server.Flag(
      "--server", "ADDRESS", "A running paretod (default: start a private one)",
      "HOST:PORT or unix:PATH", [&flags](const std::string& text) {
        flags.address = text;
        // gRPC would look up a whole URL as a host's name.
        return text.find(':') != std::string::npos &&
               !text.starts_with("http://") && !text.starts_with("https://");
      });
  server.Switch("--tls", "Use TLS, as each --tls-* flag also does", flags.tls);
  server.Text("--tls-ca", "FILE",
              "Trust these certificates instead of the system's", flags.tls_ca);
  server.Text("--tls-cert", "FILE", "The client's certificate, for mutual TLS",
              flags.tls_cert);
  server.Text("--tls-key", "FILE", "Its private key", flags.tls_key);
  server.Text("--tls-server-name", "NAME",
              "The name to expect in the server's certificate",
              flags.tls_server_name);
  server.Text("--token-file", "FILE", "Send the file's first bearer token",
              flags.token_file);
  server.Switch("--allow-plaintext-token",
                "Send it to another machine even without TLS",
                flags.allow_plaintext_token);
}

bool ParseObjectiveChoice(absl::string_view text, ObjectiveChoiceFlag& choice) {
  if (absl::ConsumeSuffix(&text, ":min")) {
    choice.maximize = false;
  } else if (absl::ConsumeSuffix(&text, ":max")) {
    choice.maximize = true;
  }
  choice.name = std::string(text);
  return !text.empty();
}

bool ParseVariables(const std::string& text, CommonFlags& flags) {
  if (!flags.variables) flags.variables.emplace();
  if (text == "none") return true;
  for (const std::string& pattern : SplitNames(text)) {
    if (pattern.empty()) return false;
    flags.variables->push_back(pattern);
  }
  return true;
}

void AddModelFlags(Command command, CommonFlags& flags) {
  command.Repeated(
      "--objective", "NAME[:min|:max]",
      "Count only the file's objectives so named, in this order",
      "the name of an objective, with :min or :max to set its sense",
      [&flags](const std::string& text) {
        return ParseObjectiveChoice(text, flags.objectives.emplace_back());
      });
  for (const bool maximize : {false, true}) {
    command.Repeated(maximize ? "--add-maximize" : "--add-minimize", "EXPR",
                     "One more objective: a variable, a row or an expression",
                     "a variable, a row or an expression",
                     [&flags, maximize](const std::string& text) {
                       flags.extra_objectives.push_back({maximize, text});
                       return !text.empty();
                     });
  }
  command.Flag("--last-row-objectives", "WHEN",
               "Read an LP file's last rows as objectives: auto, yes or no",
               "auto, yes or no", [&flags](const std::string& text) {
                 if (text != "auto") flags.last_row_objectives = text == "yes";
                 return text == "auto" || text == "yes" || text == "no";
               });
}

void AddSolverFlags(Command command, CommonFlags& flags) {
  AddModelFlags(command, flags);
  command.Flag("--numbers", "READING",
               "computed (default) allows for rounding in long decimals; "
               "literal does not",
               "computed or literal", [&flags](const std::string& text) {
                 flags.literal_numbers = text == "literal";
                 return text == "literal" || text == "computed";
               });
  command.Repeated("--variables", "NAME,..",
                   "Report only these: names, patterns with * and ?, or none",
                   "names or patterns, separated by commas, or none",
                   [&flags](const std::string& text) {
                     return ParseVariables(text, flags);
                   });
  command.Text("--method", "NAME", "The algorithm (default: auto)",
               flags.method);
  command.Flag("--threads", "N",
               "Threads for the search (default: 0, the server's choice)",
               "a whole number, 0 or more", [&flags](const std::string& text) {
                 return absl::SimpleAtoi(text, &flags.threads) &&
                        flags.threads >= 0;
               });
  command.Flag(
      "--time-limit", "SECONDS", "Stop after this long, keeping what was found",
      "a number of seconds, 0 or more", [&flags](const std::string& text) {
        return ParseAmount(text, flags.time_limit_seconds.emplace());
      });
  command.Flag("--memory-limit", "SIZE", "Likewise, at this much memory",
               "a size, such as 512MiB or 2G",
               [&flags](const std::string& text) {
                 return ParseBytes(text, flags.memory_limit_bytes);
               });
  AddServerFlags(command, flags.server);
}

void AddCommonFlags(Command command, CommonFlags& flags) {
  command.Path("FILE", "The model, or - for standard input", flags.file);
  AddPrintFlags(command, flags.print);
  AddSolverFlags(command, flags);
}

void AddMipGapFlag(Command command, CommonFlags& flags) {
  command.Flag(
      "--mip-gap", "G",
      "Accept points within this relative gap of the best (default: 0)",
      "a number from 0 to 1", [&flags](const std::string& text) {
        double& gap = flags.mip_gap.emplace();
        return ParseAmount(text, gap) && gap <= 1;
      });
}

bool ParseWeights(const std::string& text, PickFlags& flags) {
  if (text.find('=') == std::string::npos) {
    return ParseNumbers(text, flags.weights) &&
           std::ranges::min(flags.weights) >= 0;
  }
  return ParseNamedValues(text, flags.named_weights) &&
         std::ranges::all_of(flags.named_weights, [](const auto& entry) {
           return entry.second >= 0;
         });
}

template <typename Flags>
void AddBoundFlags(Command command, Flags& flags) {
  command.Named("--at-least", "Only where these objectives reach these values",
                flags.at_least);
  command.Named("--at-most", "Only where they do not pass them", flags.at_most);
}

void AddStepFlag(Command command, std::vector<double>& steps) {
  command.Amounts("--step", "S1,S2,..",
                  "Thin the front: a step for each objective, or one for all",
                  steps);
}

bool ParseShard(const std::string& text, SolveFlags& flags) {
  const std::vector<std::string> parts = absl::StrSplit(text, '/');
  return parts.size() == 2 && absl::SimpleAtoi(parts[0], &flags.shard_index) &&
         absl::SimpleAtoi(parts[1], &flags.shard_count) &&
         flags.shard_index >= 0 && flags.shard_index < flags.shard_count;
}

void AddSolve(Command command, SolveFlags& flags) {
  AddStepFlag(command, flags.steps);
  AddMipGapFlag(command, flags.common);
  AddBoundFlags(command, flags);
  command.Switch("--all-solutions",
                 "Every efficient solution, not one for each point",
                 flags.all_solutions);
  command.Switch("--weakly-efficient",
                 "Also solutions that are only weakly efficient",
                 flags.weakly_efficient);
  command.Amounts("--epsilon", "E1,E2,..",
                  "Also nearly efficient vertices of a continuous model",
                  flags.epsilon);
  command.Switch("--facets", "Also give the facets of a continuous front",
                 flags.facets);
  command.Flag("--shard", "I/N",
               "Only part I of N of an integer front; see pareto merge",
               "I/N with I from 0 to N - 1", [&flags](const std::string& text) {
                 return ParseShard(text, flags);
               });
  command.Text(
      "--resume", "RESULT",
      "Continue from an earlier run's JSON Lines, and give the whole front",
      flags.resume);
  AddCommonFlags(command, flags.common);
}

void AddCheck(Command command, CheckFlags& flags) {
  Command solution = command.Choice("Solution");
  solution.Named("--solution", "Variables left out are 0", flags.solution);
  solution.Text("--solution-from", "RESULT",
                "The first point in an earlier run's JSON Lines",
                flags.solution_from);
  command.Amounts("--epsilon", "E1,E2,..",
                  "Also judge it as if each objective were this much better",
                  flags.epsilon);
  command.Amount(
      "--tolerance", "T",
      "How far a value may be off, relative to its size (default: 1e-9)",
      flags.tolerance);
  AddCommonFlags(command, flags.common);
}

void AddCriterionFlags(Command command, ObjectiveFlag& criterion) {
  Command choice = command.Choice("Criterion");
  for (const bool maximize : {true, false}) {
    choice.Flag(maximize ? "--maximize" : "--minimize", "EXPR",
                "An expression, or a variable, row or objective",
                "an expression or a name",
                [&criterion, maximize](const std::string& text) {
                  criterion = {maximize, text};
                  return !text.empty();
                });
  }
}

void AddRank(Command command, RankFlags& flags) {
  AddCriterionFlags(command, flags.criterion);
  command.Flag("--limit", "K", "Stop after this many (default: all)",
               "a whole number, 1 or more", [&flags](const std::string& text) {
                 return absl::SimpleAtoi(text, &flags.limit) && flags.limit > 0;
               });
  AddCommonFlags(command, flags.common);
}

void AddOptimize(Command command, OptimizeFlags& flags) {
  AddCriterionFlags(command, flags.criterion);
  AddMipGapFlag(command, flags.common);
  AddCommonFlags(command, flags.common);
}

void AddPick(Command command, PickFlags& flags) {
  command.Flag(
      "--weights", "W1,W2,..",
      "The best weighted sum, or the scales for --reference; also NAME=W,..",
      "numbers of 0 or more, or NAME=NUMBER, separated by commas",
      [&flags](const std::string& text) { return ParseWeights(text, flags); });
  command.Switch(
      "--scale-by-ranges",
      "Weigh each objective as a share of its range, not in its units",
      flags.scale_by_ranges);
  AddBoundFlags(command, flags);
  command.Flag("--order", "NAME,..",
               "The best in each of these objectives in turn",
               "names of objectives", [&flags](const std::string& text) {
                 flags.order = SplitNames(text);
                 return !text.empty();
               });
  command.Amounts("--absolute-tolerance", "T1,T2,..",
                  "What an objective may give up for later ones",
                  flags.absolute_tolerances);
  command.Amounts("--relative-tolerance", "T1,T2,..",
                  "The same, as a share of its best value",
                  flags.relative_tolerances);
  command.Numbers("--reference", "Z1,Z2,..",
                  "The least largest shortfall from this point",
                  flags.reference);
  AddMipGapFlag(command, flags.common);
  AddCommonFlags(command, flags.common);
}

void AddSketch(Command command, SketchFlags& flags) {
  command.Numbers("--near", "Z1,Z2,..",
                  "The chosen point (default: the centre)", flags.near);
  command.Count("--points", "At most this many real points (default: 5)",
                flags.points);
  command.Amount("--radius", "SHARE",
                 "How far around it to look, in ranges (default: 0.1)",
                 flags.radius);
  command.Count("--surface-points",
                "At most this many on the fitted surface (default: 21)",
                flags.surface_points);
  command.Switch("--exact-nadir",
                 "Prove the nadir, which is slow from three objectives on",
                 flags.exact_nadir);
  AddMipGapFlag(command, flags.common);
  AddCommonFlags(command, flags.common);
}

void AddPlot(Command command, PlotFlags& flags) {
  command.Path(
      "FILE", "A run's JSON Lines or a model to solve, or - for standard input",
      flags.common.file);
  command.Text("-o,--output", "PAGE",
               "The file to write (default: standard output)", flags.output);
  command.Text("--title", "TEXT",
               "The page's heading (default: the file's name)", flags.title);
  command.Repeated("--unit", "NAME=UNIT", "An objective's unit, as in cost=EUR",
                   "NAME=UNIT", [&flags](const std::string& text) {
                     const size_t equals = text.rfind('=');
                     if (equals == std::string::npos) return false;
                     flags.units[text.substr(0, equals)] =
                         text.substr(equals + 1);
                     return true;
                   });
  AddStepFlag(command, flags.steps);
  AddMipGapFlag(command, flags.common);
  AddSolverFlags(command, flags.common);
}

void AddConvert(Command command, ConvertFlags& flags) {
  command.Path("IN", "The model, or - for standard input", flags.common.file);
  command.Path("OUT", "The file to write, or - for standard output",
               flags.output);
  command.Flag(
      "--to", "FORMAT", "lp, mps, mop or json (default: OUT's extension)",
      "lp, mps, mop or json", [&flags](const std::string& text) {
        flags.to = text;
        return text == "lp" || text == "mps" || text == "mop" || text == "json";
      });
  AddModelFlags(command, flags.common);
  AddServerFlags(command, flags.common.server);
}

void AddMerge(Command command, MergeFlags& flags) {
  command.Paths("RESULT", "Each shard's JSON Lines, or - for standard input",
                flags.files);
  AddPrintFlags(command, flags.print);
}

void AddHealth(Command command, ServerFlags& flags) {
  AddServerFlags(command, flags);
  command.Require("--server", "A running paretod");
}

template <typename Flags>
void Add(Command program, const char* name, const char* help,
         const char* footer, void (*add_flags)(Command, Flags&),
         int (*run)(const Flags&)) {
  const auto flags = std::make_shared<Flags>();
  add_flags(program.Subcommand(name, help, footer,
                               [flags, run] { return run(*flags); }),
            *flags);
}

void AddSubcommands(Command program) {
  Add(program, "solve", "Stream the Pareto front of a model as it is proven",
      kSolveFooter, AddSolve, RunSolve);
  Add(program, "sketch",
      "Outline the front, and find real points near a chosen one",
      kSketchFooter, AddSketch, RunSketch);
  Add(program, "pick",
      "Find one efficient solution that suits your preferences", kPickFooter,
      AddPick, RunPick);
  Add(program, "check",
      "Tell whether a solution is efficient, or what beats it", kCheckFooter,
      AddCheck, RunCheck);
  Add(program, "rank",
      "Stream efficient solutions, best first by a further criterion",
      kRankFooter, AddRank, RunRank);
  Add(program, "optimize",
      "Find the best efficient solution by a further criterion",
      kOptimizeFooter, AddOptimize, RunOptimize);
  Add(program, "plot", "Draw a front, as one HTML file", kPlotFooter, AddPlot,
      RunPlot);
  Add(program, "convert", "Write a model as LP, MPS or JSON", kConvertFooter,
      AddConvert, RunConvert);
  Add(program, "merge",
      "Join the shards of a front, or print a result in another format",
      kMergeFooter, AddMerge, RunMerge);
  Add(program, "health", "Exit with 0 if a server is serving", kHealthFooter,
      AddHealth, RunHealth);
}

}  // namespace
}  // namespace pareto::cli

int main(int argc, char** argv) {
  namespace cli = pareto::cli;
  try {
    return cli::Command::Run("Multi-objective linear and integer programming.",
                             cli::kMainFooter, cli::AddSubcommands, argc, argv);
  } catch (const std::exception& error) {
    cli::ReportError(error.what());
    return cli::kExitFailed;
  }
}
