// Chooses at run time among the versions of a function that Highway compiled.
// Highway's own dispatch is in its shared library, which takes longer to load
// than a small model takes to solve.

#ifndef PARETO_MODEL_INSTRUCTION_SET_H_
#define PARETO_MODEL_INSTRUCTION_SET_H_

#include <array>
#include <atomic>

namespace pareto {

// A processor that has one has those before it.
enum class InstructionSet { kBaseline, kSse4, kAvx2, kAvx512 };

InstructionSet BestInstructionSet();

// The best, unless a test or a benchmark sets a lesser one between solves.
extern std::atomic<InstructionSet> current_instruction_set;

template <typename Function>
Function* Dispatch(const std::array<Function*, 4>& versions) {
  int index = static_cast<int>(current_instruction_set.load());
  while (versions[index] == nullptr) --index;
  return versions[index];
}

}  // namespace pareto

// For files that include "hwy/highway.h".
#define PARETO_DISPATCH(name)                              \
  ::pareto::Dispatch<decltype(HWY_STATIC_DISPATCH(name))>( \
      {&HWY_STATIC_DISPATCH(name), HWY_CHOOSE_SSE4(name),  \
       HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)})

#endif  // PARETO_MODEL_INSTRUCTION_SET_H_
