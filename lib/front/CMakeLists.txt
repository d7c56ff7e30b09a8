pareto_library(front
  SOURCES
    front_stream.cc
    recession_cone.cc
    vertex_front.cc
    weighted_sum_lp.cc
  PUBLIC pareto_model pareto_geometry pareto_lp Threads::Threads)
