pareto_library(decide
  SOURCES
    check.cc
    dan_muu.cc
    decide.cc
    efficient_faces.cc
    inquiry.cc
    nearby_solution.cc
    optimize.cc
    pick.cc
    rank.cc
    ranked_points.cc
    scalarization.cc
    sketch.cc
    subproblems.cc
    ties.cc
  PUBLIC pareto_front PRIVATE absl::cord absl::flat_hash_map absl::str_format)
