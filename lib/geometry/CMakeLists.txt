pareto_library(geometry
  SOURCES
    ridge_finder.cc
    upper_hull.cc
  PUBLIC pareto_model absl::function_ref)
