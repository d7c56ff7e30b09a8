#include "pareto/io/formats/mps_objectives.h"

#include <algorithm>
#include <utility>

#include "absl/strings/match.h"
#include "pareto/io/choose_objectives.h"
#include "pareto/io/writing_tool.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// What linopy, HiGHS and OR-Tools call their first row if the user does not.
bool IsNameOfFirstRow(absl::string_view name) {
  return name == "c0" || name == "r0" || name == "R0" || name == "r_ekk0" ||
         absl::StartsWith(name, "auto_c_");
}

}  // namespace

MpsObjectives::MpsObjectives(Source& source, ModelBuilder& builder,
                             const ReadOptions& options)
    : source_(source),
      builder_(builder),
      model_(builder.model()),
      choices_(options.objectives),
      is_mop_(options.format == FileFormat::kMop ||
              FormatOfFileName(options.file_name) == FileFormat::kMop) {}

// PuLP states the sense nowhere else.
void MpsObjectives::ReadComment(absl::string_view word) {
  if (word == "*SENSE:Maximize") sense_comment_ = word;
}

absl::Status MpsObjectives::ReadSense(absl::string_view value) {
  const bool is_max = absl::StartsWithIgnoreCase(value, "MAX");
  if (sense_ || !(is_max || absl::StartsWithIgnoreCase(value, "MIN"))) {
    return source_.Error(value, "OBJSENSE takes one MIN or MAX");
  }
  sense_ = is_max ? Sense::kMaximize : Sense::kMinimize;
  return absl::OkStatus();
}

bool MpsObjectives::IsChosen(absl::string_view name) const {
  return std::ranges::any_of(choices_, [name](const ObjectiveChoice& choice) {
    return choice.name == name;
  });
}

// A person who adds an objective to such a file puts it beside the first.
bool MpsObjectives::LooksLikeFreeRow(absl::string_view name) {
  if (model_.constraints.empty() && !IsNameOfFirstRow(name)) return false;
  if (!writes_free_rows_) {
    writes_free_rows_ = WritesFreeRowsAsObjectives(source_.text());
  }
  return *writes_free_rows_;
}

bool MpsObjectives::IsObjective(absl::string_view name, bool is_marked) {
  const bool is_certain =
      is_mop_ || is_marked ||
      (objective_name_.empty() ? names_.size() == 1 : name == objective_name_);
  if (!choices_.empty()) {
    if (!is_certain && IsChosen(name) && LooksLikeFreeRow(name)) {
      source_.Warn(name,
                   "a free row is written without its constant, so this "
                   "objective lacks any that it had");
    }
    // PWLOBJ is about the first, which is left out later if it is not chosen.
    return IsChosen(name) || names_.size() == 1;
  }
  if (is_certain) return true;
  if (!objective_name_.empty()) {
    source_.Warn(name, "OBJNAME makes this N row no objective");
    return false;
  }
  if (LooksLikeFreeRow(name)) {
    source_.Warn(
        name,
        "a further N row was read as a row without bounds, as HiGHS, "
        "linopy and OR-Tools mean it; --objective chooses which count");
    return false;
  }
  source_.Warn(name,
               "a further N row was read as an objective; if it was written "
               "as a row, it may have lost a constant, and --objective chooses "
               "which count");
  return true;
}

absl::StatusOr<bool> MpsObjectives::ReadRow(const MpsFields& fields) {
  const absl::string_view name = fields[1];
  names_.push_back(name);
  Objective objective = {.name = static_cast<std::string>(name)};
  const bool is_marked = fields.size > 2;
  if (!IsObjective(name, is_marked)) return false;
  if (is_marked) PARETO_RETURN_IF_ERROR(ReadMarks(fields, objective));
  PARETO_RETURN_IF_ERROR(builder_.AddObjective(std::move(objective), name));
  return true;
}

absl::Status MpsObjectives::ReadMarks(const MpsFields& fields,
                                      Objective& objective) {
  PARETO_ASSIGN_OR_RETURN(objective.priority,
                          ParsePriority(fields[2], source_));
  PARETO_ASSIGN_OR_RETURN(const double weight, source_.Coefficient(fields[3]));
  SetSignedWeight(weight, objective, source_, fields[0]);
  PARETO_ASSIGN_OR_RETURN(objective.absolute_tolerance,
                          ParseTolerance(fields[4], source_));
  PARETO_ASSIGN_OR_RETURN(objective.relative_tolerance,
                          ParseTolerance(fields[5], source_));
  return absl::OkStatus();
}

absl::Status MpsObjectives::CheckChoices() const {
  for (const ObjectiveChoice& choice : choices_) {
    if (std::ranges::count(names_, choice.name) > 0) continue;
    std::vector<std::string> known;
    known.reserve(names_.size());
    for (const absl::string_view name : names_) known.emplace_back(name);
    return UnknownObjective(choice.name, known, model_);
  }
  return absl::OkStatus();
}

absl::Status MpsObjectives::Finish() {
  if (!objective_name_.empty() &&
      std::ranges::count(names_, objective_name_) == 0) {
    return source_.Error(objective_name_, "OBJNAME must name an N row");
  }
  PARETO_RETURN_IF_ERROR(CheckChoices());
  const bool needs_sense =
      !sense_ &&
      (choices_.empty() ||
       std::ranges::any_of(choices_, [](const ObjectiveChoice& choice) {
         return !choice.sense;
       }));
  if (needs_sense && !sense_comment_.empty()) {
    sense_ = Sense::kMaximize;
    source_.Warn(sense_comment_, "the sense was taken from this comment");
  } else if (needs_sense && !names_.empty() && LeavesOutSense(source_.text())) {
    source_.Warn(names_[0],
                 "GLPK, CBC and python-mip leave the sense out, so this is "
                 "minimised; --objective=NAME:max changes that");
  }
  const auto has_constant = [](const Objective& objective) {
    return objective.constant != 0;
  };
  if (!sense_ && IsWrittenByCplex(source_.text()) &&
      std::ranges::any_of(model_.objectives, has_constant)) {
    source_.Warn(
        {},
        "CPLEX writes a maximised model to MPS as a minimised one, with the "
        "terms negated but not the constant; its LP files keep both");
  }
  if (model_.objectives.empty()) {
    model_.objectives.emplace_back();
    source_.Warn({}, "the file has no N row, so the objective is 0");
  }
  if (sense_ == Sense::kMaximize) {
    for (Objective& objective : model_.objectives) Reverse(objective.sense);
  }
  return absl::OkStatus();
}

}  // namespace pareto::io
