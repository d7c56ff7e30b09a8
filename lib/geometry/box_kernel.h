// Compares a point with several boxes at once, such as the entries of a node of
// BoxIndex.

#ifndef PARETO_GEOMETRY_BOX_KERNEL_H_
#define PARETO_GEOMETRY_BOX_KERNEL_H_

#include <array>

namespace pareto {

inline constexpr int kBoxFanOut = 16;

// One number for each entry of a node.
using BoxColumn = std::array<double, kBoxFanOut>;

// The boxes of a node's entries, by axis.
struct BoxColumns {
  const BoxColumn* least = nullptr;
  const BoxColumn* most = nullptr;
  int dimension = 0;
};

struct BoxKernel {
  // A bit for each entry that reaches up to the point.
  unsigned (*find_above)(const BoxColumns& boxes, const double* point);
  // The same, on all axes but at most one.
  unsigned (*find_nearly_above)(const BoxColumns& boxes, const double* point);
  // For each entry, its distance from the point, plus `edge_weight` times the
  // sum of its edges. Each axis is multiplied by its scale.
  void (*measure)(const BoxColumns& boxes, const double* point,
                  const double* scales, double edge_weight, BoxColumn& sums);
};

BoxKernel CurrentBoxKernel();

}  // namespace pareto

#endif  // PARETO_GEOMETRY_BOX_KERNEL_H_
