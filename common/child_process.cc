#include "pareto/common/child_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"

namespace pareto {
namespace {

// Returns 0 or an error number. A bare fork is not safe beside gRPC's threads.
int Spawn(std::vector<std::string>& command, int child_socket, pid_t& pid) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, child_socket, kParentSocket);
  posix_spawn_file_actions_addclosefrom_np(&files, kParentSocket + 1);
  for (const int fd : {STDIN_FILENO, STDOUT_FILENO}) {
    posix_spawn_file_actions_addopen(&files, fd, "/dev/null", O_RDWR, 0);
  }

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP |
                                            POSIX_SPAWN_SETSIGMASK |
                                            POSIX_SPAWN_SETSIGDEF);

  std::vector<char*> argv(command.size() + 1);
  for (int i = 0; i < command.size(); ++i) argv[i] = command[i].data();
  const int error =
      posix_spawn(&pid, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

}  // namespace

std::string SiblingProgram(const std::string& name) {
  std::error_code error;
  const auto self = std::filesystem::read_symlink("/proc/self/exe", error);
  // Without /proc this gives a path that fails to start, rather than one that
  // starts whatever the working directory holds.
  return (error ? "/proc/self/exe" : self.parent_path()) / name;
}

absl::StatusOr<std::unique_ptr<ChildProcess>> ChildProcess::Start(
    std::vector<std::string> command) {
  const auto failure = [&](int error) {
    return absl::UnavailableError(
        absl::StrCat("cannot start ", command[0], ": ", std::strerror(error)));
  };
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
    return failure(errno);
  }
  Descriptor ours(ends[0]);
  const Descriptor theirs(ends[1]);
  pid_t pid = 0;
  if (const int error = Spawn(command, theirs.get(), pid)) {
    return failure(error);
  }
  return std::unique_ptr<ChildProcess>(new ChildProcess(pid, std::move(ours)));
}

ChildProcess::ChildProcess(pid_t pid, Descriptor socket)
    : pid_(pid), socket_(std::move(socket)) {}

void ChildProcess::Kill() const {
  if (!wait_status_) kill(pid_, SIGKILL);
}

int64_t ChildProcess::ResidentBytes() const {
  int64_t mapped_pages = 0;
  int64_t resident_pages = 0;
  std::ifstream(absl::StrCat("/proc/", pid_, "/statm")) >> mapped_pages >>
      resident_pages;
  return resident_pages * getpagesize();
}

bool ChildProcess::HasEnded(std::chrono::milliseconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!Reap(WNOHANG)) {
    if (std::chrono::steady_clock::now() >= deadline) return false;
    std::this_thread::sleep_for(std::chrono::microseconds(250));
  }
  return true;
}

std::string ChildProcess::End() {
  Kill();
  Reap(0);
  const int status = wait_status_.value_or(0);
  if (!WIFSIGNALED(status)) {
    return absl::StrCat("exited with code ", WEXITSTATUS(status));
  }
  const char* const meaning = sigdescr_np(WTERMSIG(status));
  return absl::StrCat("was ended by signal ", WTERMSIG(status), " (",
                      meaning != nullptr ? meaning : "unknown", ")");
}

bool ChildProcess::Reap(int wait_options) {
  if (wait_status_) return true;
  int status = 0;
  // An error means that the child is gone: SIGCHLD is ignored.
  if (TEMP_FAILURE_RETRY(waitpid(pid_, &status, wait_options)) == 0) {
    return false;
  }
  wait_status_ = status;
  return true;
}

}  // namespace pareto
