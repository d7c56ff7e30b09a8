#ifndef PARETO_COMMON_STREAM_TALLY_H_
#define PARETO_COMMON_STREAM_TALLY_H_

#include <chrono>
#include <string>

#include "pareto/v1/service.pb.h"

namespace pareto {

// Keeps count of a stream, to write its summary should the solver not get to.
class StreamTally {
 public:
  void Count(const v1::SolveResponse& response);
  v1::Summary EndEarly(v1::Outcome outcome, const std::string& detail) const;

 private:
  std::chrono::steady_clock::time_point start_ =
      std::chrono::steady_clock::now();
  v1::Summary so_far_;
};

}  // namespace pareto

#endif  // PARETO_COMMON_STREAM_TALLY_H_
