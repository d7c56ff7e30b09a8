#include "pareto/client/cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/suggestion.h"

namespace pareto::cli {
namespace {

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

}  // namespace

int Command::Run(const char* description, const char* footer,
                 void (*declare)(Command program), int argc, char** argv) {
  CLI::App app(description, "pareto");
  app.set_version_flag("--version", "pareto " PARETO_VERSION);
  app.require_subcommand(0, 1);
  std::optional<int> exit_code;
  declare(Command(app, exit_code));
  app.footer(footer);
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

Command Command::Subcommand(const char* name, const char* help,
                            const char* footer, std::function<int()> run) {
  CLI::App& command = *app_.add_subcommand(name, help)->footer(footer);
  command.callback(
      [run = std::move(run), &code = exit_code_] { code = run(); });
  return {command, exit_code_};
}

Command Command::Choice(const char* title) {
  return {*app_.add_option_group(title)->footer("")->require_option(1),
          exit_code_};
}

Command Command::WithEnvironment(const char* title) {
  return {app_, exit_code_, title};
}

void Command::Path(const char* name, const char* help, std::string& path) {
  app_.add_option(name, path, help)->type_name("")->required();
}

void Command::Paths(const char* name, const char* help,
                    std::vector<std::string>& paths) {
  app_.add_option(name, paths, help)->type_name("")->required();
}

void Command::Flag(const char* flag, const char* placeholder,
                   const std::string& help, const std::string& expected,
                   const Parse& parse) {
  Add(flag, placeholder, help, expected, parse);
}

void Command::Repeated(const char* flag, const char* placeholder,
                       const char* help, const char* expected,
                       const Parse& parse) {
  Add(flag, placeholder, help, expected, parse)->trigger_on_parse();
}

void Command::Require(const char* flag, const char* help) {
  app_.get_option(flag)->required()->description(help);
}

void Command::Switch(const char* flag, const char* help, bool& value) {
  Place(app_.add_flag(flag, value, help));
}

void Command::Text(const char* flag, const char* placeholder, const char* help,
                   std::string& value) {
  Flag(flag, placeholder, help, "a name", [&value](const std::string& text) {
    value = text;
    return !text.empty();
  });
}

void Command::Numbers(const char* flag, const char* placeholder,
                      const char* help, std::vector<double>& values) {
  Flag(flag, placeholder, help, "numbers, separated by commas",
       [&values](const std::string& text) {
         return ParseNumbers(text, values);
       });
}

void Command::Amounts(const char* flag, const char* placeholder,
                      const char* help, std::vector<double>& values) {
  Flag(flag, placeholder, help, "numbers of 0 or more, separated by commas",
       [&values](const std::string& text) {
         return ParseNumbers(text, values) && std::ranges::min(values) >= 0;
       });
}

void Command::Amount(const char* flag, const char* placeholder,
                     const char* help, std::optional<double>& value) {
  Flag(flag, placeholder, help, "a number, 0 or more",
       [&value](const std::string& text) {
         return ParseAmount(text, value.emplace());
       });
}

void Command::Count(const char* flag, const char* help,
                    std::optional<int>& value) {
  Flag(flag, "N", help, "a whole number, 0 or more",
       [&value](const std::string& text) {
         int& count = value.emplace();
         return absl::SimpleAtoi(text, &count) && count >= 0;
       });
}

void Command::Named(const char* flag, const char* help, NamedValues& values) {
  Repeated(flag, "NAME=VALUE,..", help,
           "NAME=NUMBER for each name once, separated by commas",
           [&values](const std::string& text) {
             return ParseNamedValues(text, values);
           });
}

CLI::Option* Command::Add(const char* flag, const char* placeholder,
                          const std::string& help, const std::string& expected,
                          const Parse& parse) {
  const auto store = [=](const std::string& text) {
    if (parse(text)) return;
    // CLI11 takes errors as exceptions.
    throw CLI::ValidationError(
        flag, absl::StrCat("expected ", expected, ", not \"", text, "\""));
  };
  return Place(app_.add_option_function<std::string>(flag, store, help)
                   ->type_name(placeholder)
                   ->take_last());
}

CLI::Option* Command::Place(CLI::Option* option) const {
  if (environment_title_ == nullptr) return option;
  return option->group(environment_title_)
      ->envname(VariableForFlag("PARETO", option->get_name()));
}

}  // namespace pareto::cli
