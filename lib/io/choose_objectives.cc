#include "pareto/io/choose_objectives.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "pareto/io/name_index.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

template <typename... Parts>
absl::Status Refuse(const std::string& name, const Parts&... cause) {
  return absl::InvalidArgumentError(
      absl::StrCat("chosen objective ", Quote(name), ": ", cause...));
}

absl::StatusOr<int> FindObjective(const Model& model, const std::string& name) {
  int found = kNotFound;
  std::vector<std::string> names;
  for (int k = 0; k < model.objectives.size(); ++k) {
    names.push_back(ObjectiveName(model, k));
    if (names.back() != name) continue;
    if (found != kNotFound) return Refuse(name, "several have this name");
    found = k;
  }
  if (found != kNotFound) return found;
  return UnknownObjective(name, names, model);
}

}  // namespace

absl::Status UnknownObjective(const std::string& name,
                              const std::vector<std::string>& objectives,
                              const Model& model) {
  constexpr int kMostListed = 10;
  std::string list = objectives.empty() ? "none" : "";
  for (int k = 0; k < objectives.size() && k <= kMostListed; ++k) {
    absl::StrAppend(&list, k == 0 ? "" : ", ",
                    k == kMostListed ? "..." : Quote(objectives[k]));
  }
  const auto has_name = [&name](const auto& item) { return item.name == name; };
  const bool can_be_added = std::ranges::any_of(model.variables, has_name) ||
                            std::ranges::any_of(model.constraints, has_name);
  return Refuse(name, "the file's objectives are ", list,
                can_be_added ? "; --add-minimize and --add-maximize make one "
                               "of a variable or a row"
                             : "");
}

absl::Status ChooseObjectives(const std::vector<ObjectiveChoice>& choices,
                              Model& model) {
  if (choices.empty()) return absl::OkStatus();
  if (!model.cone.generators.empty()) {
    return Refuse(choices[0].name,
                  "the model's ordering cone is for all its objectives, as "
                  "they are");
  }
  std::vector<int> new_index(model.objectives.size(), kNotFound);
  std::vector<Objective> chosen;
  for (const auto& [name, sense] : choices) {
    PARETO_ASSIGN_OR_RETURN(const int k, FindObjective(model, name));
    if (new_index[k] != kNotFound) return Refuse(name, "it is chosen twice");
    new_index[k] = chosen.size();
    Objective& objective = chosen.emplace_back(model.objectives[k]);
    objective.name = name;  // A default name would change with the place.
    objective.sense = sense.value_or(objective.sense);
  }
  model.objectives = std::move(chosen);
  std::vector<PiecewiseTerm>& terms = model.constructs.piecewise_terms;
  for (PiecewiseTerm& term : terms) term.objective = new_index[term.objective];
  std::erase_if(terms, [](const PiecewiseTerm& term) {
    return term.objective == kNotFound;
  });
  return absl::OkStatus();
}

}  // namespace pareto::io
