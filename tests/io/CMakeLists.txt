add_library(io_test_support STATIC model_text.cc)
target_include_directories(io_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(io_test_support PUBLIC pareto_io)
target_compile_definitions(io_test_support
                           PRIVATE DATA_DIR="${CMAKE_CURRENT_SOURCE_DIR}/data")

pareto_test(io
  SOURCES
    constructs_test.cc
    dialects_test.cc
    lp_reader_test.cc
    other_readers_test.cc
    read_model_test.cc
  LIBRARIES io_test_support)

option(PARETO_BUILD_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
if(PARETO_BUILD_FUZZERS)
  target_compile_options(pareto_io PRIVATE -fsanitize=fuzzer-no-link)
  target_link_options(pareto_io INTERFACE -fsanitize=fuzzer-no-link)
  foreach(format Lp Vlp Mps MathOptFormat Json Detect)
    string(TOLOWER fuzz_${format} target)
    add_executable(${target} fuzzer.cc)
    target_compile_definitions(${target} PRIVATE FUZZED_FORMAT=k${format})
    target_link_libraries(${target} PRIVATE io_test_support -fsanitize=fuzzer)
  endforeach()
else()
  # Keeps the fuzzers' source compiling.
  add_library(io_fuzzer_source OBJECT fuzzer.cc)
  target_compile_definitions(io_fuzzer_source PRIVATE FUZZED_FORMAT=kDetect)
  target_link_libraries(io_fuzzer_source PRIVATE io_test_support)
endif()
