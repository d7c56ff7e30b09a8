#ifndef PARETO_CLIENT_CLI_RESULT_WRITER_H_
#define PARETO_CLIENT_CLI_RESULT_WRITER_H_

#include <memory>
#include <string>

#include "absl/strings/string_view.h"
#include "pareto/client/cli/row_order.h"
#include "pareto/v1/service.pb.h"

namespace pareto::cli {

// Rises only if a reader of the old format would misread the new. Adding fields
// and types of record does not count.
inline constexpr int kJsonlFormatVersion = 1;

// About how much text More() returns at a time.
inline constexpr size_t kBlockBytes = 1 << 16;

// An output format: turns each record into whole lines of text. Start comes
// first, with an empty header if the work ended before the model was read.
class ResultWriter {
 public:
  virtual ~ResultWriter() = default;

  // Calls the method for the record's kind, which is not a summary.
  std::string Write(const v1::SolveResponse& response);

  // Before Start, for the formats that sort.
  virtual void SetOrder(const RowOrder& /*order*/) {}
  virtual std::string Start(const v1::Header& header) = 0;
  virtual std::string Point(const v1::Point& point) = 0;
  virtual std::string Candidate(const v1::Point& candidate) = 0;
  virtual std::string Direction(const v1::Direction& direction) = 0;
  virtual std::string Facet(const v1::Facet& facet) = 0;
  virtual std::string Verdict(const v1::Verdict& verdict) = 0;
  virtual std::string Sketch(const v1::FrontSketch& sketch) = 0;
  virtual std::string Progress(const v1::Progress& /*progress*/) { return ""; }
  // Only a format that can be resumed from keeps these.
  virtual std::string Checkpoint(const v1::Checkpoint& /*checkpoint*/) {
    return "";
  }
  virtual std::string Finish(const v1::Summary& summary) = 0;
  // After Finish: the rest of the text, a part for each call, and then nothing.
  virtual std::string More() { return ""; }
  // Whether the text before Finish is only a draft, which the rest replaces.
  virtual bool IsDrafting() const { return false; }
  // After Finish: lines for standard error, which the format has no room for.
  virtual std::string Remarks() const { return ""; }
};

// Only a file can be written over.
enum class Destination { kStream, kTerminal, kFile };

std::unique_ptr<ResultWriter> MakeTableWriter(Destination destination);
std::unique_ptr<ResultWriter> MakeJsonlWriter();
std::unique_ptr<ResultWriter> MakeCsvWriter(Destination destination);

// In quotes, and with every control character as an escape.
std::string JsonString(absl::string_view text);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_RESULT_WRITER_H_
