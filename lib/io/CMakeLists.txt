pareto_library(io
  SOURCES
    last_row_objectives.cc
    lp_expression.cc
    lp_lexer.cc
    lp_reader.cc
    model_builder.cc
    read_model.cc
    source.cc
    text.cc
    vlp_reader.cc
  PUBLIC pareto_model
  PRIVATE absl::flat_hash_map absl::flat_hash_set)
