target_sources(pareto_front PRIVATE
  construct_values.cc
  indicator_rows.cc
  lowering.cc
  objective_scale.cc
  restated_options.cc
  restated_sink.cc
  restatement.cc
  solution_bounds.cc
  totals.cc)
