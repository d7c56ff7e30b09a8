target_sources(pareto_front PRIVATE
  objective_scale.cc
  restated_options.cc
  restated_sink.cc
  restatement.cc)
