#include "pareto/server/worker_channel.h"

#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <limits>

namespace pareto::server {
namespace {

constexpr size_t kLeastBufferBytes = 64 << 10;

struct Prefix {
  FrameKind kind;
  uint32_t payload_bytes;
};

Prefix PrefixAt(const char* bytes) {
  Prefix prefix;
  std::memcpy(&prefix, bytes, sizeof prefix);
  return prefix;
}

}  // namespace

bool WriteFrame(int socket, const Frame& frame) {
  if (frame.payload.size() > std::numeric_limits<uint32_t>::max()) return false;
  Prefix prefix = {frame.kind, static_cast<uint32_t>(frame.payload.size())};
  iovec parts[] = {
      {&prefix, sizeof prefix},
      {const_cast<char*>(frame.payload.data()), frame.payload.size()}};
  const msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
  while (parts[0].iov_len + parts[1].iov_len > 0) {
    ssize_t sent = TEMP_FAILURE_RETRY(sendmsg(socket, &message, MSG_NOSIGNAL));
    if (sent < 0) return false;
    for (iovec& part : parts) {
      const size_t done = std::min<size_t>(sent, part.iov_len);
      part = {static_cast<char*>(part.iov_base) + done, part.iov_len - done};
      sent -= done;
    }
  }
  return true;
}

size_t FrameReader::BytesNeeded() const {
  if (end_ - begin_ < sizeof(Prefix)) return sizeof(Prefix);
  return sizeof(Prefix) + PrefixAt(&buffer_[begin_]).payload_bytes;
}

std::optional<Frame> FrameReader::Next() {
  while (!HasFrame()) {
    if (begin_ > 0) {
      std::memmove(buffer_.data(), &buffer_[begin_], end_ - begin_);
      end_ -= begin_;
      begin_ = 0;
    }
    buffer_.resize(
        std::max({buffer_.size(), BytesNeeded(), kLeastBufferBytes}));
    const ssize_t received = TEMP_FAILURE_RETRY(
        read(socket_, &buffer_[end_], buffer_.size() - end_));
    if (received <= 0) return std::nullopt;
    end_ += received;
  }
  const Prefix prefix = PrefixAt(&buffer_[begin_]);
  const char* const payload = &buffer_[begin_ + sizeof prefix];
  begin_ += sizeof prefix + prefix.payload_bytes;
  return Frame{prefix.kind, {payload, prefix.payload_bytes}};
}

}  // namespace pareto::server
