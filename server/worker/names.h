#ifndef PARETO_SERVER_WORKER_NAMES_H_
#define PARETO_SERVER_WORKER_NAMES_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "pareto/model/model.h"

namespace pareto::server {

// Finds a model's variables or objectives by the names that a header shows.
class Names {
 public:
  static Names OfVariables(const Model& model);
  static Names OfObjectives(const Model& model);

  const std::vector<std::string>& all() const { return names_; }
  // Negative if there is not exactly one.
  int IndexOf(const std::string& name) const;
  // A failure names `field`, and suggests what may have been meant.
  absl::StatusOr<int> Find(const std::string& name, const char* field) const;

 private:
  Names(const char* kind, std::vector<std::string> names);

  const char* kind_;
  std::vector<std::string> names_;
  absl::flat_hash_map<std::string, int> indices_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_NAMES_H_
