// Models as short texts, for comparing them in tests.

#ifndef PARETO_TESTS_IO_MODEL_TEXT_H_
#define PARETO_TESTS_IO_MODEL_TEXT_H_

#include <string>

#include "absl/strings/string_view.h"
#include "pareto/io/read_model.h"

namespace pareto {

// The bytes of a file in data/.
std::string Sample(const std::string& name);

// The model in `content`, or "error: " and the message. An example:
//   "max f: 3 x 1 y +7 | c: 1 x [-inf,4] | x [0,inf] int | y [0,1]"
std::string Read(absl::string_view content, const ReadOptions& options = {});

// The warnings, one a line, or "error: " and the message.
std::string Warnings(absl::string_view content,
                     const ReadOptions& options = {});

// Writes `model` and reads it back. Returns what differs among the bounds,
// objectives, half-spaces and constructs, which settle the front; empty if
// nothing does.
std::string RoundTripDifference(const Model& model, FileFormat format);

// A file's text, and a part of the message that it must get.
struct MessageCase {
  std::string content;
  std::string message;
};

}  // namespace pareto

#endif  // PARETO_TESTS_IO_MODEL_TEXT_H_
