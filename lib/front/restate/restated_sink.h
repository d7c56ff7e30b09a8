// Turns what is found of a restated model into the terms of the author's.

#ifndef PARETO_FRONT_RESTATE_RESTATED_SINK_H_
#define PARETO_FRONT_RESTATE_RESTATED_SINK_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "pareto/front/restate/restatement.h"
#include "pareto/front/solve.h"

namespace pareto {

class RestatedSink : public FrontSink {
 public:
  // The references must outlive this object. `steps` are those that the caller
  // asked for, which the summary repeats as they were given.
  RestatedSink(const Restatement& restatement, FrontSink& sink,
               std::vector<double> steps = {})
      : restatement_(restatement), sink_(sink), steps_(std::move(steps)) {}

  bool OnStart(Coverage coverage) override;
  bool OnPoint(const Point& point) override;
  bool OnCandidate(const Point& candidate) override;
  bool OnDirection(const Direction& direction) override;
  bool OnFacet(const Facet& facet) override;
  bool OnCheckpoint(const std::string& token) override;
  bool OnNotes(const Summary& notes) override;
  bool OnProgress(const Progress& progress) override;

  Summary Reported(Summary summary) const;

 private:
  Point Reported(Point point) const;
  void Report(std::optional<Gap>& gap) const;
  void DropHelpers(std::vector<VariableValue>& values) const;
  bool HasOtherScales() const;

  const Restatement& restatement_;
  FrontSink& sink_;
  const std::vector<double> steps_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_RESTATED_SINK_H_
