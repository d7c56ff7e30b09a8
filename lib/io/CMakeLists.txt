find_package(nlohmann_json CONFIG REQUIRED)
find_package(ZLIB REQUIRED)

pareto_library(io
  SOURCES
    accents.cc
    compression.cc
    constant_variables.cc
    detect_format.cc
    extra_objectives.cc
    json_model.cc
    json_text.cc
    last_row_objectives.cc
    lp_expression.cc
    lp_lexer.cc
    lp_reader.cc
    lp_writer.cc
    math_opt_format_reader.cc
    model_builder.cc
    mps_entries.cc
    mps_fields.cc
    mps_reader.cc
    mps_writer.cc
    name_hint.cc
    name_index.cc
    read_model.cc
    source.cc
    text.cc
    vlp_reader.cc
    write_model.cc
    write_plan.cc
  PUBLIC pareto_model
  PRIVATE absl::flat_hash_map absl::flat_hash_set absl::hash
          nlohmann_json::nlohmann_json
          ZLIB::ZLIB)
