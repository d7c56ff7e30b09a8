// The gRPC metadata that clients and servers exchange.

#ifndef PARETO_COMMON_METADATA_H_
#define PARETO_COMMON_METADATA_H_

namespace pareto {

// By this initial metadata a server says that it has taken a call. Its value is
// the call's number in the server's log.
inline constexpr char kSolveIdKey[] = "pareto-solve-id";

// Optional: the size of the request, so that a server can refuse it unsent.
inline constexpr char kRequestBytesKey[] = "pareto-request-bytes";

// Its value is kBearerPrefix, then the token.
inline constexpr char kAuthorizationKey[] = "authorization";
inline constexpr char kBearerPrefix[] = "Bearer ";

}  // namespace pareto

#endif  // PARETO_COMMON_METADATA_H_
