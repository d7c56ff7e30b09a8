pareto_library(front
  SOURCES
    batch_sizer.cc
    box_search.cc
    cover_size.cc
    default_steps.cc
    discrete_front.cc
    found_front.cc
    front_stream.cc
    objective_grid.cc
    recession_cone.cc
    solve.cc
    vertex_front.cc
    weighted_sum_lp.cc
    zone_board.cc
    zone_by_zone.cc
    zone_search.cc
  PUBLIC pareto_geometry pareto_lp pareto_mip pareto_model Threads::Threads)
