#ifndef PARETO_SERVER_WORKER_RESPONSE_SINK_H_
#define PARETO_SERVER_WORKER_RESPONSE_SINK_H_

#include <string>

#include "pareto/front/solve.h"
#include "pareto/io/read_model.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

// Turns what the solver finds into responses, and writes each to the server.
class ResponseSink : public FrontSink {
 public:
  // `reading_seconds` is the time spent before the solver's clock starts.
  ResponseSink(int socket, const ParsedModel& parsed, double reading_seconds)
      : socket_(socket), parsed_(parsed), reading_seconds_(reading_seconds) {}

  // For the header. A count of 1 is the whole front.
  void SetShard(int index, int count);

  bool OnStart(Coverage coverage) override;
  bool OnPoint(const Point& point) override;
  bool OnDirection(const Direction& direction) override;
  bool OnFacet(const Facet& facet) override;
  bool OnProgress(const Progress& progress) override;
  bool OnCheckpoint(const std::string& token) override;
  bool OnNotes(const Summary& notes) override;
  void Finish(const Summary& summary);

 private:
  bool Send(const v1::SolveResponse& response);

  const int socket_;
  const ParsedModel& parsed_;
  const double reading_seconds_;
  v1::Shard shard_;
  std::string bytes_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_RESPONSE_SINK_H_
