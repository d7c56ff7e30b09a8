// Turns the bytes of a model file into a Model. Public header.
//
// docs/formats.md describes the formats.

#ifndef PARETO_IO_READ_MODEL_H_
#define PARETO_IO_READ_MODEL_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/model/model.h"

namespace pareto {

enum class FileFormat {
  kDetect,  // By the file name's extension, or else by the content.
  kLp,
  kVlp,
};

// Whether an LP file has a dummy objective, and the real ones as its last rows.
enum class LastRowObjectives { kDetect, kAlways, kNever };

struct ReadOptions {
  FileFormat format = FileFormat::kDetect;
  // Only a hint at the format and a label for messages; it is never opened.
  std::string file_name;

  LastRowObjectives last_row_objectives = LastRowObjectives::kDetect;

  // Reading stops with ResourceExhausted as soon as a limit is passed.
  int max_variables = 10'000'000;
  int max_constraints = 10'000'000;
  int64_t max_nonzeros = 100'000'000;
};

struct ParsedModel {
  Model model;  // Valid, with every name in UTF-8.
  // Choices that the reader made and the user should know of.
  std::vector<std::string> warnings;
};

// Returns InvalidArgument, naming the line and the cause, for a malformed file.
absl::StatusOr<ParsedModel> ReadModel(absl::string_view content,
                                      const ReadOptions& options = {});

}  // namespace pareto

#endif  // PARETO_IO_READ_MODEL_H_
