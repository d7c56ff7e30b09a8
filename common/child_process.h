#ifndef PARETO_COMMON_CHILD_PROCESS_H_
#define PARETO_COMMON_CHILD_PROCESS_H_

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/common/descriptor.h"

namespace pareto {

// Where a ChildProcess finds its end of the socket to its parent.
inline constexpr int kParentSocket = 3;

// The path of the program `name` in the folder of the running one.
std::string SiblingProgram(const std::string& name);

// A process joined to this one by a pair of Unix sockets. The pair has no name,
// so nobody else can connect to it and it leaves no file.
//
// The child shares only standard error. It has a process group of its own, so
// that a terminal's Ctrl-C goes to the parent alone.
class ChildProcess {
 public:
  // `command` is the program's path, then its arguments.
  static absl::StatusOr<std::unique_ptr<ChildProcess>> Start(
      std::vector<std::string> command);

  ~ChildProcess() { End(); }

  pid_t pid() const { return pid_; }
  int socket() const { return socket_.get(); }

  // These two may run on another thread, though not during or after the two
  // below: those free the process id for reuse.
  void Kill() const;
  int64_t ResidentBytes() const;

  // Returns whether the process has ended, waiting up to `patience` for that.
  bool HasEnded(std::chrono::milliseconds patience = {});

  // Kills the process unless it has ended, and says how it did end, as in
  // "exited with code 1".
  std::string End();

 private:
  ChildProcess(pid_t pid, Descriptor socket);

  bool Reap(int wait_options);

  const pid_t pid_;
  const Descriptor socket_;
  std::optional<int> wait_status_;
};

}  // namespace pareto

#endif  // PARETO_COMMON_CHILD_PROCESS_H_
