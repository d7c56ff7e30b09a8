// Kinds of flags, and the parsing of a command line. Only command_line.cc sees
// CLI11, which is slow to compile.

#ifndef PARETO_CLIENT_CLI_COMMAND_LINE_H_
#define PARETO_CLIENT_CLI_COMMAND_LINE_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "pareto/common/flag_values.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace pareto::cli {

// A handle on the program, a subcommand or some of its flags. Each target of a
// flag must outlive the parsing.
class Command {
 public:
  // Stores the value, or returns false if it is not what was expected.
  using Parse = std::function<bool(const std::string&)>;

  // Lets `declare` add the subcommands, runs the one that is named, and returns
  // the exit code.
  static int Run(const char* description, const char* footer,
                 void (*declare)(Command program), int argc, char** argv);

  Command Subcommand(const char* name, const char* help, const char* footer,
                     std::function<int()> run);
  // For flags of which exactly one must be given.
  Command Choice(const char* title);
  // For flags that can also be set in the environment, as PARETO_NAME.
  Command WithEnvironment(const char* title);

  // Required arguments that are no flags.
  void Path(const char* name, const char* help, std::string& path);
  void Paths(const char* name, const char* help,
             std::vector<std::string>& paths);

  // The last use wins, so that a script's defaults can be overridden.
  void Flag(const char* flag, const char* placeholder, const std::string& help,
            const std::string& expected, const Parse& parse);
  // Each use counts, in the order given.
  void Repeated(const char* flag, const char* placeholder, const char* help,
                const char* expected, const Parse& parse);
  // Makes a flag that was added a required one, with other help.
  void Require(const char* flag, const char* help);

  void Switch(const char* flag, const char* help, bool& value);
  void Text(const char* flag, const char* placeholder, const char* help,
            std::string& value);
  void Numbers(const char* flag, const char* placeholder, const char* help,
               std::vector<double>& values);
  // These three take nothing below 0.
  void Amounts(const char* flag, const char* placeholder, const char* help,
               std::vector<double>& values);
  void Amount(const char* flag, const char* placeholder, const char* help,
              std::optional<double>& value);
  void Count(const char* flag, const char* help, std::optional<int>& value);
  // Each use adds to the others.
  void Named(const char* flag, const char* help, NamedValues& values);

 private:
  Command(CLI::App& app, std::optional<int>& exit_code,
          const char* environment_title = nullptr)
      : app_(app),
        exit_code_(exit_code),
        environment_title_(environment_title) {}

  CLI::Option* Add(const char* flag, const char* placeholder,
                   const std::string& help, const std::string& expected,
                   const Parse& parse);
  CLI::Option* Place(CLI::Option* option) const;

  CLI::App& app_;
  std::optional<int>& exit_code_;  // Once a subcommand has run.
  const char* environment_title_;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_COMMAND_LINE_H_
