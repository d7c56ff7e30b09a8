#include "pareto/server/worker/variable_selection.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "pareto/common/text.h"
#include "pareto/io/name_hint.h"
#include "pareto/io/text/text.h"
#include "pareto/server/worker/names.h"

namespace pareto::server {
namespace {

// Each takes a pass over all the names.
constexpr int kMaxPatterns = 1000;
constexpr char kWildcards[] = "*?";

// Only the latest "*" ever needs to take more text, so nothing nests.
bool Matches(absl::string_view pattern, absl::string_view name) {
  bool has_star = false;
  absl::string_view pattern_after_star;
  absl::string_view name_after_star;
  while (!name.empty()) {
    if (absl::ConsumePrefix(&pattern, "*")) {
      if (pattern.empty()) return true;
      has_star = true;
      pattern_after_star = pattern;
      name_after_star = name;
    } else if (absl::ConsumePrefix(&pattern, "?")) {
      TakeCharacter(name);
    } else if (absl::ConsumePrefix(&pattern, name.substr(0, 1))) {
      name.remove_prefix(1);
    } else if (has_star) {
      TakeCharacter(name_after_star);
      pattern = pattern_after_star;
      name = name_after_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*') == pattern.npos;
}

// "flow[1,2]", "flow(a)" and "flow_3" are all of the family "flow".
absl::string_view FamilyOf(absl::string_view name) {
  name = name.substr(0, name.find_first_of("[({*?"));
  return name.substr(0, name.find_last_not_of("0123456789_") + 1);
}

absl::Status NoMatch(const std::string& pattern, const Names& names) {
  io::NameHint name_hint(pattern);
  io::NameHint family_hint(absl::StrCat(FamilyOf(pattern), "*"));
  absl::string_view last_family;
  for (const std::string& name : names.all()) {
    name_hint.Consider(name, "variable");
    const absl::string_view family = FamilyOf(name);
    if (family == name || family == last_family) continue;
    family_hint.Consider(absl::StrCat(family, "*"), "pattern");
    last_family = family;
  }
  const bool prefers_name =
      family_hint.text().empty() ||
      (FamilyOf(pattern) != pattern && !name_hint.text().empty() &&
       pattern.find_first_of(kWildcards) == pattern.npos);
  std::string advice = (prefers_name ? name_hint : family_hint).text();
  if (advice.empty() && !names.all().empty()) {
    advice = "; the first is " + io::Quote(names.all().front());
  }
  return absl::InvalidArgumentError(
      absl::StrCat("variables: no variable of the model matches ",
                   io::Quote(pattern), advice));
}

}  // namespace

absl::StatusOr<VariableSelection> VariableSelection::Of(
    const v1::Options& options, const Model& model) {
  VariableSelection selection;
  if (!options.has_variables()) return selection;
  const Names names = Names::OfVariables(model);
  std::vector<bool> is_selected(model.variables.size());
  int patterns = 0;
  for (const std::string& pattern : options.variables().patterns()) {
    if (const int j = names.IndexOf(pattern); j >= 0) {
      is_selected[j] = true;
      continue;
    }
    if (++patterns > kMaxPatterns) {
      return absl::ResourceExhaustedError(
          absl::StrCat("variables: the limit is ", kMaxPatterns, " patterns"));
    }
    bool has_match = false;
    for (int j = 0; j < is_selected.size(); ++j) {
      if (Matches(pattern, names.all()[j])) is_selected[j] = has_match = true;
    }
    if (!has_match) return NoMatch(pattern, names);
  }
  int next = 0;
  for (const bool selected : is_selected) {
    selection.positions_.push_back(selected ? next++ : kOmitted);
  }
  return selection;
}

}  // namespace pareto::server
