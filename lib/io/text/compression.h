// Compressed model files.

#ifndef PARETO_IO_TEXT_COMPRESSION_H_
#define PARETO_IO_TEXT_COMPRESSION_H_

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pareto::io {

// Unpacks gzip. Returns nullopt if `bytes` is not compressed, and an error if
// it is damaged, packed in another way, or holds more than `max_bytes`.
absl::StatusOr<std::optional<std::string>> Decompress(absl::string_view bytes,
                                                      int64_t max_bytes);

// Packs with gzip.
absl::StatusOr<std::string> Compress(absl::string_view text);

}  // namespace pareto::io

#endif  // PARETO_IO_TEXT_COMPRESSION_H_
