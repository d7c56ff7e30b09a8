// What the readers share: a growing model, its names and its size limits.

#ifndef PARETO_IO_MODEL_BUILDER_H_
#define PARETO_IO_MODEL_BUILDER_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/io/name_index.h"
#include "pareto/io/read_model.h"
#include "pareto/io/text/source.h"
#include "pareto/model/model.h"

namespace pareto::io {

class ModelBuilder {
 public:
  ModelBuilder(Source& source, const ReadOptions& options)
      : source_(source), options_(options) {}

  Model& model() { return model_; }

  int FindVariable(absl::string_view name) const { return names_.Find(name); }

  void AnticipateVariables(absl::string_view text) { names_.Anticipate(text); }

  // Returns the index. `name` must be new, and outlive the builder.
  absl::StatusOr<int> AddVariable(absl::string_view name);

  absl::Status AddConstraint(Constraint constraint, absl::string_view at);
  absl::Status AddObjective(Objective objective, absl::string_view at);

  // Counts one more construct towards the limit on constraints.
  absl::Status CountConstraint(absl::string_view at) {
    if (++constraints_ <= options_.max_constraints) return absl::OkStatus();
    return source_.LimitError(at, "constraints", options_.max_constraints);
  }
  void UncountConstraint() { --constraints_; }

  // Counts one more coefficient towards the limit.
  absl::Status CountNonzero(absl::string_view at) {
    if (++nonzeros_ <= options_.max_nonzeros) return absl::OkStatus();
    return source_.LimitError(at, "coefficients", options_.max_nonzeros);
  }

 private:
  Source& source_;
  const ReadOptions& options_;
  Model model_;
  NameIndex names_;
  int64_t constraints_ = 0;
  int64_t nonzeros_ = 0;
};

// Collects one linear expression after another. The coefficients of a repeated
// variable are summed as decimals, so 0.1 x + 0.2 x is 0.3 x.
class TermCollector {
 public:
  void Add(int variable, double coefficient);

  bool empty() const { return terms_.empty(); }

  // Returns the terms that are not zero, and starts afresh.
  absl::StatusOr<std::vector<Term>> Take(Source& source, absl::string_view at);

 private:
  std::vector<Term> terms_;
  // By variable. An entry counts only if that term has the variable.
  std::vector<int> positions_;
};

inline void Reverse(Sense& sense) {
  sense = sense == Sense::kMinimize ? Sense::kMaximize : Sense::kMinimize;
}

// Sets an objective's weight as Gurobi and CPLEX state it: a negative one
// reverses the sense.
void SetSignedWeight(double weight, Objective& objective, Source& source,
                     absl::string_view at);

absl::StatusOr<int> ParsePriority(absl::string_view word, Source& source);
absl::StatusOr<double> ParseTolerance(absl::string_view word, Source& source);

}  // namespace pareto::io

#endif  // PARETO_IO_MODEL_BUILDER_H_
