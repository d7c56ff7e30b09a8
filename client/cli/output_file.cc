#include "pareto/client/cli/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output.h"
#include "pareto/common/descriptor.h"

namespace pareto::cli {
namespace {

namespace fs = std::filesystem;

// The functions here return 0 or an errno.

int WriteParts(int fd, const NextPart& next_part) {
  for (absl::string_view part = next_part(); !part.empty();
       part = next_part()) {
    if (const int error = WriteAll(fd, part)) return error;
  }
  return 0;
}

// Where the path leads, so that a symbolic link is kept.
fs::path Target(const std::string& path) {
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  // weakly_canonical() stops at a link to a file that is yet to be made.
  constexpr int kMaxLinks = 40;
  for (int i = 0; i < kMaxLinks && fs::is_symlink(target, error); ++i) {
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  target = fs::weakly_canonical(target, error);
  return error ? fs::path(path) : target;
}

int FindFolderObstacle(const std::string& path) {
  return access(Target(path).parent_path().c_str(), W_OK) == 0 ? 0 : errno;
}

int FindObstacle(const std::string& path) {
  if (StandardDescriptor(path) >= 0) return 0;
  struct stat info;
  if (stat(path.c_str(), &info) != 0) {
    return errno == ENOENT ? FindFolderObstacle(path) : errno;
  }
  if (S_ISDIR(info.st_mode)) return EISDIR;
  return access(path.c_str(), W_OK) == 0 ? 0 : errno;
}

mode_t UsualMode() {
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

int Replace(const fs::path& target, mode_t mode, const NextPart& content) {
  std::string draft = target.parent_path() / ".pareto-XXXXXX";
  const Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
  if (file.get() < 0) return errno;
  // Some file systems have no permissions, which is no reason to fail.
  fchmod(file.get(), mode);
  int error = WriteParts(file.get(), content);
  if (error == 0 &&
      (fsync(file.get()) != 0 || rename(draft.c_str(), target.c_str()) != 0)) {
    error = errno;
  }
  if (error != 0) unlink(draft.c_str());
  return error;
}

int Save(const std::string& path, const NextPart& content) {
  if (const int fd = StandardDescriptor(path); fd >= 0)
    return WriteParts(fd, content);
  struct stat info;
  if (stat(path.c_str(), &info) != 0) {
    return Replace(Target(path), UsualMode(), content);
  }
  // A new file would lose the other links, or the owner.
  if (S_ISREG(info.st_mode) && info.st_nlink == 1 && info.st_uid == geteuid() &&
      FindFolderObstacle(path) == 0) {
    return Replace(Target(path), info.st_mode & ACCESSPERMS, content);
  }
  const Descriptor file(open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC));
  return file.get() < 0 ? errno : WriteParts(file.get(), content);
}

}  // namespace

int CheckOutput(const std::string& path,
                const std::vector<std::string>& inputs) {
  // As errors, these can be reported, and leave time to remove a draft.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  if (path == "-") return kExitComplete;
  for (const std::string& input : inputs) {
    std::error_code ignored;
    if (fs::equivalent(path, input == "-" ? "/dev/stdin" : input, ignored)) {
      ReportError(path + " is also the input; write to another file");
      return kExitBadInput;
    }
  }
  return ReportWriteError(path, FindObstacle(path));
}

int SaveOutput(const std::string& path, absl::string_view content) {
  return SaveOutput(path, [&content] { return std::exchange(content, {}); });
}

int SaveOutput(const std::string& path, const NextPart& next_part) {
  return ReportWriteError(path, Save(path, next_part));
}

int ReportWriteError(const std::string& path, int error) {
  if (error == 0) return kExitComplete;
  if (error == EPIPE) return kExitSignalled + SIGPIPE;
  ReportError(absl::StrCat("cannot write ", path == "-" ? "the result" : path,
                           ": ", std::strerror(error)));
  return kExitCannotWrite;
}

}  // namespace pareto::cli
