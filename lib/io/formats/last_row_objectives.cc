#include "pareto/io/formats/last_row_objectives.h"

#include <cmath>
#include <utility>

namespace pareto::io {
namespace {

// The last right-hand side if it can be a number of rows, and otherwise 0.
int AnnouncedCount(const Model& model) {
  if (model.constraints.empty()) return 0;
  const Constraint& last = model.constraints.back();
  const double side = std::isinf(last.upper) ? last.lower : last.upper;
  const bool fits = side >= 1 && side <= model.constraints.size();
  return fits && side == std::trunc(side) ? static_cast<int>(side) : 0;
}

}  // namespace

bool LastRowsLookLikeObjectives(const Model& model) {
  const int count = AnnouncedCount(model);
  const bool minimize = model.objectives[0].sense == Sense::kMinimize;
  for (int k = 1; k <= count; ++k) {
    const Constraint& row = model.constraints.end()[k - 1 - count];
    if (row.lower != (minimize ? -kInfinity : k) ||
        row.upper != (minimize ? k : kInfinity)) {
      return false;
    }
  }
  return count >= 2;
}

absl::Status MakeLastRowsObjectives(Model& model, const Source& source,
                                    absl::string_view last_row) {
  const int count = AnnouncedCount(model);
  if (count == 0) {
    return source.Error(last_row,
                        "for the last rows to be the objectives, the last "
                        "right-hand side must be their number");
  }
  if (count > kMaxObjectives) {
    return source.LimitError(last_row, "objectives", kMaxObjectives);
  }
  const Sense sense = model.objectives[0].sense;
  model.objectives.clear();
  const auto first = model.constraints.end() - count;
  for (auto row = first; row != model.constraints.end(); ++row) {
    model.objectives.push_back(
        {std::move(row->name), sense, std::move(row->terms)});
  }
  model.constraints.erase(first, model.constraints.end());
  return absl::OkStatus();
}

}  // namespace pareto::io
