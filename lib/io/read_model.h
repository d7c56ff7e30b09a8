// Turns the bytes of a model file into a Model. Public header.
//
// docs/reference/formats.md describes the formats.

#ifndef PARETO_IO_READ_MODEL_H_
#define PARETO_IO_READ_MODEL_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/model/model.h"

namespace pareto {

enum class FileFormat {
  kDetect,  // By the content, or else by the file name's extension.
  kLp,      // As CPLEX, Gurobi or lp_solve has it.
  kVlp,
  kMps,  // Fixed or free.
  kMop,  // MPS in which every N row is meant as an objective.
  kMathOptFormat,
  kJson,  // Pareto's own.
};

// The format that the extension stands for, a final ".gz" aside. Returns
// kDetect if there is none.
FileFormat FormatOfFileName(absl::string_view file_name);

// Whether an LP file has a dummy objective, and the real ones as its last rows.
enum class LastRowObjectives { kDetect, kAlways, kNever };

struct ExtraObjective {
  Sense sense = Sense::kMinimize;
  // The name of a variable or a row, or an expression as in an LP file. Each
  // may follow a name for the objective: "waste: 2 x + y".
  std::string definition;
};

// One of the objectives that a file has.
struct ObjectiveChoice {
  std::string name;
  std::optional<Sense> sense;  // Replaces the file's.
};

struct ReadOptions {
  FileFormat format = FileFormat::kDetect;
  // Only a hint at the format and a label for messages; it is never opened.
  std::string file_name;

  LastRowObjectives last_row_objectives = LastRowObjectives::kDetect;

  // These follow the file's objectives, or replace a single empty one.
  std::vector<ExtraObjective> extra_objectives;

  // Reading stops with ResourceExhausted as soon as a limit is passed.
  int max_variables = 10'000'000;
  int max_constraints = 10'000'000;
  int64_t max_nonzeros = 100'000'000;
  int64_t max_decompressed_bytes = int64_t{1} << 30;
  int max_nesting = 64;  // Levels of JSON, up to 1,000.

  // If not empty, only these of the file's objectives count, in this order.
  std::vector<ObjectiveChoice> objectives;
};

struct ParsedModel {
  Model model;  // Valid, with every name in UTF-8.
  // Choices that the reader made and the user should know of.
  std::vector<std::string> warnings;
};

// `content` may be compressed with gzip, and in any common text encoding.
// Returns InvalidArgument, naming the line and the cause, for a malformed file.
absl::StatusOr<ParsedModel> ReadModel(absl::string_view content,
                                      const ReadOptions& options = {});

// Reads a further function of a model's variables, given as for ExtraObjective
// or by the name of an objective. Sets no sense, and may add to the warnings.
absl::StatusOr<Objective> ReadCriterion(const std::string& definition,
                                        ParsedModel& parsed);

}  // namespace pareto

#endif  // PARETO_IO_READ_MODEL_H_
