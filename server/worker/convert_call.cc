#include <string>

#include "pareto/common/child_process.h"
#include "pareto/io/text/compression.h"
#include "pareto/io/write_model.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/worker/call.h"
#include "pareto/server/worker/from_proto.h"
#include "pareto/server/worker/response_sink.h"

namespace pareto::server {

absl::Status ServeConvert(Call& call) {
  // Well below the 4 MiB that a client takes by default.
  constexpr size_t kChunkBytes = 1 << 20;
  v1::ConvertRequest request;
  PARETO_RETURN_IF_ERROR(call.Parse(request));
  PARETO_ASSIGN_OR_RETURN(const ParsedModel parsed,
                          ModelOf(request, call.allowance().model));
  PARETO_ASSIGN_OR_RETURN(WrittenModel file,
                          WriteModel(parsed.model, FormatOf(request.format())));
  if (request.gzip()) {
    PARETO_ASSIGN_OR_RETURN(file.content, io::Compress(file.content));
  }

  ResponseSink sink(kParentSocket, parsed, call.elapsed_seconds());
  sink.header().set_coverage(v1::COVERAGE_ANSWER);
  bool is_heard = sink.OnStart({});
  for (size_t at = 0; is_heard && at < file.content.size(); at += kChunkBytes) {
    is_heard = sink.OnChunk(file.content.substr(at, kChunkBytes));
  }
  sink.Finish({.outcome = is_heard ? Outcome::kComplete : Outcome::kCancelled,
               .warnings = file.warnings});
  return absl::OkStatus();
}

}  // namespace pareto::server
