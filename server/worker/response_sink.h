#ifndef PARETO_SERVER_WORKER_RESPONSE_SINK_H_
#define PARETO_SERVER_WORKER_RESPONSE_SINK_H_

#include <string>

#include "pareto/decide/decide.h"
#include "pareto/io/read_model.h"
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

  bool OnStart(Coverage coverage) override;
  bool OnPoint(const Point& point) override;
  bool OnDirection(const Direction& direction) override;
  bool OnFacet(const Facet& facet) override;
  bool OnProgress(const Progress& progress) override;
  bool OnCheckpoint(const std::string& token) override;
  bool OnNotes(const Summary& notes) override;
  bool OnVerdict(const Verdict& verdict) override;
  bool OnSketch(const Sketch& sketch) override;
  bool OnChunk(std::string chunk);
  void Finish(const Summary& summary);

 private:
  bool Send(const v1::SolveResponse& response);

  const int socket_;
  const ParsedModel& parsed_;
  const double reading_seconds_;
  v1::Header header_;
  std::string bytes_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_RESPONSE_SINK_H_
