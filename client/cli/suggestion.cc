#include "pareto/client/cli/suggestion.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/common/closest_word.h"

namespace pareto::cli {
namespace {

// What stands first is a file more often than a slip, if it has a folder or an
// extension, however much "plots/a.lp" or "solvency.lp" resemble a subcommand.
bool IsMeantAsFile(const std::string& word) {
  return !word.starts_with('-') &&
         word.find_first_of("/\\.") != std::string::npos;
}

std::string ExplainCommand(const std::string& word,
                           const Vocabulary& vocabulary) {
  std::vector<std::string> commands;
  for (const auto& [command, flags] : vocabulary) commands.push_back(command);
  if (!IsMeantAsFile(word)) {
    if (const std::string flag = ClosestWord(word, {"--help", "--version"});
        !flag.empty()) {
      return absl::StrCat("\"", word, "\" is unknown; did you mean ", flag,
                          "?");
    }
    if (const std::string command = ClosestWord(word, commands);
        !command.empty()) {
      return absl::StrCat("there is no subcommand \"", word,
                          "\"; did you mean ", command, "?");
    }
  }
  return absl::StrCat("there is no subcommand \"", word,
                      "\"; start with one of ", absl::StrJoin(commands, ", "),
                      ", or --help");
}

std::string ExplainFlag(const std::string& command, const std::string& flag,
                        const Vocabulary& vocabulary) {
  std::vector<std::string> owners;
  for (const auto& [other, flags] : vocabulary) {
    if (std::ranges::count(flags, flag) > 0) owners.push_back(other);
  }
  std::string text = absl::StrCat(command, " has no flag ", flag);
  if (!owners.empty()) {
    absl::StrAppend(&text, ", which is for ", absl::StrJoin(owners, ", "));
  }
  const std::string closest = ClosestWord(flag, vocabulary.at(command));
  if (!closest.empty())
    return absl::StrCat(text, "; did you mean ", closest, "?");
  return absl::StrCat(text, "; see pareto ", command, " --help");
}

// Not so "-h", "-1.5" or "-x + y". Word processors turn "--" into a dash.
bool IsMeantAsLongFlag(const std::string& word) {
  if (word.starts_with("--") || word.starts_with("–") ||
      word.starts_with("—")) {
    return true;
  }
  const auto is_part = [](char c) {
    return c == '-' || absl::ascii_isalpha(c);
  };
  return word.size() > 2 && word[0] == '-' &&
         std::ranges::all_of(word, is_part);
}

}  // namespace

std::optional<std::string> ExplainUnknownWord(
    const std::vector<std::string>& arguments, const Vocabulary& vocabulary) {
  if (arguments.empty()) return std::nullopt;
  const std::string& command = arguments[0];
  if (!vocabulary.contains(command)) return ExplainCommand(command, vocabulary);
  for (const std::string& argument : arguments) {
    if (argument == "--") break;
    const std::string word =
        argument == "-o" ? "--output" : argument.substr(0, argument.find('='));
    if (IsMeantAsLongFlag(word) &&
        std::ranges::count(vocabulary.at(command), word) == 0) {
      return ExplainFlag(command, word, vocabulary);
    }
  }
  return std::nullopt;
}

absl::StatusOr<int> FindObjective(const char* flag, const std::string& name,
                                  const v1::Header& header) {
  std::vector<std::string> names;
  for (const v1::ObjectiveLabel& objective : header.objectives()) {
    if (objective.name() == name) return static_cast<int>(names.size());
    names.push_back(objective.name());
  }
  const std::string closest = ClosestWord(name, names);
  return absl::InvalidArgumentError(
      absl::StrCat(flag, ": the model has no objective \"", name, "\"; ",
                   closest.empty() ? "it has " + absl::StrJoin(names, ", ")
                                   : "did you mean \"" + closest + "\"?"));
}

}  // namespace pareto::cli
