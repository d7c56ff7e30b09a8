// Looks into a request of any method without parsing it, which may take many
// times its size in memory.

#ifndef PARETO_SERVER_REQUEST_BYTES_H_
#define PARETO_SERVER_REQUEST_BYTES_H_

#include <google/protobuf/descriptor.h>

#include "absl/functional/function_ref.h"
#include "absl/strings/string_view.h"

namespace pareto::server {

// pareto.v1.ParetoService.
const google::protobuf::ServiceDescriptor& ServiceDescriptor();

// Visits each field of `bytes`, a serialised `type`, that holds a message. It
// stops at bytes that make no sense, and leaves it to a parser to say so.
void ForEachSubmessage(
    absl::string_view bytes, const google::protobuf::Descriptor& type,
    absl::FunctionRef<void(const google::protobuf::FieldDescriptor& field,
                           absl::string_view content)>
        visit);

}  // namespace pareto::server

#endif  // PARETO_SERVER_REQUEST_BYTES_H_
