// The libFuzzer entry point for the reader of FUZZED_FORMAT. Whatever is read
// must also survive being written and read again.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "absl/strings/match.h"
#include "pareto/io/read_model.h"
#include "tests/io/model_text.h"

namespace pareto {
namespace {

void AbortUnlessEmpty(const std::string& fault) {
  if (fault.empty()) return;
  std::fprintf(stderr, "%s\n", fault.c_str());
  std::abort();
}

void Check(absl::string_view content) {
  ReadOptions options = {.format = FileFormat::FUZZED_FORMAT,
                         .max_variables = 200,
                         .max_constraints = 200,
                         .max_decompressed_bytes = 1 << 16};
  // The text after a vertical tab is the name of the one objective to keep.
  if (const size_t split = content.find('\v'); split < content.size()) {
    options.objectives = {
        {static_cast<std::string>(content.substr(split + 1))}};
    content = content.substr(0, split);
  }
  // The text after a form feed is an objective to add.
  if (const size_t split = content.find('\f'); split < content.size()) {
    options.extra_objectives = {
        {.definition = static_cast<std::string>(content.substr(split + 1))}};
    content = content.substr(0, split);
  }
  const absl::StatusOr<ParsedModel> parsed = ReadModel(content, options);
  if (!parsed.ok()) {
    const std::string message(parsed.status().message());
    if (absl::StrContains(message, '\n') ||
        absl::StrContains(message, '\x1B')) {
      AbortUnlessEmpty("control character in: " + message);
    }
    return;
  }
  AbortUnlessEmpty(RoundTripDifference(parsed->model, FileFormat::kJson));
  if (!parsed->model.cone.generators.empty()) return;
  AbortUnlessEmpty(RoundTripDifference(parsed->model, FileFormat::kLp));
  AbortUnlessEmpty(RoundTripDifference(parsed->model, FileFormat::kMps));
}

}  // namespace
}  // namespace pareto

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  pareto::Check({reinterpret_cast<const char*>(data), size});
  return 0;
}
