// Reads the files that flags name. Every failure is InvalidArgument, and names
// the file but shows nothing of its content.

#ifndef PARETO_COMMON_FILES_H_
#define PARETO_COMMON_FILES_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace pareto {

// "-" is standard input.
absl::StatusOr<std::string> ReadFile(const std::string& path,
                                     int max_gigabytes = 1);

// Also drops a byte order mark, and turns UTF-16 and UTF-32 into UTF-8.
absl::StatusOr<std::string> ReadTextFile(const std::string& path,
                                         int max_gigabytes = 1);

// The same for bytes that were read from `path`.
absl::StatusOr<std::string> DecodeText(const std::string& path,
                                       std::string bytes);

// A certificate or a key. An empty path gives empty text.
absl::StatusOr<std::string> ReadPemFile(const std::string& path);

// One bearer token a line, and at least one. Lines that start with # are
// skipped.
absl::StatusOr<std::vector<std::string>> ReadTokenFile(const std::string& path);

}  // namespace pareto

#endif  // PARETO_COMMON_FILES_H_
