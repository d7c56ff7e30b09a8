// The vectorised inner loop of Sieve, compiled for several instruction sets.

#ifndef PARETO_MIP_DENSE_SIEVE_KERNEL_H_
#define PARETO_MIP_DENSE_SIEVE_KERNEL_H_

#include <array>
#include <cstdint>

namespace pareto {

inline constexpr int kSieveLanes = 32;

// One small whole number for each of the sieve's inequalities.
struct alignas(kSieveLanes * sizeof(int16_t)) SieveLanes {
  std::array<int16_t, kSieveLanes> lane;
};

// Partial assignments: the slack that each leaves, and the values it has given.
struct SieveStates {
  SieveLanes* slacks = nullptr;
  uint64_t* codes = nullptr;
  int size = 0;
};

// Appends to `to` each state of `from` whose slacks all cover `cost`, less that
// cost and with `code` added. It may write one state past the new end.
using SieveKernel = void(const SieveStates& from, const SieveLanes& cost,
                         uint64_t code, SieveStates& to);

SieveKernel* CurrentSieveKernel();

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_SIEVE_KERNEL_H_
