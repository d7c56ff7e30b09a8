#include "pareto/server/service.h"

#include <openssl/crypto.h>

#include <algorithm>
#include <atomic>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "pareto/common/metadata.h"
#include "pareto/common/text.h"
#include "pareto/server/log.h"
#include "pareto/server/request_bytes.h"
#include "pareto/server/supervised_call.h"
#include "pareto/server/watch.h"
#include "pareto/v1/service.grpc.pb.h"

namespace pareto::server {
namespace {

using google::protobuf::MethodDescriptor;

// Status text travels as metadata, of which clients take 8 KiB, and a byte that
// is not ASCII takes three there.
constexpr size_t kMaxStatusBytes = 2000;
// A call holds a thread while its request arrives.
constexpr double kMaxUploadSeconds = 300;

// Requests arrive unparsed, because gRPC's own parsing would refuse a name that
// is not UTF-8 without saying why, and would build the model in this process.
using Stream = grpc::ServerSplitStreamer<grpc::ByteBuffer, v1::SolveResponse>;

struct Call : Caller {
  Call(int64_t number, const MethodDescriptor& called,
       grpc::ServerContext& its_context, Stream& its_stream)
      : id(number), method(called), context(its_context), stream(its_stream) {}

  bool Send(const v1::SolveResponse& response, bool more_follow) override {
    grpc::WriteOptions options;
    if (more_follow) options.set_buffer_hint();
    return stream.Write(response, options);
  }

  bool HasGone() const override { return context.IsCancelled(); }

  absl::string_view Metadata(const char* key) const {
    const auto entry = context.client_metadata().find(key);
    if (entry == context.client_metadata().end()) return "";
    return {entry->second.data(), entry->second.size()};
  }

  const int64_t id;
  const MethodDescriptor& method;
  grpc::ServerContext& context;
  Stream& stream;
  const Stopwatch clock;
  double queue_seconds = 0;
};

absl::Status CheckToken(const Call& call,
                        const std::vector<std::string>& tokens) {
  if (tokens.empty()) return absl::OkStatus();
  absl::string_view given = call.Metadata(kAuthorizationKey);
  if (!absl::StartsWithIgnoreCase(given, kBearerPrefix)) {
    return absl::UnauthenticatedError("this server needs a bearer token");
  }
  given = absl::StripAsciiWhitespace(given.substr(given.find(' ')));
  // The time taken must not tell how much of a guess was right.
  const auto matches = [given](const std::string& token) {
    return token.size() == given.size() &&
           CRYPTO_memcmp(token.data(), given.data(), token.size()) == 0;
  };
  if (std::ranges::any_of(tokens, matches)) return absl::OkStatus();
  return absl::UnauthenticatedError("the bearer token is not valid");
}

// gRPC enforces the limit too, but only once the call has left the queue.
absl::Status CheckStatedSize(const Call& call, int max_bytes) {
  int64_t bytes = 0;
  if (!absl::SimpleAtoi(call.Metadata(kRequestBytesKey), &bytes) ||
      bytes <= max_bytes) {
    return absl::OkStatus();
  }
  return absl::ResourceExhaustedError(absl::StrCat(
      "the request has ", bytes, " bytes; the limit is ", max_bytes));
}

absl::StatusOr<std::string> ReadRequest(Call& call, double max_seconds) {
  const std::jthread watch = Watch([&, clock = Stopwatch()] {
    const bool is_late = clock.seconds() > max_seconds;
    if (is_late) call.context.TryCancel();
    return is_late;
  });
  grpc::ByteBuffer buffer;
  std::vector<grpc::Slice> slices;
  if (!call.stream.Read(&buffer) || !buffer.Dump(&slices).ok()) {
    return absl::CancelledError(
        "no request arrived: it was too large or too slow, or the caller left");
  }
  std::string request;
  request.reserve(buffer.Length());
  for (const grpc::Slice& slice : slices) {
    request.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  return request;
}

// What is wrong with the limits that a request asks is for the worker to say.
Allowance Allow(const MethodDescriptor& method, const std::string& request,
                const CallLimits& limits, Admission::Ticket& ticket) {
  v1::Limits asked;
  ForEachSubmessage(request, *method.input_type(),
                    [&](const auto& field, absl::string_view content) {
                      if (field.message_type() != v1::Limits::descriptor())
                        return;
                      v1::Limits part;
                      // Sound ones are a few bytes; others could take any
                      // memory to parse.
                      part.ParseFromArray(
                          content.data(),
                          std::min<size_t>(content.size(), 1024));
                      part.DiscardUnknownFields();
                      asked.MergeFrom(part);
                    });
  // A question uses one thread, and leaves the others to other calls.
  const int threads = method.name() == "Solve" ? asked.threads() : 1;
  Allowance allowance = {.method = method.index(),
                         .threads = ticket.Widen(threads),
                         .seconds = limits.seconds,
                         .memory_bytes = limits.memory_bytes,
                         .model = limits.model};
  if (asked.has_time_limit_seconds() && asked.time_limit_seconds() >= 0) {
    allowance.seconds = std::min(limits.seconds, asked.time_limit_seconds());
  }
  if (asked.memory_limit_bytes() > 0) {
    allowance.memory_bytes =
        std::min(limits.memory_bytes, asked.memory_limit_bytes());
  }
  return allowance;
}

// A worker that met trouble serves nobody else. One that ran another solver's
// library has left by itself, and so is not idle.
bool LeavesNoTrace(const Ending& ending) {
  return ending.worker_is_idle &&
         ending.summary.outcome() == v1::OUTCOME_COMPLETE &&
         ending.summary.proof() == v1::PROOF_EXACT;
}

std::string ResultName(const absl::StatusOr<v1::Summary>& result) {
  if (!result.ok()) {
    return absl::AsciiStrToLower(
        absl::StatusCodeToString(result.status().code()));
  }
  return absl::AsciiStrToLower(
      absl::StripPrefix(v1::Outcome_Name(result->outcome()), "OUTCOME_"));
}

class Service : public v1::ParetoService::Service {
 public:
  explicit Service(ServiceParts parts) : parts_(std::move(parts)) {
    using Handler =
        grpc::internal::SplitServerStreamingHandler<grpc::ByteBuffer,
                                                    v1::SolveResponse>;
    for (int index = 0; index < ServiceDescriptor().method_count(); ++index) {
      const auto handle = [this, index](grpc::ServerContext* context,
                                        Stream* stream) {
        Call call(++last_id_, *ServiceDescriptor().method(index), *context,
                  *stream);
        return Handle(call);
      };
      MarkMethodStreamed(index, new Handler(handle));
    }
  }

 private:
  grpc::Status Handle(Call& call) {
    absl::StatusOr<v1::Summary> result = AdmitAndRun(call);
    Report(call, result);
    if (!result.ok()) {
      return {static_cast<grpc::StatusCode>(result.status().code()),
              ValidUtf8(result.status().message(), kMaxStatusBytes)};
    }
    v1::SolveResponse last;
    *last.mutable_summary() = *std::move(result);
    call.Send(last, /*more_follow=*/false);
    return grpc::Status::OK;
  }

  // The request is read last, so that a call in the queue takes little memory.
  absl::StatusOr<v1::Summary> AdmitAndRun(Call& call) {
    absl::Status status = CheckToken(call, parts_.tokens);
    status.Update(CheckStatedSize(call, parts_.limits.request_bytes));
    if (!status.ok()) return status;
    const auto ticket = parts_.admission.Enter([&] { return call.HasGone(); });
    call.queue_seconds = call.clock.seconds();
    if (!ticket.ok()) return ticket.status();
    absl::StatusOr<std::string> request = ReadRequest(
        call, std::clamp(parts_.limits.seconds, 1.0, kMaxUploadSeconds));
    if (!request.ok()) return request.status();
    const Allowance allowance =
        Allow(call.method, *request, parts_.limits, **ticket);
    return Run(call, {.request = *std::move(request),
                      .allowance = allowance,
                      .server_stop = parts_.stop,
                      .on_kill = [&] { (*ticket)->Release(); }});
  }

  absl::StatusOr<v1::Summary> Run(Call& call, Job job) {
    absl::StatusOr<Worker> worker = parts_.workers.Take();
    if (!worker.ok()) return worker.status();
    Log(Severity::kInfo, "start",
        {{"solve", call.id},
         {"worker", worker->process->pid()},
         {"method", call.method.name()},
         {"threads", job.allowance.threads},
         {"request_bytes", job.request.size()}});
    call.context.AddInitialMetadata(kSolveIdKey, std::to_string(call.id));
    call.stream.SendInitialMetadata();
    absl::StatusOr<Ending> ending =
        Supervise(std::move(job), *worker->process, call);
    if (!ending.ok()) return ending.status();
    if (LeavesNoTrace(*ending)) parts_.workers.GiveBack(*std::move(worker));
    return std::move(ending->summary);
  }

  void Report(const Call& call, const absl::StatusOr<v1::Summary>& result) {
    const CallRecord record = {
        .method = call.method.name(),
        .result = ResultName(result),
        .queue_seconds = call.queue_seconds,
        .seconds = call.clock.seconds(),
        .points = result.ok() ? result->point_count() : 0};
    parts_.metrics.Count(record);
    const bool is_fault = result.ok()
                              ? result->outcome() == v1::OUTCOME_WORKER_LOST
                              : absl::IsUnavailable(result.status());
    Log(is_fault ? Severity::kWarning : Severity::kInfo, "end",
        {{"solve", call.id},
         {"result", record.result},
         {"method", record.method},
         {"peer", call.context.peer()},
         {"points", record.points},
         {"queue_seconds", absl::StrFormat("%.3f", record.queue_seconds)},
         {"seconds", absl::StrFormat("%.3f", record.seconds)},
         {"detail",
          result.ok() ? result->detail() : result.status().message()}});
  }

  const ServiceParts parts_;
  std::atomic<int64_t> last_id_ = 0;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(ServiceParts parts) {
  return std::make_unique<Service>(std::move(parts));
}

}  // namespace pareto::server
