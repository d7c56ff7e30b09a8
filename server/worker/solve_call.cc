#include <algorithm>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "pareto/common/child_process.h"
#include "pareto/front/solve.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/worker/call.h"
#include "pareto/server/worker/from_proto.h"
#include "pareto/server/worker/response_sink.h"

namespace pareto::server {
namespace {

struct Task {
  ParsedModel parsed;
  SolveOptions options;
};

// The model's index for each name, or -1.
std::vector<int> IndicesOfNames(const v1::Resume& resume, const Model& model) {
  absl::flat_hash_map<std::string, int> by_name;
  for (int j = 0; j < model.variables.size(); ++j) {
    by_name.emplace(VariableName(model, j), j);
  }
  std::vector<int> indices;
  for (const std::string& name : resume.variable_names()) {
    const auto found = by_name.find(name);
    indices.push_back(found == by_name.end() ? -1 : found->second);
  }
  return indices;
}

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
  Point point = {{proto.objectives().begin(), proto.objectives().end()}};
  for (int t = 0; t < variables.indices_size(); ++t) {
    const int name = variables.indices(t);
    if (name < 0 || name >= indices.size() || indices[name] < 0) {
      return refuse("names a variable that the model does not have");
    }
    point.variables.push_back({indices[name], variables.values(t)});
  }
  std::ranges::sort(point.variables, {}, &VariableValue::variable);
  return point;
}

absl::Status AddResume(const v1::Resume& resume, Task& task) {
  const Model& model = task.parsed.model;
  if (resume.model_fingerprint() != ModelFingerprint(model)) {
    return absl::InvalidArgumentError(
        "the result to resume from is another model's: "
        "resume.model_fingerprint differs");
  }
  const std::vector<int> indices = IndicesOfNames(resume, model);
  for (int number = 0; number < resume.points_size(); ++number) {
    PARETO_ASSIGN_OR_RETURN(task.options.known_points.emplace_back(),
                            KnownPoint(resume, number, indices));
  }
  for (const v1::Checkpoint& checkpoint : resume.checkpoints()) {
    task.options.checkpoints.push_back(checkpoint.token());
  }
  return absl::OkStatus();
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
  options.steps.assign(request.steps().begin(), request.steps().end());
  options.facets = request.facets();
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
  sink.SetShard(task.options.shard_index, task.options.shard_count);
  PARETO_ASSIGN_OR_RETURN(const Summary summary,
                          Solve(task.parsed.model, task.options, sink));
  sink.Finish(summary);
  return absl::OkStatus();
}

}  // namespace pareto::server
