#ifndef PARETO_COMMON_DESCRIPTOR_H_
#define PARETO_COMMON_DESCRIPTOR_H_

#include <unistd.h>

#include <utility>

namespace pareto {

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() {
    if (fd_ >= 0) close(fd_);
  }

  int get() const { return fd_; }

 private:
  int fd_;
};

}  // namespace pareto

#endif  // PARETO_COMMON_DESCRIPTOR_H_
