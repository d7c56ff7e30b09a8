// The subcommands, each of which returns the program's exit code. main.cc fills
// in their flags.

#ifndef PARETO_CLIENT_CLI_COMMANDS_H_
#define PARETO_CLIENT_CLI_COMMANDS_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "pareto/common/flag_values.h"

namespace pareto::cli {

// How to reach a server. The certificates, key and token are paths.
struct ServerFlags {
  std::string address;  // Empty for a private one.
  bool tls = false;
  std::string tls_ca;
  std::string tls_cert;
  std::string tls_key;
  std::string tls_server_name;
  std::string token_file;
  bool allow_plaintext_token = false;
};

struct ObjectiveFlag {
  bool maximize = false;
  std::string definition;
};

struct ObjectiveChoiceFlag {
  std::string name;
  std::optional<bool> maximize;
};

// Where a result goes.
struct PrintFlags {
  std::string path = "-";  // "-" is standard output.
  std::string format;      // One of FormatNames(), or empty if the path tells.
  std::string sort;        // See RowOrder.
};

std::vector<std::string> FormatNames();

// For every subcommand that asks a server about a model.
struct CommonFlags {
  std::string file;  // "-" is standard input.
  std::vector<ObjectiveFlag> extra_objectives;
  std::optional<bool> last_row_objectives;
  std::vector<ObjectiveChoiceFlag> objectives;
  std::optional<bool> literal_numbers;
  std::optional<double> mip_gap;
  std::optional<std::vector<std::string>> variables;  // Names or patterns.
  std::string method = "auto";
  PrintFlags print;
  int threads = 0;
  std::optional<double> time_limit_seconds;
  int64_t memory_limit_bytes = 0;
  ServerFlags server;
};

struct SolveFlags {
  CommonFlags common;
  std::vector<double> steps;
  bool facets = false;
  int shard_index = 0;
  int shard_count = 1;
  std::string resume;
  bool all_solutions = false;
  bool weakly_efficient = false;
  std::vector<double> epsilon;
  NamedValues at_least;
  NamedValues at_most;
};

struct CheckFlags {
  CommonFlags common;
  NamedValues solution;
  std::string solution_from;
  std::vector<double> epsilon;
  std::optional<double> tolerance;
};

struct OptimizeFlags {
  CommonFlags common;
  ObjectiveFlag criterion;
};

struct RankFlags : OptimizeFlags {
  int64_t limit = 0;
};

struct PickFlags {
  CommonFlags common;
  std::vector<double> weights;
  NamedValues named_weights;
  bool scale_by_ranges = false;
  NamedValues at_least;
  NamedValues at_most;
  std::vector<std::string> order;
  std::vector<double> absolute_tolerances;
  std::vector<double> relative_tolerances;
  std::vector<double> reference;
};

struct SketchFlags {
  CommonFlags common;
  std::vector<double> near;
  std::optional<int> points;
  std::optional<double> radius;
  std::optional<int> surface_points;
  bool exact_nadir = false;
};

struct ConvertFlags {
  CommonFlags common;
  std::string output;  // "-" is standard output.
  std::string to;      // Empty if the output's extension tells.
};

struct PlotFlags {
  CommonFlags common;  // The file may be a result instead.
  std::string output = "-";
  std::string title;
  std::map<std::string, std::string> units;  // By the objective's name.
  std::vector<double> steps;
};

struct MergeFlags {
  std::vector<std::string> files;  // At least one.
  PrintFlags print;
};

int RunSolve(const SolveFlags& flags);
int RunCheck(const CheckFlags& flags);
int RunRank(const RankFlags& flags);
int RunOptimize(const OptimizeFlags& flags);
int RunPick(const PickFlags& flags);
int RunSketch(const SketchFlags& flags);
int RunConvert(const ConvertFlags& flags);
int RunPlot(const PlotFlags& flags);
int RunMerge(const MergeFlags& flags);
int RunHealth(const ServerFlags& flags);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_COMMANDS_H_
