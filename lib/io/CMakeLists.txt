find_package(nlohmann_json CONFIG REQUIRED)
find_package(ZLIB REQUIRED)

pareto_library(io
  SOURCES
    choose_objectives.cc
    construct_builder.cc
    detect_format.cc
    extra_objectives.cc
    model_builder.cc
    name_hint.cc
    name_index.cc
    read_model.cc
    stand_in_variables.cc
    write_model.cc
    writing_tool.cc
    formats/json_model.cc
    formats/json_model_writer.cc
    formats/json_text.cc
    formats/last_row_objectives.cc
    formats/lp_constructs.cc
    formats/lp_dialects.cc
    formats/lp_expression.cc
    formats/lp_lexer.cc
    formats/lp_reader.cc
    formats/lp_rows.cc
    formats/lp_solve_reader.cc
    formats/lp_writer.cc
    formats/math_opt_format_reader.cc
    formats/mps_constructs.cc
    formats/mps_entries.cc
    formats/mps_fields.cc
    formats/mps_objectives.cc
    formats/mps_reader.cc
    formats/mps_writer.cc
    formats/vlp_reader.cc
    formats/write_plan.cc
    text/accents.cc
    text/compression.cc
    text/source.cc
    text/text.cc
  PUBLIC pareto_model
  PRIVATE absl::flat_hash_map absl::flat_hash_set absl::hash
          nlohmann_json::nlohmann_json
          ZLIB::ZLIB)
