// Reads back what --format=jsonl wrote.

#ifndef PARETO_CLIENT_CLI_RESULT_FILE_H_
#define PARETO_CLIENT_CLI_RESULT_FILE_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/client/cli/receiver.h"
#include "pareto/v1/service.pb.h"

namespace pareto::cli {

// The output of one run.
struct Result {
  std::string file;  // For messages.
  // Has no objectives if the run ended before it read its model. A file names
  // only the variables that its points use, so `variable_names` has just those,
  // unless the run chose its variables.
  v1::Header header;
  int variable_count = 0;  // Not counting those that the run omitted.
  google::protobuf::RepeatedPtrField<v1::Point> points;
  google::protobuf::RepeatedPtrField<v1::Point> candidates;
  // Directions, facets, a verdict or a sketch.
  std::vector<v1::SolveResponse> others;
  google::protobuf::RepeatedPtrField<v1::Checkpoint> checkpoints;
  std::optional<v1::Summary> summary;  // None if the output was cut off.
};

// A file may be empty, or hold several runs in a row. A run's last line is
// dropped if it was cut off; any other damage is InvalidArgument, naming the
// line. "-" is standard input.
absl::StatusOr<std::vector<Result>> ReadResults(const std::string& path);

// Its two steps. The bytes may unpack to `max_gigabytes`.
inline constexpr int kMaxResultGigabytes = 16;
absl::StatusOr<std::string> ReadResultBytes(const std::string& path);
absl::StatusOr<std::vector<Result>> ParseResults(
    const std::string& path, std::string bytes,
    int max_gigabytes = kMaxResultGigabytes);

// Streams the result again, without its checkpoints, and returns the exit code.
// If it lacks its summary or any record that it counts, it ends with no known
// outcome.
int Replay(Result result, Receiver& receiver);

// Fails if the run reported only some variables, so that its points cannot
// serve as solutions for `flag`.
absl::Status CheckHasWholeSolutions(const Result& result, const char* flag);

// "2/8", or "0/1" for a whole front.
std::string ShardName(const v1::Shard& shard);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_RESULT_FILE_H_
