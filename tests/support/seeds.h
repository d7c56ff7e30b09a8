#ifndef PARETO_TESTS_SUPPORT_SEEDS_H_
#define PARETO_TESTS_SUPPORT_SEEDS_H_

#include <cstdlib>
#include <string>

namespace pareto::testing {

// How many seeds a property test tries: `count`, times PARETO_TEST_ROUNDS.
inline int Seeds(int count) {
  const char* const rounds = std::getenv("PARETO_TEST_ROUNDS");
  return count * (rounds == nullptr ? 1 : std::stoi(rounds));
}

}  // namespace pareto::testing

#endif  // PARETO_TESTS_SUPPORT_SEEDS_H_
