pareto_library(geometry
  SOURCES
    box_index.cc
    grid_point.cc
    ridge_finder.cc
    search_region.cc
    upper_hull.cc
  PUBLIC pareto_model absl::function_ref absl::inlined_vector)
pareto_auto_vectorized(box_index.cc)
