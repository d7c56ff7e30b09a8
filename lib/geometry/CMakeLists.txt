pareto_library(geometry
  SOURCES
    box_index.cc
    box_kernel.cc
    grid_point.cc
    ridge_finder.cc
    search_region.cc
    upper_hull.cc
  PUBLIC pareto_model absl::function_ref absl::inlined_vector)
pareto_vectorized(box_kernel.cc)
