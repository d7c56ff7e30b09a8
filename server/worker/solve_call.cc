#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "pareto/common/child_process.h"
#include "pareto/front/solve.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/worker/call.h"
#include "pareto/server/worker/from_proto.h"
#include "pareto/server/worker/names.h"
#include "pareto/server/worker/response_sink.h"

namespace pareto::server {
namespace {

struct Task {
  ParsedModel parsed;
  SolveOptions options;
  VariableSelection variables;
};

absl::StatusOr<Point> KnownPoint(const v1::Resume& resume, int number,
                                 const std::vector<int>& indices) {
  const v1::Point& proto = resume.points(number);
  const v1::SparseVector& variables = proto.variables();
  const auto refuse = [number](const char* cause) {
    return absl::InvalidArgumentError(
        absl::StrCat("resume.points[", number, "].variables ", cause));
  };
  if (variables.indices_size() != variables.values_size()) {
    return refuse("needs one value for each index");
  }
  Point point = {.objectives = ListOf(proto.objectives())};
  point.variables.reserve(variables.indices_size());
  for (int t = 0; t < variables.indices_size(); ++t) {
    const int name = variables.indices(t);
    if (name < 0 || name >= indices.size() || indices[name] < 0) {
      return refuse("names a variable that the model does not have");
    }
    point.variables.push_back({indices[name], variables.values(t)});
  }
  return point;
}

absl::Status AddResume(const v1::Resume& resume, Task& task) {
  const Model& model = task.parsed.model;
  if (resume.model_fingerprint() != ModelFingerprint(model)) {
    return absl::InvalidArgumentError(
        "the result to resume from is another model's: "
        "resume.model_fingerprint differs");
  }
  const Names names = Names::OfVariables(model);
  std::vector<int> indices;
  for (const std::string& name : resume.variable_names()) {
    indices.push_back(names.IndexOf(name));
  }
  for (int number = 0; number < resume.points_size(); ++number) {
    PARETO_ASSIGN_OR_RETURN(task.options.known_points.emplace_back(),
                            KnownPoint(resume, number, indices));
  }
  for (const v1::Checkpoint& checkpoint : resume.checkpoints()) {
    task.options.checkpoints.push_back(checkpoint.token());
  }
  return absl::OkStatus();
}

// See Header.scope.
std::string DescribeScope(const Task& task) {
  const SolveOptions& options = task.options;
  std::vector<std::string> parts;
  if (options.all_solutions) parts.emplace_back("all solutions");
  if (options.weakly_efficient) parts.emplace_back("weakly efficient too");
  if (!options.epsilon.empty()) {
    parts.push_back("epsilon " + absl::StrJoin(options.epsilon, ","));
  }
  for (int k = 0; k < options.objective_bounds.size(); ++k) {
    const std::string name = ObjectiveName(task.parsed.model, k);
    const auto [lower, upper] = options.objective_bounds[k];
    if (lower > -kInfinity) {
      parts.push_back(absl::StrFormat("%s at least %.15g", name, lower));
    }
    if (upper < kInfinity) {
      parts.push_back(absl::StrFormat("%s at most %.15g", name, upper));
    }
  }
  return absl::StrJoin(parts, "; ");
}

// The request is freed on return, before the solve.
absl::StatusOr<Task> ReadTask(Call& call) {
  v1::SolveRequest request;
  PARETO_RETURN_IF_ERROR(call.Parse(request));
  Task task;
  PARETO_ASSIGN_OR_RETURN(task.parsed,
                          ModelOf(request, call.allowance().model));
  SolveOptions& options = task.options;
  if (!request.method().empty()) options.method = request.method();
  options.steps = ListOf(request.steps());
  options.facets = request.facets();
  options.all_solutions = request.all_solutions();
  options.weakly_efficient = request.weakly_efficient();
  options.epsilon = ListOf(request.epsilon());
  CopyOptions(request.options(), options);
  const Model& model = task.parsed.model;
  PARETO_ASSIGN_OR_RETURN(task.variables,
                          VariableSelection::Of(request.options(), model));
  PARETO_ASSIGN_OR_RETURN(
      options.objective_bounds,
      BoundsOf(request.at_least(), request.at_most(), model));
  if (request.has_shard()) {
    options.shard_index = request.shard().index();
    options.shard_count = request.shard().count();
  }
  if (request.has_resume()) {
    PARETO_RETURN_IF_ERROR(AddResume(request.resume(), task));
  }
  options.threads = call.allowance().threads;
  options.time_limit_seconds = call.remaining_seconds();
  return task;
}

}  // namespace

absl::Status ServeSolve(Call& call) {
  PARETO_ASSIGN_OR_RETURN(const Task task, ReadTask(call));
  ResponseSink sink(kParentSocket, task.parsed, call.elapsed_seconds());
  sink.Describe(task.options, task.variables);
  sink.header().set_scope(DescribeScope(task));
  if (task.options.shard_count > 1) {
    sink.header().mutable_shard()->set_index(task.options.shard_index);
    sink.header().mutable_shard()->set_count(task.options.shard_count);
  }
  PARETO_ASSIGN_OR_RETURN(const Summary summary,
                          Solve(task.parsed.model, task.options, sink));
  sink.Finish(summary);
  return absl::OkStatus();
}

}  // namespace pareto::server
