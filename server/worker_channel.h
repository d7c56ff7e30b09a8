// How the server and a worker talk over their socket. For each call the
// server sends an allowance and a request; the worker answers with one refusal,
// or with responses that end in a summary. Writes block while the other side
// does not read, which carries a slow client's back-pressure to the solver.

#ifndef PARETO_SERVER_WORKER_CHANNEL_H_
#define PARETO_SERVER_WORKER_CHANNEL_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace pareto::server {

enum class FrameKind : uint32_t {
  kAllowance,     // The bytes of an Allowance.
  kRequest,       // The method's request, as the caller sent it.
  kResponse,      // A v1::SolveResponse.
  kMalformed,     // A refusal: text that says what is wrong with the request.
  kTooLarge,      // A refusal: text that says which limit the request is past.
  kLastResponse,  // A summary, after which the worker exits.
};

// The largest model that a worker takes, in any form.
struct ModelLimits {
  int variables = 10'000'000;
  int constraints = 10'000'000;
  int64_t nonzeros = 100'000'000;
  int64_t decompressed_bytes = int64_t{1} << 30;
  int nesting = 64;
};

// What a call may spend: the lesser of what it asks and what the server allows.
struct Allowance {
  int method = 0;   // Its place in the proto's service.
  int threads = 0;  // 0 means one for each core.
  double seconds = 0;
  int64_t memory_bytes = 0;
  ModelLimits model;
};

struct Frame {
  FrameKind kind;
  absl::string_view payload;
};

// Returns false if the other side is gone.
bool WriteFrame(int socket, const Frame& frame);

class FrameReader {
 public:
  explicit FrameReader(int socket) : socket_(socket) {}

  // Waits for a frame, which stays valid until the next call. Returns nothing
  // once the other side is gone; a frame that it left unfinished is dropped.
  std::optional<Frame> Next();

  // Whether Next() would return a frame without waiting.
  bool HasFrame() const { return end_ - begin_ >= BytesNeeded(); }

 private:
  // The size of the next frame, as far as is known.
  size_t BytesNeeded() const;

  int socket_;
  std::string buffer_;
  size_t begin_ = 0;  // Of the bytes received and not yet handed out.
  size_t end_ = 0;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_CHANNEL_H_
