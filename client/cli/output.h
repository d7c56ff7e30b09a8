// Standard output and standard error.

#ifndef PARETO_CLIENT_CLI_OUTPUT_H_
#define PARETO_CLIENT_CLI_OUTPUT_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"
#include "pareto/common/descriptor.h"

namespace pareto::cli {

// Returns 0 or an errno.
int WriteAll(int fd, absl::string_view text);

// The descriptor of standard output or error, if the path is "-" or leads to
// the same file, as /dev/stdout does; or else -1. Opening it anew would empty
// it.
int StandardDescriptor(const std::string& path);

// Writes whole lines, already printable, to standard error.
void ReportLines(absl::string_view lines);

// Writes a line to standard error, with control characters escaped.
void ReportError(absl::string_view message);

// Nothing if `fd` is no terminal, or one of unknown size.
std::optional<int> TerminalColumns(int fd);

// Unbuffered output, with a status below it on a terminal.
class Output {
 public:
  // "-" is standard output. A file stays as it is until the first text comes.
  explicit Output(std::string path = "-");

  // Does nothing once a write has failed.
  void Write(absl::string_view text);
  // The errno of the write that failed, or 0.
  int error() const { return error_; }

  // Whether standard error is a terminal that can redraw lines.
  bool shows_status() const { return shows_status_; }
  // Printable lines, without the end of the last. Empty removes the status.
  void SetStatus(std::string status);

 private:
  int Open();
  void DrawStatus(absl::string_view status);

  const std::string path_;
  const int standard_fd_;
  Descriptor file_;
  const bool shows_status_;
  std::string status_;
  int lines_drawn_ = 0;
  int error_ = 0;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_OUTPUT_H_
