#include "pareto/client/cli/output.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "pareto/client/cli/columns.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

constexpr int kUsualColumns = 80;
constexpr int kUsualRows = 24;

// All 0 if it is unknown.
winsize TerminalSize(int fd) {
  winsize size = {};
  return ioctl(fd, TIOCGWINSZ, &size) == 0 ? size : winsize{};
}

bool CanRedrawLines(int fd) {
  const char* const terminal = std::getenv("TERM");
  return isatty(fd) &&
         (terminal == nullptr || absl::string_view(terminal) != "dumb");
}

}  // namespace

int WriteAll(int fd, absl::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(fd, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {  // Some parents pass a non-blocking pipe.
      pollfd writable = {.fd = fd, .events = POLLOUT};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

int StandardDescriptor(const std::string& path) {
  if (path == "-") return STDOUT_FILENO;
  struct stat file;
  if (stat(path.c_str(), &file) != 0) return -1;
  for (const int fd : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream;
    if (fstat(fd, &stream) == 0 && stream.st_dev == file.st_dev &&
        stream.st_ino == file.st_ino)
      return fd;
  }
  return -1;
}

void ReportLines(absl::string_view lines) { WriteAll(STDERR_FILENO, lines); }

void ReportError(absl::string_view message) {
  WriteAll(STDERR_FILENO, absl::StrCat("pareto: ", Printable(message), "\n"));
}

std::optional<int> TerminalColumns(int fd) {
  const winsize size = TerminalSize(fd);
  if (size.ws_col == 0) return {};
  return size.ws_col;
}

Output::Output(std::string path)
    : path_(std::move(path)),
      standard_fd_(StandardDescriptor(path_)),
      shows_status_(CanRedrawLines(STDERR_FILENO)) {}

void Output::Write(absl::string_view text) {
  if (error_ != 0 || text.empty()) return;
  const int fd = Open();
  if (fd < 0) {
    error_ = errno;
    return;
  }
  const bool is_in_the_way = !status_.empty() && isatty(fd);
  if (is_in_the_way) DrawStatus("");
  error_ = WriteAll(fd, text);
  if (is_in_the_way) DrawStatus(status_);
}

void Output::SetStatus(std::string status) {
  if (!shows_status_ || status == status_) return;
  status_ = std::move(status);
  DrawStatus(status_);
}

int Output::Open() {
  if (standard_fd_ >= 0) return standard_fd_;
  if (file_.get() < 0) {
    file_ = Descriptor(open(
        path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, DEFFILEMODE));
  }
  return file_.get();
}

void Output::DrawStatus(absl::string_view status) {
  // A line that wraps or scrolls away could not be erased. Two columns are left
  // for the echo of Ctrl-C.
  const winsize size = TerminalSize(STDERR_FILENO);
  const int room = (size.ws_col > 0 ? size.ws_col : kUsualColumns) - 3;
  const int rows = size.ws_row > 0 ? size.ws_row : kUsualRows;
  std::vector<absl::string_view> lines = absl::StrSplit(status, '\n');
  if (lines.size() > rows) lines.erase(lines.begin(), lines.end() - rows);
  for (absl::string_view& line : lines) line = CutToWidth(line, room);
  std::string text = "\r\x1b[K";
  for (int i = 1; i < lines_drawn_; ++i) text += "\x1b[A\x1b[K";
  lines_drawn_ = lines.size();
  WriteAll(STDERR_FILENO, text + absl::StrJoin(lines, "\r\n"));
}

}  // namespace pareto::cli
