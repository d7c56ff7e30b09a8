#ifndef PARETO_MIP_SPARSE_BACKOFF_H_
#define PARETO_MIP_SPARSE_BACKOFF_H_

#include <cstdint>

namespace pareto {

// Rations a dear step that may be of no use: each failure in a row doubles the
// number of chances that it then passes up.
class Backoff {
 public:
  // Call once for each chance.
  bool IsDue() { return waited_++ >= wait_; }

  // Returns its argument.
  bool Note(bool has_paid) {
    wait_ = has_paid ? 0 : waited_ + waited_ / 2;
    waited_ = 0;
    return has_paid;
  }

 private:
  int64_t wait_ = 0;
  int64_t waited_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_BACKOFF_H_
