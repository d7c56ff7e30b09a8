#include "pareto/server/request_bytes.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include "pareto/v1/service.pb.h"

namespace pareto::server {

const google::protobuf::ServiceDescriptor& ServiceDescriptor() {
  return *v1::SolveRequest::descriptor()->file()->service(0);
}

void ForEachSubmessage(
    absl::string_view bytes, const google::protobuf::Descriptor& type,
    absl::FunctionRef<void(const google::protobuf::FieldDescriptor& field,
                           absl::string_view content)>
        visit) {
  using Wire = google::protobuf::internal::WireFormatLite;
  google::protobuf::io::CodedInputStream input(
      reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  while (const uint32_t tag = input.ReadTag()) {
    const auto* field = type.FindFieldByNumber(Wire::GetTagFieldNumber(tag));
    if (field == nullptr || field->message_type() == nullptr ||
        Wire::GetTagWireType(tag) != Wire::WIRETYPE_LENGTH_DELIMITED) {
      if (!Wire::SkipField(&input, tag)) return;
      continue;
    }
    int size = 0;
    if (!input.ReadVarintSizeAsInt(&size) || !input.Skip(size)) return;
    visit(*field, bytes.substr(input.CurrentPosition() - size, size));
  }
}

}  // namespace pareto::server
