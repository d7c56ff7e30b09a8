#ifndef PARETO_CLIENT_CLI_RESULT_WRITER_H_
#define PARETO_CLIENT_CLI_RESULT_WRITER_H_

#include <memory>
#include <string>

#include "pareto/v1/front.pb.h"

namespace pareto::cli {

// Rises only if a reader of the old format would misread the new. Adding fields
// and types of record does not count.
inline constexpr int kJsonlFormatVersion = 1;

// An output format: turns each record into whole lines of text. Start comes
// first, with an empty header if the work ended before the model was read.
class ResultWriter {
 public:
  virtual ~ResultWriter() = default;
  virtual std::string Start(const v1::Header& header) = 0;
  virtual std::string Point(const v1::Point& point) = 0;
  virtual std::string Direction(const v1::Direction& direction) = 0;
  virtual std::string Facet(const v1::Facet& facet) = 0;
  virtual std::string Verdict(const v1::Verdict& verdict) = 0;
  virtual std::string Sketch(const v1::FrontSketch& sketch) = 0;
  // Only a format that can be resumed from keeps these.
  virtual std::string Checkpoint(const v1::Checkpoint& /*checkpoint*/) {
    return "";
  }
  virtual std::string Finish(const v1::Summary& summary) = 0;
};

std::unique_ptr<ResultWriter> MakeTableWriter();
std::unique_ptr<ResultWriter> MakeJsonlWriter();

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_RESULT_WRITER_H_
