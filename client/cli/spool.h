// Keeps bytes for later without filling memory. A thousand solutions of a large
// model are most of a gigabyte, and sorted output needs them all at the end.

#ifndef PARETO_CLIENT_CLI_SPOOL_H_
#define PARETO_CLIENT_CLI_SPOOL_H_

#include <cstddef>
#include <string>

#include "absl/strings/string_view.h"
#include "pareto/common/descriptor.h"

namespace pareto::cli {

// Past a modest size, the bytes move to a file in TMPDIR that has no name. If
// that cannot be made or written, they stay in memory.
class Spool {
 public:
  struct Place {
    size_t offset = 0;
    size_t size = 0;
  };

  Place Add(absl::string_view bytes);
  // Throws std::system_error if the file cannot be read back.
  std::string Read(Place place) const;

 private:
  void MoveToFile();

  Descriptor file_;
  bool has_failed_ = false;
  size_t bytes_in_file_ = 0;
  std::string rest_;  // What follows those.
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_SPOOL_H_
