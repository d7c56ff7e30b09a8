#include "pareto/server/worker/call.h"

#include <algorithm>
#include <cstring>

#include "pareto/common/child_process.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/worker/from_proto.h"

namespace pareto::server {

bool Call::Receive() {
  FrameReader& reader = reader_.emplace(kParentSocket);
  std::optional<Frame> frame = reader.Next();
  if (!frame || frame->payload.size() != sizeof allowance_) return false;
  std::memcpy(&allowance_, frame->payload.data(), sizeof allowance_);
  clock_ = {};
  frame = reader.Next();
  if (frame) request_ = frame->payload;
  return frame.has_value();
}

absl::Status Call::Parse(google::protobuf::Message& request) {
  PARETO_RETURN_IF_ERROR(ParseRequest(request_, allowance_.model, request));
  reader_.reset();
  return absl::OkStatus();
}

double Call::remaining_seconds() const {
  return std::max(0.0, allowance_.seconds - elapsed_seconds());
}

}  // namespace pareto::server
