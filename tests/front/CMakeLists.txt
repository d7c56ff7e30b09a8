pareto_test(vertex_front SOURCES vertex_front_test.cc cone_front_test.cc
            LIBRARIES pareto_front continuous_support)
pareto_test(discrete_front SOURCES discrete_front_test.cc gap_test.cc solve_test.cc
            split_run_test.cc
            LIBRARIES integer_support pareto_io)
pareto_test(methods SOURCES methods_test.cc papers_test.cc
            LIBRARIES integer_support pareto_io)
target_compile_definitions(
  methods_test PRIVATE PARETO_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")

add_executable(method_table method_table.cc)
target_link_libraries(method_table PRIVATE integer_support)
set_target_properties(method_table PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                      ${PROJECT_BINARY_DIR}/test_bin)
pareto_test(outline SOURCES noise_test.cc outline_test.cc
            LIBRARIES integer_support)
