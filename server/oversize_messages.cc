#include "pareto/server/oversize_messages.h"

#include <grpc/slice.h>
#include <grpc/slice_buffer.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace pareto::server {
namespace {

// A flag for compression, then the length with its highest byte first.
constexpr size_t kPrefixBytes = 5;

std::atomic<size_t> limit = std::numeric_limits<size_t>::max();

size_t AnnouncedLength(const uint8_t* prefix) {
  size_t length = 0;
  for (size_t i = 1; i < kPrefixBytes; ++i) length = length << 8 | prefix[i];
  return length;
}

void PadTo(size_t length, grpc_slice_buffer& buffer) {
  // Never read or written, so it takes no memory.
  static char zeros[4 << 20];
  while (buffer.length < length) {
    const size_t size = std::min(sizeof zeros, length - buffer.length);
    grpc_slice_buffer_add(&buffer, grpc_slice_from_static_buffer(zeros, size));
  }
}

}  // namespace

// Stands in for grpc_slice_buffer_copy_first_into_buffer, whose only caller in
// gRPC 1.51 is grpc_deframe_unprocessed_incoming_frames.
void PeekAtMessage(grpc_slice_buffer* received, size_t count,
                   void* destination) asm("__wrap_" PARETO_GRPC_PEEK_SYMBOL);

void PeekAtMessage(grpc_slice_buffer* received, size_t count,
                   void* destination) {
  auto* const prefix = static_cast<uint8_t*>(destination);
  for (size_t i = 0, copied = 0; copied < count; ++i) {
    const grpc_slice& slice = received->slices[i];
    const size_t size = std::min(GRPC_SLICE_LENGTH(slice), count - copied);
    std::copy_n(GRPC_SLICE_START_PTR(slice), size, prefix + copied);
    copied += size;
  }
  if (count != kPrefixBytes) return;
  const size_t length = AnnouncedLength(prefix);
  if (length > limit) PadTo(kPrefixBytes + length, *received);
}

void RefuseUnreadMessagesOver(int max_bytes) { limit = max_bytes; }

}  // namespace pareto::server
