#ifndef PARETO_SERVER_WORKER_RESPONSE_SINK_H_
#define PARETO_SERVER_WORKER_RESPONSE_SINK_H_

#include <string>
#include <utility>

#include "pareto/decide/decide.h"
#include "pareto/io/read_model.h"
#include "pareto/server/worker/variable_selection.h"
#include "pareto/server/worker_channel.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

// Turns what the solver finds into responses, and writes each to the server.
class ResponseSink : public AnswerSink {
 public:
  // `reading_seconds` is the time spent before the solver's clock starts.
  ResponseSink(int socket, const ParsedModel& parsed, double reading_seconds)
      : socket_(socket), parsed_(parsed), reading_seconds_(reading_seconds) {}

  // What is set here before the start goes into the header. A coverage takes
  // the place of the solver's, in the summary too.
  v1::Header& header() { return header_; }

  // For SolveOptions or AskOptions. Must come before the start.
  template <typename Options>
  void Describe(const Options& options, VariableSelection variables) {
    header_.set_numbers(options.numbers == NumberReading::kLiteral
                            ? v1::NUMBER_READING_LITERAL
                            : v1::NUMBER_READING_COMPUTED);
    header_.set_mip_gap(options.mip_gap);
    variables_ = std::move(variables);
  }

  bool OnStart(Coverage coverage) override;
  bool OnPoint(const Point& point) override;
  bool OnCandidate(const Point& candidate) override;
  bool OnDirection(const Direction& direction) override;
  bool OnFacet(const Facet& facet) override;
  bool OnProgress(const Progress& progress) override;
  bool OnCheckpoint(const std::string& token) override;
  bool OnNotes(const Summary& notes) override;
  bool OnVerdict(const Verdict& verdict) override;
  bool OnSketch(const Sketch& sketch) override;
  bool OnChunk(std::string chunk);
  // If another solver's library ran, this ends the process: the library keeps
  // state, and its threads may still use what destructors would free.
  void Finish(const Summary& summary);

 private:
  bool Send(const v1::SolveResponse& response,
            FrameKind kind = FrameKind::kResponse);

  const int socket_;
  const ParsedModel& parsed_;
  const double reading_seconds_;
  v1::Header header_;
  VariableSelection variables_;
  std::string bytes_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_RESPONSE_SINK_H_
