target_sources(pareto_front PRIVATE
  conflict.cc
  explain.cc
  farkas.cc
  feasibility.cc
  highs_guesses.cc
  parts.cc
  reasons.cc
  vertex.cc)
target_link_libraries(pareto_front PRIVATE $<BUILD_INTERFACE:pareto_highs>)
