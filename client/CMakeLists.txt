pareto_library(client
  SOURCES client.cc
  PUBLIC pareto_messages absl::status absl::statusor
  PRIVATE pareto_common pareto_stubs)

find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(ZLIB REQUIRED)
add_executable(pareto
  cli/columns.cc
  cli/command_line.cc
  cli/convert_command.cc
  cli/csv_writer.cc
  cli/ending_text.cc
  cli/interrupts.cc
  cli/json_record.cc
  cli/jsonl_writer.cc
  cli/kept_points.cc
  cli/live_status.cc
  cli/main.cc
  cli/merge_command.cc
  cli/output.cc
  cli/output_file.cc
  cli/page.cc
  cli/plot_command.cc
  cli/printer.cc
  cli/question_commands.cc
  cli/remote.cc
  cli/result_file.cc
  cli/result_text.cc
  cli/row_order.cc
  cli/solve_command.cc
  cli/spool.cc
  cli/suggestion.cc
  cli/table_layout.cc
  cli/table_writer.cc
  cli/wording.cc)
target_link_libraries(pareto PRIVATE absl::flat_hash_map pareto_client pareto_common CLI11::CLI11
                      nlohmann_json::nlohmann_json ZLIB::ZLIB)
add_executable(pareto::pareto ALIAS pareto)
add_dependencies(pareto paretod)
add_subdirectory(cli/plot)
# Optimising CLI11 fully takes longer than building the rest of the CLI.
set_source_files_properties(cli/command_line.cc PROPERTIES COMPILE_OPTIONS -O1
  COMPILE_DEFINITIONS PARETO_VERSION="${PROJECT_VERSION}")

add_subdirectory(python)
