// The methods by name, and which of them fit a problem and the options.

#ifndef PARETO_FRONT_METHOD_CHOICE_H_
#define PARETO_FRONT_METHOD_CHOICE_H_

#include "absl/status/statusor.h"
#include "pareto/front/discrete/discrete_front.h"
#include "pareto/front/engines.h"
#include "pareto/front/solve.h"
#include "pareto/model/model.h"

namespace pareto {

enum class Algorithm {
  kDefault,  // Whichever of our own suits the problem.
  kVertices,
  kAdaptive,
  kLupsa,
  kSylvaCrema,
  kLokmanKoksalan,
  kAbbasChaabane,
};

struct Method {
  const char* name = "";
  Algorithm algorithm = Algorithm::kDefault;
  Engine engine = Engine::kExact;
  // For those that run within FindDiscreteFront().
  DiscreteSearch search = nullptr;
};

bool IsContinuous(const Model& problem);
bool HasDiscreteObjectives(const Model& problem);

// Returns InvalidArgument, with the reason and a method or option that would
// do, unless the method fits.
absl::StatusOr<Method> ChooseMethod(const Model& problem,
                                    const SolveOptions& options,
                                    bool has_steps);

}  // namespace pareto

#endif  // PARETO_FRONT_METHOD_CHOICE_H_
