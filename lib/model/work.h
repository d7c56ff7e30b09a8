// Counted work, by which engines take turns. Unlike the clock, it is the same
// in every run, so a run with one thread repeats exactly.
//
// Each engine counts its inner steps by a rough formula for their cost, in
// units of about a nanosecond. Amounts of work are given in seconds of those.

#ifndef PARETO_MODEL_WORK_H_
#define PARETO_MODEL_WORK_H_

#include "pareto/model/stop_signal.h"

namespace pareto {

// Of the calling thread, since it began.
inline thread_local double counted_seconds = 0;

inline void CountWork(double nanoseconds) {
  counted_seconds += nanoseconds * 1e-9;
}

// Fires with `stop`, which must outlive it, or once the calling thread has done
// this much more work.
inline StopSignal AfterWork(double seconds, const StopSignal& stop) {
  return [&stop, end = counted_seconds + seconds] {
    return stop() || counted_seconds > end;
  };
}

}  // namespace pareto

#endif  // PARETO_MODEL_WORK_H_
