#include "pareto/server/worker/names.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/io/name_hint.h"
#include "pareto/io/text/text.h"

namespace pareto::server {
namespace {

constexpr int kMissing = -1;
constexpr int kAmbiguous = -2;
constexpr int kMostNamesListed = 8;

}  // namespace

Names Names::OfVariables(const Model& model) {
  std::vector<std::string> names(model.variables.size());
  for (int j = 0; j < names.size(); ++j) names[j] = VariableName(model, j);
  return {"variable", std::move(names)};
}

Names Names::OfObjectives(const Model& model) {
  std::vector<std::string> names(model.objectives.size());
  for (int k = 0; k < names.size(); ++k) names[k] = ObjectiveName(model, k);
  return {"objective", std::move(names)};
}

Names::Names(const char* kind, std::vector<std::string> names)
    : kind_(kind), names_(std::move(names)) {
  for (int i = 0; i < names_.size(); ++i) {
    const auto [entry, is_new] = indices_.emplace(names_[i], i);
    if (!is_new) entry->second = kAmbiguous;
  }
}

int Names::IndexOf(const std::string& name) const {
  const auto entry = indices_.find(name);
  return entry == indices_.end() ? kMissing : entry->second;
}

absl::StatusOr<int> Names::Find(const std::string& name,
                                const char* field) const {
  const int index = IndexOf(name);
  if (index >= 0) return index;
  std::string advice;
  if (index == kMissing) {
    io::NameHint hint(name);
    for (const std::string& other : names_) hint.Consider(other, kind_);
    advice = hint.text();
    if (advice.empty() && !names_.empty() &&
        names_.size() <= kMostNamesListed) {
      advice = "; it has " + absl::StrJoin(names_, ", ");
    }
  }
  return absl::InvalidArgumentError(absl::StrCat(
      field, ": the model has ", index == kMissing ? "no " : "more than one ",
      kind_, " ", io::Quote(name), advice));
}

}  // namespace pareto::server
