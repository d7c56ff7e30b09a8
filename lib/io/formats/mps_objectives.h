// Settles which N rows of an MPS file are objectives, and their senses. Some
// programs write an N row for each objective, and others for each free row.

#ifndef PARETO_IO_FORMATS_MPS_OBJECTIVES_H_
#define PARETO_IO_FORMATS_MPS_OBJECTIVES_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/io/formats/mps_fields.h"
#include "pareto/io/model_builder.h"

namespace pareto::io {

class MpsObjectives {
 public:
  MpsObjectives(Source& source, ModelBuilder& builder,
                const ReadOptions& options);

  // The first word of a comment before ROWS.
  void ReadComment(absl::string_view word);

  // The values of OBJSENSE and OBJNAME.
  absl::Status ReadSense(absl::string_view value);
  void set_objective_name(absl::string_view name) { objective_name_ = name; }

  // Adds an objective for an N row and returns true, unless it is a free row.
  absl::StatusOr<bool> ReadRow(const MpsFields& fields);

  // Call this once the objectives have their constants.
  absl::Status Finish();

 private:
  bool IsObjective(absl::string_view name, bool is_marked);
  bool IsChosen(absl::string_view name) const;
  bool LooksLikeFreeRow(absl::string_view name);
  absl::Status ReadMarks(const MpsFields& fields, Objective& objective);
  absl::Status CheckChoices() const;

  Source& source_;
  ModelBuilder& builder_;
  Model& model_;
  const std::vector<ObjectiveChoice>& choices_;
  const bool is_mop_;

  std::optional<Sense> sense_;
  absl::string_view sense_comment_;
  absl::string_view objective_name_;
  std::vector<absl::string_view> names_;  // Of all N rows.
  std::optional<bool> writes_free_rows_;  // Found out when first needed.
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MPS_OBJECTIVES_H_
